#pragma once

#include <cstddef>

// The methods of restoration, and the studies built on them.
namespace relight::tuning::restoration {

// Budgets of work, in seconds of one core for each hundred buses. They aim at a good plan quickly,
// and grow more slowly than a search would need to close.
inline constexpr double kAnnealingSeconds = 2.1;
// A move costs in proportion to the buses, and more buses need more moves.
inline constexpr double kAnnealingGrowth = 1.7;
// Droop ties every bus of an island to every other, which makes good plans harder to find.
inline constexpr double kMaxAnnealingSeconds = 40;
inline constexpr double kMaxGridFedAnnealingSeconds = 7;
// The free rule gives an island many more plans. A network fed by substations rarely needs them.
inline constexpr double kFreeAnnealingFactor = 2;
// Stage I's goes with the square of the size, so that it lives to join the sources and find leads.
inline constexpr double kStage1Seconds = 1.75;
inline constexpr double kMaxStage1Seconds = 1.2;
inline constexpr double kStage2Seconds = 0.12;
inline constexpr double kMaxStage2Seconds = 0.8;
// For misocp and global, whatever the size: they are asked for in order to prove something.
inline constexpr double kSingleSearchSeconds = 60;
// For the same search where another method has found no plan: enough to settle a small part, and
// little to lose on a large one that has none.
inline constexpr double kLastResortSeconds = 2;
// A part this small ends with that search whatever was found. With so few loads, one missed is a
// large share, and a proof mostly costs no more than the annealing did.
inline constexpr int kMaxBusesToProve = 10;

// The annealing goes partly before the searches, to give them a cutoff, and partly after.
inline constexpr double kStartShareOfAnnealing = 0.33;
inline constexpr double kPolishShareOfAnnealing = 0.67;
// misocp finds good plans itself, and Stage II's start has only the loads to fit.
inline constexpr double kSingleSearchShareOfStart = 0.35;
inline constexpr double kStage2StartShareOfPolish = 0.125;
// Load transfer takes this from the polish. Its moves are one flow each, so it is several coolings.
inline constexpr double kTransferShareOfAnnealing = 0.1;
// The first annealing drifts to the widest basin, which need not be the deepest, so the polish also
// starts walkers from the search's leads, and where those are too few, from the greedy plan.
inline constexpr std::size_t kMaxLeadsToPolish = 6;
inline constexpr std::size_t kLeastFreshPolishStarts = 2;

// A search keeps this many of its best backbones, to anneal from.
inline constexpr std::size_t kMaxLeads = 16;
// In rounding a node to a forest, a per-unit flow counts as this many closed switches: a fractional
// switch says little, and only decides between branches that carry next to nothing.
inline constexpr double kWeightOfFlow = 1000;

// Under a time limit, each step may use this share of the time left, so that the later ones get
// some.
inline constexpr double kPlanningShareOfTime = 0.97;  // The rest is to check and explain.
inline constexpr double kStartShareOfTime = 0.5;
inline constexpr double kTwoStagesShareOfTime = 0.5;
// Stage II is far the easier, and what it leaves cannot go back to Stage I.
inline constexpr double kStage1ShareOfTime = 0.95;
// The rest is to repair the plan, and after misocp to polish it.
inline constexpr double kSearchShareOfTime = 0.97;
// Of a long limit, no more is held back than those later steps can use.
inline constexpr double kCheckSeconds = 0.2;
inline constexpr double kCheckSecondsPerBus = 2e-4;
inline constexpr double kRepairSecondsPerBus = 5e-3;

// Shares of the objective of serving every load: a gap this small is closed whatever the objective,
inline constexpr double kAbsoluteGap = 1e-6;
// and a model that values a valid plan's exact state this much too low has cut it off.
inline constexpr double kAuditTolerance = 1e-5;

// Of each separator's global cuts, this many are kept to be tested against plans: tens of
// megabytes.
inline constexpr std::size_t kMaxAuditedCuts = 200'000;

// Linearisation feedback. The move that counts as settled is the paper's ς.
inline constexpr double kSettledMove = 1e-3;
// Algorithm 1 has no cap, but can cycle. A point that settles at all does so in a few rounds.
inline constexpr int kMaxFeedbackSearches = 6;
inline constexpr int kMaxFixedRounds = 4;

// Recovery from inexact cones. Less fictitious loss than this is the solver's tolerance.
inline constexpr double kInexactShareOfLoad = 1e-4;
// It reruns the method, so it waits for a repaired plan this far below the convex objective.
inline constexpr double kShortfallToRecover = 5e-4;
inline constexpr int kMaxRecoveries = 3;
inline constexpr double kRecoveryEffort = 0.5;
// Of the mean weight of a load. It starts low, since a high penalty distorts the choice of loads.
inline constexpr double kFirstLossPenalty = 0.02;
inline constexpr int kMaxPenaltyDoublings = 12;

// Where every load can be served, simpler plans are sought up to this many operations above the
// fewest.
inline constexpr int kMaxExtraOperations = 8;
// Each choice of which components to black out is a run of the method, so with more than this in a
// group only some choices are tried.
inline constexpr int kMaxComponentsToEnumerate = 4;

// Spatial branching. No dual prices an inexact cone, so a fictitious kW is taken to be worth this
// share of a real load's.
inline constexpr double kFictitiousLossWeight = 0.3;
// A split goes this far from the middle of a range towards the solution, so never near an end.
inline constexpr double kSplitShareTowardsSolution = 0.5;
// Set points decide the whole state, so they are split first, down to this width in per unit.
inline constexpr double kWideSetPoint = 1e-2;
// Below these the solver's own tolerance is the larger error: a width, and a share of the
// objective.
inline constexpr double kNarrowestSplit = 1e-6;
inline constexpr double kNegligibleError = 1e-8;

// Bound tightening. It runs where the relaxation's error is this multiple of a node's gap; the
// estimate of that error runs high, hence a share above 1.
inline constexpr double kErrorShareOfGapToTighten = 1.5;
// Each variable costs two solves, so those with less of the blame are left alone.
inline constexpr double kShareOfBlameToTighten = 0.02;
// While chains are undecided the cost recurs in many subtrees, and a wide gap leaves wide ranges.
// So only the droop voltages with this share of the worst one's blame are narrowed,
inline constexpr double kShareOfBlameToTightenEarly = 0.25;
// once they answer for this multiple of the gap, or this share of the worth of all the loads.
inline constexpr double kErrorShareOfGapToTightenEarly = 2;
inline constexpr double kErrorToTightenEarly = 0.005;
// The node is solved again only if the ranges have kept less of their width than this.
inline constexpr double kWidthKeptToSolveAgain = 0.8;
// The pad leaves the solver an interior, and a range not much wider has nothing to give.
inline constexpr double kTighteningPad = 1e-6;
inline constexpr double kNarrowestToTighten = 20 * kTighteningPad;

// The load knapsack's table may have this many cells for each term of the node's relaxation, which
// costs a tenth of a solve. On a decided forest it does most of the work, and may cost a solve.
inline constexpr double kKnapsackCellsPerTerm = 10;
inline constexpr double kKnapsackCellsPerTermOnATree = 100;
inline constexpr double kMaxKnapsackCells = 2e6;  // 16 MB
// Its cheapest set is tried where the relaxed total is this near a bound, for this share of the
// work.
inline constexpr double kPinnedUnits = 0.1;
inline constexpr double kKnapsackShareOfWork = 0.1;

// Annealing from a node's solution takes this share of a worker's effort: the bound needs the rest.
inline constexpr double kNodeAnnealingShareOfWork = 0.15;
// The work between runs doubles with this many in a row that find nothing better.
inline constexpr double kFruitlessRunsToDouble = 4;
// One run in this many starts from the node in hand, and the others from leads.
inline constexpr int kRunsPerNodeInHand = 3;
// Each run gets this share of a polish, which is enough to fit the loads and mend a few switches,
inline constexpr double kNodeAnnealingShareOfPolish = 0.125;
// and at most these core-seconds, since it cannot be interrupted.
inline constexpr double kMaxNodeAnnealingSeconds = 0.25;

// A wider gap means an objective of 0, give or take the solver's tolerance, and that has no gap.
inline constexpr double kWidestReportedGap = 1e6;
// A bound creeps up at every node, so the history keeps it only at times that grow by this factor.
inline constexpr double kHistorySpacing = 1.02;

// Tightness studies. They blame the fewest cones that burn this share of the fictitious loss.
inline constexpr double kBlamedShare = 0.9;
// They measure the models, and not how fast a plan comes, so the two stages get more room than in a
// solve; the single search needs less, since it starts from the best plan.
inline constexpr double kStudyStageEffort = 10;
inline constexpr double kStudyShareOfSingleSearch = 0.1;
// Of a time limit: for the best plan, and of the rest for the two stages.
inline constexpr double kStudyBestPlanShareOfTime = 0.25;
inline constexpr double kStudyStagesShareOfTime = 0.4;

}  // namespace relight::tuning::restoration
