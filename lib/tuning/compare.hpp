#pragma once

#include <cstddef>

// Comparing contestants over cases and seeds.
namespace relight::tuning::compare {

// The fewest runs that show both a spread and an outlier.
inline constexpr int kDefaultSeeds = 3;
inline constexpr double kConfidence = 0.95;
// With fewer cases than this, an interval depends on their log ratios being about normal.
inline constexpr int kFewCases = 10;

// A shift keeps trivial runs from ruling a geometric mean. Each is about what a small case takes
// if it closes near the root.
inline constexpr double kNodesShift = 10;
inline constexpr double kWorkShift = 1e7;
inline constexpr double kSecondsShift = 0.1;
inline constexpr double kIntegralShift = 0.01;

// A share of an objective divides by it, or by this if that is nearer zero.
inline constexpr double kObjectiveFloor = 1e-12;
// Two runs conflict if one's solution beats the other's bound by more than this share. A solution
// meets its rows only to a tolerance, and may be worth that much more than a true one.
inline constexpr double kConflictShare = 1e-5;
// The same for runs that each settled on a linearisation point of their own.
inline constexpr double kLinearisedConflictShare = 1e-3;
// An objective nearer zero than this, which is a kW at weight 1, is judged as if it were this.
inline constexpr double kConflictFloor = 1e-3;

// A profile whose factors stay below this is easier to read on a linear axis.
inline constexpr double kWidestLinearProfile = 10;
// A terminal shows no more rows of a table that grows with the cases. The page has them all.
inline constexpr std::size_t kRowsInATerminal = 30;

}  // namespace relight::tuning::compare
