"""Times Relight's conic solver beside ECOS, Clarabel and QOCO on a folder of CBF files."""

import argparse
import csv
import json
import statistics
import subprocess
from dataclasses import asdict, dataclass
from pathlib import Path

import cbf
import numpy as np
from matplotlib.figure import Figure
from peers import PEERS, Run, run_peer

OURS = "Relight"
AGREEMENT = 1e-4  # On the objective, and the most that a solution may violate.


@dataclass
class Outcome:
    status: str
    iterations: int
    seconds: float
    objective: float | None = None
    violation: float | None = None


Results = dict[str, dict[str, Outcome]]  # By problem, then by solver.


def checked(run: Run, program: cbf.ConeProgram) -> Outcome:
    outcome = Outcome(run.status, run.iterations, run.seconds)
    if run.status in ("optimal", "inaccurate"):
        outcome.objective, outcome.violation = program.objective(run.x), program.violation(run.x)
    return outcome


def measure(path: Path, known: dict[str, Outcome], options: argparse.Namespace) -> None:
    program = cbf.read(path)
    command = [options.timer, path, str(options.tolerance), str(options.repeats)]
    ours = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    known[OURS] = checked(Run(**ours | {"x": np.array(ours["x"])}), program)
    for name in PEERS:
        if name not in known:
            run = run_peer(name, program, options.tolerance, options.repeats)
            known[name] = checked(run, program)


def references(folder: Path) -> dict[str, float]:
    table = folder.parent / "reference.csv"
    if not table.exists():
        return {}
    rows = csv.DictReader(table.read_text().splitlines())
    return {row["name"]: float(row["objective"]) for row in rows}


def verdicts(outcomes: dict[str, Outcome], reference: float | None) -> dict[str, str]:
    """Judges each solver against the reference or, without one, against the peers' median."""
    peers = [outcome for name, outcome in outcomes.items() if name != OURS]
    optima = [o.objective for o in peers if o.status == "optimal" and o.objective is not None]
    if reference is None and len(optima) > sum(o.status == "infeasible" for o in peers):
        reference = statistics.median(optima)

    def verdict(outcome: Outcome) -> str:
        if outcome.status in ("failed", "skipped"):
            return outcome.status
        if reference is None:
            if any(peer.status == outcome.status for peer in peers):
                return "failed" if outcome.status == "inaccurate" else "solved"
            return "failed" if outcome.status == "inaccurate" else "wrong"
        if outcome.objective is None or outcome.violation is None:
            return "wrong"
        error = abs(outcome.objective - reference) / max(1e-2, abs(reference))
        if max(error, outcome.violation) <= AGREEMENT:
            return "solved" if outcome.status == "optimal" else "inaccurate"
        return "wrong" if outcome.status == "optimal" else "failed"

    return {name: verdict(outcome) for name, outcome in outcomes.items()}


def shifted_mean(seconds: list[float], shift: float) -> float:
    return statistics.geometric_mean(time + shift for time in seconds) - shift


def summarise(results: Results, judged: dict[str, dict[str, str]], shift: float) -> None:
    """A failure costs only the time that it took. The last column keeps to problems both solved."""
    kinds = ["solved", "inaccurate", "failed", "wrong", "skipped"]
    print(f"\n| solver | {' | '.join(kinds)} | iterations | mean ms | ratio | where both solve |")
    print("|---" * 10 + "|")

    def mean(solver: str, problems: list[str]) -> float:
        return shifted_mean([results[problem][solver].seconds for problem in problems], shift)

    for solver in [OURS, *PEERS]:
        counts = [str(sum(v[solver] == kind for v in judged.values())) for kind in kinds]
        tried = [problem for problem, v in judged.items() if v[solver] != "skipped"]
        if not tried:
            continue
        iterations = statistics.mean(results[problem][solver].iterations for problem in tried)
        time = mean(solver, tried)
        both = [problem for problem, v in judged.items() if v[solver] == v[OURS] == "solved"]
        shared = f"{mean(solver, both) / mean(OURS, both):.2f}" if both else "-"
        print(
            f"| {solver} | {' | '.join(counts)} | {iterations:.1f} | {1e3 * time:.2f} "
            f"| {time / mean(OURS, tried):.2f} | {shared} |"
        )
    infeasible = sum(row[OURS].status == "infeasible" for row in results.values())
    print(f"\n{len(results)} problems, {infeasible} infeasible; shift {1e3 * shift:g} ms.")


def draw_profile(results: Results, judged: dict[str, dict[str, str]], path: Path) -> None:
    """Dolan and Moré's profile: the share solved within a factor of the fastest solver."""
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    factors = np.geomspace(1, 64, 300)
    for solver in [OURS, *PEERS]:
        ratios = []
        for problem, row in results.items():
            good = [name for name, v in judged[problem].items() if v in ("solved", "inaccurate")]
            if solver in good:
                ratios.append(row[solver].seconds / min(row[name].seconds for name in good))
        shares = np.searchsorted(sorted(ratios), factors, side="right") / len(results)
        axes.step(factors, shares, where="post", label=solver)
    axes.set_xscale("log", base=2)
    axes.set(xlabel="time over the fastest solver's", ylabel="share solved", ylim=(0, 1.02))
    axes.legend(loc="lower right")
    figure.savefig(path)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--timer", type=Path, required=True, help="the conic_timer program")
    parser.add_argument("--tolerance", type=float, default=1e-8)
    parser.add_argument("--repeats", type=int, default=1, help="keep the fastest of so many runs")
    parser.add_argument("--shift", type=float, default=0.01, help="of the mean, in seconds")
    parser.add_argument("--out", type=Path, default=Path("conic"), help="writes OUT.json, OUT.svg")
    parser.add_argument("--keep-peers", action="store_true", help="reuse their results in OUT.json")
    options = parser.parse_args()
    if not any(options.folder.glob("*.cbf*")):
        parser.error(f"{options.folder} holds no CBF files")
    return options


def main() -> None:
    options = parse_options()
    record = options.out.with_suffix(".json")
    earlier = json.loads(record.read_text()) if options.keep_peers else {}
    optima = references(options.folder)
    results: Results = {}
    judged = {}
    for path in sorted(options.folder.glob("*.cbf*")):
        problem = path.name.split(".cbf")[0]
        row = results[problem] = {k: Outcome(**v) for k, v in earlier.get(problem, {}).items()}
        measure(path, row, options)
        marks = judged[problem] = verdicts(row, optima.get(problem))
        cells = (
            f"{k} {1e3 * v.seconds:.1f} ms, {v.iterations}, {marks[k]}" for k, v in row.items()
        )
        print(f"{problem}: {' | '.join(cells)}", flush=True)
    record.write_text(json.dumps(results, default=asdict, indent=1))
    summarise(results, judged, options.shift)
    draw_profile(results, judged, options.out.with_suffix(".svg"))


if __name__ == "__main__":
    main()
