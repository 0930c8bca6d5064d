"""How much sooner two threads end a long search than one.

The ceiling is what the machine gives two one-thread searches side by side, in the same run.
"""

import argparse
import statistics
from concurrent.futures import ThreadPoolExecutor

from running import ONE_SEARCH, print_headings, print_row, solve

SEARCHES = [
    ("tpc83-scenario1", "misocp", [*ONE_SEARCH, "--gap", "0.045"]),
    ("tpc83-scenario1", "global", ["--method", "global", "--gap", "0.08"]),
    ("ieee33-case3", "misocp", ONE_SEARCH),
]


def seconds(case: str, name: str, flags: list[str], threads: int) -> float:
    stage = solve(case, *flags, f"--threads={threads}").stage(name)
    if stage["ending"] != "solved":
        raise SystemExit(f"{case}, {name}: the search ended on its budget")
    return float(stage["seconds"])


def measure(case: str, name: str, flags: list[str]) -> tuple[float, float, float, float]:
    one, two = seconds(case, name, flags, 1), seconds(case, name, flags, 2)
    with ThreadPoolExecutor(2) as pool:
        side_by_side = max(pool.map(lambda _: seconds(case, name, flags, 1), range(2)))
    return one, two, one / two, 2 * one / side_by_side


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    seeds = range(parser.parse_args().seeds)
    print_headings("search", "one thread, s", "two, s", "ratio", "ceiling", "range of the ratio")
    for case, name, flags in SEARCHES:
        columns = list(
            zip(*(measure(case, name, [*flags, f"--seed={k}"]) for k in seeds), strict=True)
        )
        medians = [f"{statistics.median(column):.2f}" for column in columns]
        print_row([f"{case}, {name}", *medians, f"{min(columns[2]):.2f} to {max(columns[2]):.2f}"])


if __name__ == "__main__":
    main()
