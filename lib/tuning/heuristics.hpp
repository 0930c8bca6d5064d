#pragma once

#include <array>
#include <cstddef>

// Greedy filling, annealing, load transfer and successive linear programs.
namespace relight::tuning::heuristics {

// --- Greedy filling and repair ---

// What one fill or repair may spend, in flows times buses. It bounds the time on a huge network, at
// the price of loads left untried.
inline constexpr int kMaxGreedyBusFlows = 15'000'000;
// A repair changes one load a step. A plan that needs more is better left to the annealer.
inline constexpr int kMaxRepairSteps = 40;
// Shed loads are offered in about this many tiers of weight. More tiers follow the weights more
// closely, and take more flows.
inline constexpr std::size_t kWeightTiers = 8;

// --- The population of annealers ---

// The cooling is cut into this many rounds, with a selection after each. More rounds select sooner,
// on noisier evidence.
inline constexpr int kAnnealingRounds = 8;
// More replicas explore more, and each gets fewer cycles. A large subnetwork has too few cycles to
// share among many.
inline constexpr int kReplicas = 8;
inline constexpr int kReplicasWhenLarge = 4;
inline constexpr int kMaxBusesOfSmallSubnetwork = 200;
// One replica in this many is replaced after a round. Replacing more loses diversity sooner.
inline constexpr int kReplicasPerReplacement = 4;
// Temperatures, as shares of the mean weighted load. A hot run starts where whole loads are shed
// freely, and so forgets its start. A warm one keeps near its start, and ends colder.
inline constexpr double kHotFirstTemperature = 0.3;
inline constexpr double kHotLastTemperature = 0.004;
inline constexpr double kWarmFirstTemperature = 0.02;
inline constexpr double kWarmLastTemperature = 0.001;
// With fewer cycles for each bus than this, a run could not cool again, so its temperatures are
// scaled down in proportion, as far as the least scale.
inline constexpr double kCyclesPerBusToCool = 4;
inline constexpr double kLeastTemperatureScale = 1e-3;

// --- An annealer's cycle ---

// A cycle tries one branch exchange for this many loops, within these bounds, so that neither
// switches nor loads are starved of moves.
inline constexpr int kLoopsPerExchange = 2;
inline constexpr int kMinExchangesPerCycle = 6;
inline constexpr int kMaxExchangesPerCycle = 32;
// Each sensitivity measured afresh costs a flow, and stale ones mislead the linear moves.
inline constexpr int kRefreshesPerCycle = 2;
// Moves on the sensitivity model are cheap, but its error grows with their number, and one flow
// then accepts or rejects them all.
inline constexpr int kLinearMovesPerCycle = 150;
// An exchange that falls short by less than this share of the mean weighted load gets a few linear
// moves, at a lower temperature, to make it up. A wider margin spends them on more lost causes.
inline constexpr double kRecoverableShortfall = 0.1;
inline constexpr int kMovesAfterExchange = 30;
inline constexpr double kTemperatureShareAfterExchange = 0.25;
// What a switch operation costs, in temperatures, where the objective has no voltage term. More
// keeps nearer the normal state, and makes useful exchanges rarer.
inline constexpr double kSwitchingPenalty = 1.5;
// The penalty on a unit of violation starts at this many times the mean weight of a unit of load,
// so that an overload does not pay.
inline constexpr double kFirstPenaltyFactor = 2;
// It falls faster after a valid cycle than it rises after an invalid one, so that one cycle in
// seven is valid: a low penalty lets the walk cross between local optima.
inline constexpr double kPenaltyRise = 1.02;
inline constexpr double kPenaltyFall = 0.89;
// It stays between this share of its first value and this many times that floor, so that it can
// come back after a long series of valid or invalid cycles.
inline constexpr double kLeastPenaltyShare = 1e-2;
inline constexpr double kPenaltyRange = 1e7;
// The work of a cycle, which turns a budget into cycles without a clock. A flow costs so much for
// each bus, with its overhead counted as extra buses. Besides its exchanges and refreshes, a cycle
// takes a few more flows, and its linear moves.
inline constexpr double kWorkPerBusOfFlow = 190;
inline constexpr double kFlowOverheadInBuses = 8;
inline constexpr int kOtherFlowsPerCycle = 4;
inline constexpr int kWorkPerLinearMove = 130;
// One exchange in this many opens a branch beside the one that it closes, which moves the least
// load and so is the likeliest to be accepted. The rest reach further.
inline constexpr int kExchangesPerAdjacentOne = 2;

// --- The free rule's moves ---

// A cycle tries this many: enough to follow the loads, and fewer than the exchanges.
inline constexpr int kFreeMovesPerCycle = 4;
// The odds of trimming a feeder, extending one, splitting a tree, joining two, and switching a
// source. The first two change little, and so are accepted most often.
inline constexpr std::array kOddsOfFreeMoves{6, 6, 2, 2, 1};
// A trim or an extension takes in each further section with this chance, so most are short.
inline constexpr double kChanceToReachFurther = 0.4;
// The share of extensions that take in all that normally hangs together, which needs no switching.
inline constexpr double kShareOfWholeExtensions = 0.25;
// The share of splits that leave the far side dark, for a generator that does more harm than good.
inline constexpr double kShareOfSplitsThatDarken = 0.25;
// A move that adds or drops loads falls short by about their weight, so linear moves get to make up
// a wider margin than after an exchange.
inline constexpr double kRecoverableFreeShortfall = 1;
// The halvings that find the least share that an injection must give up: to 1 in 16,000.
inline constexpr int kCurtailmentBisections = 14;

// --- Load transfer ---

// The length of one cooling. Several short ones find a distant plan more often than one long one.
inline constexpr int kTransferMovesPerBus = 10;
// These are on the logarithm of the violation: at first a move that doubles it passes one time in
// four, and at last one that adds 7% does.
inline constexpr double kFirstTransferTemperature = 0.5;
inline constexpr double kLastTransferTemperature = 0.05;
// So is an operation's price. A low one reaches further, and leaves more needless switching.
inline constexpr double kFirstPriceOfOperation = 0.1;
inline constexpr double kLeastPriceOfOperation = 0.05;
// Added to the violation, as a share of the mean load, so that a valid plan has a logarithm.
inline constexpr double kTransferFloorShare = 0.1;

// --- The sensitivity model ---

// The loads' columns hold about this many entries in all, which bounds memory. A large network gets
// a sample of its loads, but never so few that there is nothing to swap.
inline constexpr int kMaxSensitivityEntries = 1 << 20;
inline constexpr int kMinSampledLoads = 32;
// A set point's sensitivity is measured over this share of its range: enough to stand out from a
// rough flow's error, and still local. The floor is for a range of no width.
inline constexpr double kSetPointProbeShare = 0.01;
inline constexpr double kLeastSetPointProbe = 1e-9;
// One walk moves a set point by at most this share of its range, beyond which the linear model is
// not trusted.
inline constexpr double kSetPointReachShare = 0.05;
// The share of moves that change set points. The rest change loads.
inline constexpr double kShareOfSetPointMoves = 0.3;
// Steps in a set point, and the distance in size between swapped loads, are spread over this many
// octaves, so that both coarse and fine moves are tried.
inline constexpr int kSetPointStepOctaves = 4;
inline constexpr int kLoadRankOctaves = 3;
// The odds that a load move changes one, two or three loads. A plan at its limits rarely has room
// for one load alone, so most moves are swaps.
inline constexpr int kOddsOfOneLoad = 1;
inline constexpr int kOddsOfTwoLoads = 4;
inline constexpr int kOddsOfThreeLoads = 3;
// Attempts to find loads to swap with, before a move goes ahead without them. Nearly all loads may
// be served, or shed.
inline constexpr int kMaxSwapAttempts = 8;
// Widens the limits on U², so that rounding to float does not make a voltage held at its limit a
// violation.
inline constexpr double kFloatVoltageMargin = 1e-7;

// --- Successive linear programs ---

// Bounds the time of a tuning, which a repair runs at every step.
inline constexpr int kMaxLinearPrograms = 25;
// The step of the finite differences, in per unit: large beside the error of an exact flow, and
// small beside its curvature.
inline constexpr double kFiniteDifferenceStep = 1e-5;
// The penalty on a unit of violation, in units of the objective's scale: high, so that validity
// comes first.
inline constexpr double kLinearProgramPenalty = 20;
// The trust region, as a share of each set point's range. A larger one takes fewer steps, and more
// of them fail. It is divided by the shrinkage after each failure, until steps are too small to
// matter.
inline constexpr double kFirstTrustRadius = 0.04;
inline constexpr double kTrustRadiusShrinkage = 4;
inline constexpr double kLeastTrustRadius = 2e-5;
// A step aims inside a limit by this times the radius times the most that the quantity could move.
// That is of the order of the linearisation's error, so the step lands valid.
inline constexpr double kLimitMarginFactor = 0.5;
// A step that gains less than this share of the objective's scale counts as a failure, so that the
// loop does not creep.
inline constexpr double kLeastStepGain = 1e-7;

}  // namespace relight::tuning::heuristics
