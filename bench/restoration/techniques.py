"""What each technique buys: the CPU time of a proof without it, over the time with everything."""

import argparse

from running import ONE_SEARCH, Solved, geometric_mean, print_headings, print_row, solve

GLOBAL = ["--method", "global", "--gap", "1e-3"]
PROOFS = [
    ("ieee33-case2", "misocp", ONE_SEARCH),
    ("ieee33-case4", "misocp", ONE_SEARCH),
    ("ieee33-scenario1", "misocp", ONE_SEARCH),
    ("ieee33-case2", "global", GLOBAL),
]
TECHNIQUES = [
    "annealed-start",
    "warm-starts",
    "load-envelopes",
    "derived-bounds",
    "perspective",
    "ceilings",
    "load-counts",
    "diving",
    "reduced-cost-fixing",
    "gap-tightening",
    "bound-tightening",
    "all",
]
VARIANTS = {f"without `{name}`": ["--disable", name] for name in TECHNIQUES} | {
    f"`--{flag} {name}`": [f"--{flag}", name]
    for flag, names in (
        ("branching", ["most-fractional", "pseudo-cost", "reliability", "shortest-cycle"]),
        ("selection", ["best-bound", "depth-first"]),
    )
    for name in names
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--budget", type=float, default=5, help="work for each proof, in core-seconds"
    )
    limit = ["--threads", "1", "--search-effort", str(parser.parse_args().budget / 60)]

    def prove(extra: list[str]) -> list[Solved]:
        return [solve(case, *flags, *limit, *extra) for case, _, flags in PROOFS]

    print_headings("", *(f"{case}, {stage}" for case, stage, _ in PROOFS), "mean")
    usual = prove([])
    print_row(["default, seconds", *(f"{run.cpu_seconds:.2f}" for run in usual), ""])
    for title, extra in VARIANTS.items():
        runs = prove(extra)
        ratios = [run.cpu_seconds / base.cpu_seconds for run, base in zip(runs, usual, strict=True)]
        marks = [
            "" if run.stage(stage)["ending"] == "solved" else "> "
            for run, (_, stage, _) in zip(runs, PROOFS, strict=True)
        ]
        cells = [f"{mark}{ratio:.1f}" for mark, ratio in zip(marks, ratios, strict=True)]
        print_row([title, *cells, f"{max(marks)}{geometric_mean(ratios):.1f}"])


if __name__ == "__main__":
    main()
