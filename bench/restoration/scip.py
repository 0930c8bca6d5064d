"""The all-binary model: Relight beside SCIP on its export, to a gap of 1e-4, on one thread each.

Needs PySCIPOpt; `bench/restoration/run scip` installs it.
"""

import argparse
import statistics
import tempfile

import pyscipopt
from running import (
    FEEDER_CASES,
    ONE_SEARCH,
    TPC_CASES,
    geometric_mean,
    print_headings,
    print_row,
    relight,
    solve,
)


def run_scip(case: str, seconds: float) -> pyscipopt.Model:
    model = pyscipopt.Model()
    model.hideOutput()
    with tempfile.TemporaryDirectory() as folder:
        relight("export", case, "--model", "misocp", "-o", f"{folder}/model.lp")
        model.readProblem(f"{folder}/model.lp")
    model.setParams({"limits/time": seconds, "limits/gap": 1e-4, "timing/clocktype": 1})  # CPU time
    model.setParam("nlp/disable", True)  # Three times as fast on these models as its default.
    model.optimize()
    return model


def compare_proofs(seconds: float) -> None:
    print_headings("case", "optimum", "Relight, s", "nodes", "SCIP's best", "SCIP, s", "ratio")
    ratios = []
    for case in FEEDER_CASES:
        runs = [
            solve(case, *ONE_SEARCH, "--threads", "1", "--seed", str(seed)) for seed in range(3)
        ]
        stages = [run.stage("misocp") for run in runs]
        if any(stage["ending"] != "solved" for stage in stages):
            raise SystemExit(f"{case}: Relight did not close the gap")
        ours = statistics.median(run.cpu_seconds for run in runs)
        scip = run_scip(case, seconds)
        ratios.append(scip.getSolvingTime() / ours)
        over = "" if scip.getStatus() in ("optimal", "gaplimit") else "over "
        print_row(
            [
                case,
                f"{stages[0]['objective']:.5f}",
                f"{ours:.2f}",
                statistics.median(stage["nodes"] for stage in stages),
                f"{scip.getPrimalbound():.5f}",
                f"{over}{scip.getSolvingTime():.1f}",
                f"{over}{ratios[-1]:.1f}",
            ]
        )
    print(f"\nGeometric mean of the ratios: {geometric_mean(ratios):.1f}")


def compare_gaps(seconds: float) -> None:
    print_headings("case", "solver", "objective", "bound", "gap")
    for case in TPC_CASES:
        ours = solve(case, *ONE_SEARCH, "--threads", "1", "--time-limit", str(seconds)).stage(
            "misocp"
        )
        scip = run_scip(case, seconds)
        for name, objective, bound in (
            ("Relight", ours["objective"], ours["bound"]),
            ("SCIP", scip.getPrimalbound() if scip.getNSols() else None, scip.getDualbound()),
        ):
            found = ["none", f"{bound:.5f}", ""]
            if objective is not None:
                found = [
                    f"{objective:.5f}",
                    found[1],
                    f"{(bound - objective) / abs(objective):.2%}",
                ]
            print_row([case, name, *found])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["proofs", "gaps"])
    parser.add_argument("--seconds", type=float, default=60, help="for each solver and case")
    arguments = parser.parse_args()
    print(f"SCIP {pyscipopt.Model().version()}")
    if arguments.only != "gaps":
        compare_proofs(arguments.seconds)
    if arguments.only != "proofs":
        compare_gaps(arguments.seconds)


if __name__ == "__main__":
    main()
