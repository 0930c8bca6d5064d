"""The searches: what they prove, how soon, and what each technique does for that."""

import json
import math
from collections.abc import Sequence
from statistics import geometric_mean, median

from .bench import Bench, Json, Run, data, run, side_by_side
from .cases import FEEDER_CASES, ISLAND_118, LIGHT_CASES, ONE_SEARCH, island, published, varied
from .section import Figures, section, shown, table

GLOBAL = "--method=global"
SMALL_CASES = [*FEEDER_CASES, *LIGHT_CASES]
TPC_GAPS = {"tpc83-scenario1": 5e-3, "tpc83-scenario2": 1e-3}


def of_median_time(runs: Sequence[Run]) -> Run:
    return sorted(runs, key=lambda each: float(each.result["seconds"]))[len(runs) // 2]


def seconds_and_gap(solved: Run, *stages: str) -> str:
    gaps = [solved.gap(name) for name in stages]
    widest = max(gaps, key=lambda gap: math.inf if gap is None else gap)
    return f"{solved.result['seconds']:.2f} ({shown(widest, '.2%')})"


@section(minutes=3)
def pure(bench: Bench) -> Figures:
    """TSIFO and the single search as published, and the README's table"""
    rows, headline = [], []
    for case, paper in published().items():
        gap, repeats = (1e-3, 1) if case in TPC_GAPS else (1e-4, 5)
        flags, limit = ["--pure", f"--gap={gap}"], paper["seconds"]
        tsifo, single = (
            of_median_time(
                [bench.solve(case, *flags, method, seconds=limit) for _ in bench.seeds(repeats)]
            )
            for method in ("--method=tsifo", "--method=misocp")
        )
        usual = of_median_time([bench.solve(case) for _ in bench.seeds(3)])
        gaps = (shown(tsifo.gap(name), ".2%") for name in ("stage1", "stage2"))
        seconds, objective = tsifo.result["seconds"], tsifo.result["objective"]
        rows.append([case, limit, f"{seconds:.2f}", *gaps, f"{objective:.5f}"])
        headline.append(
            [
                f"`{case}`",
                limit,
                seconds_and_gap(tsifo, "stage1", "stage2"),
                f"{paper['single_seconds']:.2f}" if paper.get("single_seconds") else "over 3600",
                seconds_and_gap(single, "misocp"),
                f"{usual.result['seconds']:.2f}",
            ]
        )
    stages = ["paper, s", "seconds", "Stage I's gap", "Stage II's gap", "objective"]
    methods = ["paper's TSIFO, s", "ours, s (gap)", "paper's single search, s", "ours, s (gap)"]
    return {
        "table": table(["case", *stages], rows),
        "headline": table(["case", *methods, "default run, s"], headline),
    }


def beside_peer(bench: Bench, peer: str, seconds: float) -> Figures:
    rows, ratios, over = [], [], ""
    model = bench.scratch / "model.lp"

    def prove(case: str) -> list[Run]:
        seeds = bench.seeds(3)
        return [bench.solve(case, *ONE_SEARCH, f"--seed={seed}", threads=1) for seed in seeds]

    for case in bench.some(FEEDER_CASES):
        runs = prove(case)
        stages = [each.stage("misocp") for each in runs]
        if any(stage["ending"] != "solved" for stage in stages):
            raise RuntimeError(f"Relight did not prove {case}")
        run(bench.relight, "export", case, "--model=misocp", "-o", model)
        theirs = json.loads(
            bench.script("bench/conic/integer_peers.py", peer, model, bench.share(seconds))
        )
        # Ours are timed on both sides of the peer's, since the machine's speed drifts meanwhile.
        ours = median(each.cpu_seconds for each in runs + prove(case))
        ratios.append(theirs["seconds"] / ours)
        mark = "" if theirs["proved"] else "over "
        over = over or mark
        rows.append(
            [
                case,
                f"{stages[0]['objective']:.5f}",
                f"{ours:.2f}",
                median(stage["nodes"] for stage in stages),
                shown(theirs["objective"], ".5f"),
                f"{mark}{theirs['seconds']:.1f}",
                f"{mark}{ratios[-1]:.1f}",
            ]
        )
    headings = ["case", "optimum", "Relight, s", "nodes", f"{peer}'s best", f"{peer}, s", "ratio"]
    return {"table": table(headings, rows), "ratio": f"{over}{geometric_mean(ratios):.1f}"}


@section(minutes=3.5, packages=["pyscipopt"])
def scip(bench: Bench) -> Figures:
    """The all-binary 33-bus models beside SCIP"""
    return beside_peer(bench, "SCIP", seconds=60)


@section(minutes=7, packages=["cplex"])
def cplex(bench: Bench) -> Figures:
    """The same beside CPLEX's free edition"""
    return beside_peer(bench, "CPLEX", seconds=150)


CERTIFICATE = ["case", "gap asked", "objective", "bound", "gap", "nodes", "seconds"]


def certify(bench: Bench, case: object, gap: float, *flags: str, seconds: float = 60) -> list[str]:
    result = bench.solve(case, GLOBAL, f"--gap={gap}", *flags, seconds=seconds).result
    return [
        f"{100 * gap:g}%",
        shown(result["objective"], ".5f"),
        shown(result["bound"], ".5f"),
        shown(result["gap"], ".3%"),
        str(sum(stage["nodes"] for stage in result["stages"])),
        f"{result['seconds']:.1f}",
    ]


@section(minutes=2.5)
def certificates(bench: Bench) -> Figures:
    """The global search on the built-in cases"""
    gaps = dict.fromkeys(SMALL_CASES, 1e-4) | TPC_GAPS
    rows = [[case, *certify(bench, case, gap)] for case, gap in gaps.items()]
    reached = [row[CERTIFICATE.index("gap")] for row in rows if row[0] in TPC_GAPS]
    return {"table": table(CERTIFICATE, rows), "tpc": " and ".join(reached)}


@section(minutes=5.5)
def unseen(bench: Bench) -> Figures:
    """The global search on variations of those, and on other islands"""
    cases = [
        (f"{base}, other {change}", varied(bench.case(base), 0, change), gap)
        for base, gap in TPC_GAPS.items()
        for change in ("faults", "priorities", "sites")
    ]
    cases += [
        ("69-bus island", island(bench, "bw69", base_kv=12.66, generators=4), 2e-2),
        ("118-bus island", bench.case(data(ISLAND_118)), 1e-3),
        ("136-bus island", island(bench, "mantovani136", base_kv=13.8, generators=5), 2e-2),
    ]
    rows = [[title, *certify(bench, bench.saved(case), gap)] for title, case, gap in cases]
    return {"table": table(CERTIFICATE, rows)}


@section(minutes=1.5)
def free_proofs(bench: Bench) -> Figures:
    """The global search under the free rule"""
    rows = [[c, *certify(bench, c, 1e-2, "--topology=free", seconds=40)] for c in SMALL_CASES]
    return {"table": table(CERTIFICATE, rows)}


# By title, the case and its flags.
PROOFS = {
    "case2, misocp": ["ieee33-case2", *ONE_SEARCH],
    "case3, misocp": ["ieee33-case3", *ONE_SEARCH],
    "case4, misocp": ["ieee33-case4", *ONE_SEARCH],
    "scenario1, misocp": ["ieee33-scenario1", *ONE_SEARCH],
    "tpc83, misocp": ["tpc83-scenario1", *ONE_SEARCH, "--gap=0.06"],
    "scenario1, global": ["ieee33-scenario1", GLOBAL, "--gap=1e-3"],
    "light-cdc, global": ["ieee33-light-cdc", GLOBAL, "--gap=1e-3"],
    "tpc83, global": ["tpc83-scenario1", "--fault=S50", "--fault=S58", GLOBAL, "--gap=0.01"],
}
VARIANTS = {
    "disable": """annealed-start warm-starts load-envelopes derived-bounds perspective ceilings
        inflow-drops voltage-spread band-secants feeding-paths rough-solves load-counts
        load-knapsack diving reduced-cost-fixing bound-tightening all""",
    "branching": "most-fractional pseudo-cost reliability shortest-cycle",
    "selection": "best-bound depth-first",
}
# Of a search's usual budget of work: about twice what the longest of these proofs takes.
PROOF_EFFORT = 5 / 60


def search(bench: Bench, words: Sequence[str], threads: int = 1) -> Json:
    """The stage that holds the one search of these words."""
    return bench.solve(*words, threads=threads).stage("global" if GLOBAL in words else "misocp")


@section(minutes=12)
def techniques(bench: Bench) -> Figures:
    """The work of a proof without each technique, and with other rules"""
    variants = [[f"--{flag}", name] for flag, names in VARIANTS.items() for name in names.split()]
    titles = bench.some([*PROOFS])
    stages = side_by_side(
        lambda words: search(bench, [*words, f"--search-effort={PROOF_EFFORT}"]),
        [PROOFS[title] + variant for variant in [[], *variants] for title in titles],
    )
    usual, *others = (stages[k : k + len(titles)] for k in range(0, len(stages), len(titles)))

    def mark(stage: Json) -> str:
        return "" if stage["ending"] == "solved" else "> "

    rows = [["default, 10⁹ units", *(f"{mark(s)}{s['work'] / 1e9:.2f}" for s in usual), ""]]
    for variant, row in zip(variants, others, strict=True):
        ratios = [stage["work"] / base["work"] for stage, base in zip(row, usual, strict=True)]
        cells = [f"{mark(stage)}{ratio:.2f}" for stage, ratio in zip(row, ratios, strict=True)]
        mean = f"{max(map(mark, row))}{geometric_mean(ratios):.2f}"
        rows.append([f"`{' '.join(variant)}`", *cells, mean])
    return {"table": table(["", *titles, "mean"], rows)}


LONG_SEARCHES = {
    "tpc83-scenario1, misocp to 6%": PROOFS["tpc83, misocp"],
    "tpc83-scenario1, global to 3%": ["tpc83-scenario1", GLOBAL, "--gap=0.03"],
    "ieee33-case3, misocp to 0.01%": PROOFS["case3, misocp"],
}


def thread_times(bench: Bench, words: Sequence[str]) -> tuple[float, float, float, float]:
    """The seconds on one thread and on two, their ratio, and its ceiling."""
    stages = [search(bench, words), search(bench, words, threads=2)]
    stages += side_by_side(lambda _: search(bench, words), range(2))
    if not bench.quick and any(stage["ending"] != "solved" for stage in stages):
        raise RuntimeError(f"the search ended on its budget: {' '.join(words)}")
    one, two, *pair = (stage["seconds"] for stage in stages)
    return one, two, one / two, 2 * one / max(pair)


@section(minutes=4)
def threads(bench: Bench) -> Figures:
    """Two threads beside one"""
    rows = []
    for title, words in LONG_SEARCHES.items():
        times = [thread_times(bench, [*words, f"--seed={seed}"]) for seed in bench.seeds(3)]
        one, two, ratios, ceilings = zip(*times, strict=True)
        medians = (f"{median(column):.2f}" for column in (one, two, ratios, ceilings))
        rows.append([title, *medians, f"{min(ratios):.2f} to {max(ratios):.2f}"])
    headings = ["search", "one thread, s", "two, s", "ratio", "ceiling", "range of the ratio"]
    return {"table": table(headings, rows)}
