"""The default run: how good its plans are, and how soon they come."""

from collections.abc import Sequence
from statistics import median, median_low

from .bench import Bench, Json, data
from .cases import ALL_CASES, ISLAND_118, ISLAND_415, best_known, published, varied
from .section import Figures, section, shown, table

NEAR_BEST = 0.999


def over_seeds(bench: Bench, seeds: int, case: object, *flags: str) -> list[Json]:
    return [bench.solve(case, *flags, f"--seed={seed}").result for seed in bench.seeds(seeds)]


def middle(results: Sequence[Json]) -> Json:
    """The one of median objective."""
    objective = median_low(result["objective"] for result in results)
    return next(result for result in results if result["objective"] == objective)


def quality(results: Sequence[Json], best: float) -> list[str]:
    objective = middle(results)["objective"]
    near = sum(result["objective"] >= NEAR_BEST * best for result in results)
    seconds = median(result["seconds"] for result in results)
    shares = f"{objective / best:.2%}", f"{near} of {len(results)}"
    return [f"{objective:.5f}", *shares, f"{seconds:.2f}"]


QUALITY = ["objective", "of the best known", f"seeds at {NEAR_BEST:.1%}", "seconds"]


@section(minutes=1.5)
def default(bench: Bench) -> Figures:
    """The default run on the built-in cases"""
    best, paper = best_known(), published()
    rows = []
    for case in ALL_CASES:
        results = over_seeds(bench, 10, case)
        stage = next(stage for stage in middle(results)["stages"] if stage["name"] == "stage1")
        gap = "closed" if stage["ending"] == "solved" else shown(stage["gap"], ".1%")
        theirs = f"{paper[case]['seconds']:.2f}" if case in paper else ""
        rows.append([case, *quality(results, best[case]), theirs, gap])
    return {"table": table(["case", *QUALITY, "paper's TSIFO, s", "Stage I's gap"], rows)}


@section(minutes=2)
def variations(bench: Bench) -> Figures:
    """The default run with other faults, priorities and generator sites"""
    bases = ["ieee33-case3", "ieee33-case4", "ieee33-scenario1", "ieee33-case4", "tpc83-scenario2"]
    shares = []
    for seed in bench.seeds(20):
        changes = ["faults", "sites", "priorities"][: 2 + seed % 2]
        case = bench.saved(varied(bench.case(bases[seed % len(bases)]), seed, *changes))
        usual = bench.solve(case).result["objective"]
        longer = bench.solve(case, "--method=misocp", "--search-effort=0.01", "--seed=1", effort=4)
        best = max(usual, longer.result["objective"])
        shares.append(1 if usual == best else 1 - (best - usual) / max(abs(best), abs(usual)))
    return {
        "shares": f"On {len(shares)} such cases the default run has a median of "
        f"{median(shares):.3%}, and at least {min(shares):.3%}, of the better of the two."
    }


@section(minutes=2.5)
def islands(bench: Bench) -> Figures:
    """The default run on islands of 118 and 415 buses"""
    best = best_known()
    rows = []
    for title, path, seconds in [
        ("118-bus island", data(ISLAND_118), None),
        ("415-bus island", data(ISLAND_415), None),
        ("the same, `--time-limit 6`", data(ISLAND_415), 6),
    ]:
        runs = [bench.solve(path, f"--seed={seed}", seconds=seconds) for seed in bench.seeds(5)]
        rows.append([title, *quality([each.result for each in runs], best[path.stem])])
    return {"table": table(["case", *QUALITY], rows)}


@section(minutes=2)
def topologies(bench: Bench) -> Figures:
    """The default run under the free rule, beside the whole one"""
    rows = []
    for case in ALL_CASES:
        wholes = over_seeds(bench, 3, case, "--topology=whole")
        frees = over_seeds(bench, 3, case, "--topology=free")
        whole, free = middle(wholes), middle(frees)
        objectives = whole["objective"], free["objective"], min(r["objective"] for r in frees)
        dark = sum(bus["supply"] in ("switched_off", "blacked_out") for bus in free["buses"])
        ratio = median(b["seconds"] / a["seconds"] for a, b in zip(wholes, frees, strict=True))
        gain = f"{objectives[1] / objectives[0] - 1:z.2%}"
        values = (f"{objective:.5f}" for objective in objectives)
        rows.append([case, *values, gain, len(free["islands"]), dark, f"{ratio:.1f}"])
    headings = ["whole", "free", "free, worst seed", "gain", "islands", "dark buses", "time ratio"]
    return {"table": table(["case", *headings], rows)}
