function mpc = small
mpc.version = '2';  % It's a comment.
mpc.baseMVA = 10;
mpc.bus = [
  7   3  0    0   0  0    1 1 0 110  1 1    1;
  20  2  400  200 0  0.3  1 1 0 20   1 1.05 0.95
  31  1  -50  0   0  0    1 1 0 20   1 1.05 0.95
  40  4  9    9   0  0    1 1 0 20   1 1.05 0.95
];
mpc.gen = [7 0 0 9 -9 1.02 100 1; 20 0.1 5 9 -9 1.01 100 1; 31 5 5 9 -9 1 100 0];
mpc.branch = [
  7  20 0.01 0.1 0     6*sqrt(3) 0 0 0.975 30 1
  20 31 0.02 0.03 0.004 0 0 0 0 0 0
  31 40 0.02 0.03 0 0 0 0 0 0 1
];
mpc.bus_name = {'it''s 100%'; 'b'};
define_constants;
mpc.bus(:, [PD QD]) = mpc.bus(:, [PD, QD]) / 1e3;
[PQ, PV] = idx_bus;
x = -mpc.gen(1:end, 2) .^ 2 + ...
  cos(pi);
