"""The default run on seeded variations of the paper's cases, against a far longer run.

Each variation has other faults, priorities and generator sites. The reference is the best plan of
the default run and a single search with four times the annealing.
"""

import argparse
import json
import random
import statistics
import tempfile
from pathlib import Path
from typing import Any

from running import print_headings, print_row, relight, solve

BASES = ["ieee33-case3", "ieee33-case4", "ieee33-scenario1", "ieee33-case4", "tpc83-scenario2"]
LONGER = ["--method", "misocp", "--effort", "4", "--search-effort", "0.01", "--seed", "1"]


def variation(base: str, seed: int) -> dict[str, Any]:
    draw = random.Random(seed)
    case: dict[str, Any] = json.loads(relight("convert", base))
    for branch in draw.sample(case["branches"], draw.randint(1, 3)):
        branch["faulted"] = True
    for bus in case["buses"]:
        bus["priority"] = draw.choice([1, 1, 1, 2, 5] if seed % 2 else [1])
    for generator in case["generators"]:
        generator["bus"] = draw.choice(case["buses"][1:])["id"]
    return case


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20)
    print_headings("variation", "islands", "objective", "reference", "share")
    shares = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "case.json"
        for seed in range(parser.parse_args().count):
            base = BASES[seed % len(BASES)]
            path.write_text(json.dumps(variation(base, seed)))
            usual = solve(str(path)).result
            reference = max(usual["objective"], solve(str(path), *LONGER).result["objective"])
            shares.append(1 - (reference - usual["objective"]) / max(abs(reference), 1e-9))
            print_row(
                [
                    f"{base}, seed {seed}",
                    len(usual["islands"]),
                    f"{usual['objective']:.5f}",
                    f"{reference:.5f}",
                    f"{shares[-1]:.3%}",
                ]
            )
    print(f"\nMedian {statistics.median(shares):.3%}, least {min(shares):.3%}")


if __name__ == "__main__":
    main()
