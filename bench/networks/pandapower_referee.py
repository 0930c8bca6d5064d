"""Checks Relight's voltages against pandapower's, for the normal state or a restoration plan.

It needs the Python package, with pandapower beside it.
"""

import argparse
import sys
from pathlib import Path

import pandapower

import relight

TOLERANCE = 1e-5


def check(path: Path, faults: list[str]) -> bool:
    net = pandapower.from_json(str(path))
    network = relight.read_case(path, faults=faults)
    state = relight.solve(network) if faults else relight.flow(network)
    if not state.buses.id:
        print(f"{path.name}: no state: {state.violations}")
        return False
    if faults:
        net = relight.apply_to_pandapower(state, net)
    pandapower.runpp(net, numba=False, tolerance_mva=1e-9, max_iteration=50)
    ours = dict(zip(state.buses.id, state.buses.v, strict=True))
    # A bus that is dead in one program alone differs by its whole voltage.
    theirs = net.res_bus.vm_pu.fillna(0)
    difference = max(abs(ours.get(str(bus), 0) - v) for bus, v in theirs.items())
    print(f"{path.name}: {state.restored_kw:.1f} kW; voltages differ by at most {difference:.1e}")
    return bool(difference <= TOLERANCE)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--fault", action="append", default=[], help="plan around it, and check")
    arguments = parser.parse_args()
    agreements = [check(path, arguments.fault) for path in arguments.files]
    sys.exit(0 if all(agreements) else 1)
