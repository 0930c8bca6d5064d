"""The conic solver, by the scripts and programs of bench/conic."""

import re
import shutil
from pathlib import Path

from .bench import BUILD, Bench, Json, data, install_debian, run
from .cases import TPC_CASES
from .section import Figures, rows_of, section, table, tables_in

PEERS = ["clarabel", "ecos", "qoco", "matplotlib"]
NODES_OF_A_SEARCH = 60


def numbers_in(name: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d+", name)]


def problems(bench: Bench, kind: str) -> Path:
    """A folder of CBLIB's files, with their reference values above it."""
    files = sorted(data(f"cbf/{kind}").glob("*.cbf*"), key=lambda file: file.stat().st_size)
    shutil.copy(data("cbf/reference.csv"), bench.scratch)
    folder = bench.scratch / kind
    folder.mkdir()
    for file in bench.some(files):
        (folder / file.name).symlink_to(file)
    return folder


def script_flags(bench: Bench, folder: Path) -> list[object]:
    """Each problem's figures, and a performance profile, are left in the build folder."""
    out = BUILD / "bench" / ("quick" if bench.quick else "results")
    out.mkdir(parents=True, exist_ok=True)
    return [folder, "--timer", bench.program("conic_timer"), "--out", out / folder.name]


def beside_peers(bench: Bench, folder: Path, *flags: str) -> str:
    """A table, and a line on the problems."""
    output = bench.script("bench/conic/compare.py", *script_flags(bench, folder), *flags)
    return output[output.index("| solver |") :]


@section(minutes=7, packages=PEERS)
def cblib(bench: Bench) -> Figures:
    """Continuous problems of CBLIB, beside Clarabel, ECOS and QOCO"""
    summary = beside_peers(bench, problems(bench, "socp"))
    _, *peers = rows_of(tables_in(summary)[0])
    ratio = min(float(peer["ratio"]) for peer in peers if peer["skipped"] == "0")
    return {"table": summary, "ratio": f"{ratio:.1f}"}


@section(minutes=2.5, packages=PEERS)
def nodes(bench: Bench) -> Figures:
    """Relaxations from searches, beside the same"""
    # The searches dive, and tighten no bounds, so that they meet deep and infeasible nodes early.
    dive = ["--method=misocp", "--selection=depth-first", "--branching=pseudo-cost"]
    dive += ["--disable=bound-tightening", "--disable=diving"]
    sample = bench.scratch / "nodes"
    sample.mkdir()
    for case in ["ieee33-case3", "ieee33-case4", *TPC_CASES]:
        dump = bench.scratch / case
        bench.solve(case, *dive, f"--dump-nodes={dump}", threads=1, seconds=15)
        files = sorted(dump.glob("*"), key=lambda file: numbers_in(file.name))
        count = min(len(files), len(bench.seeds(NODES_OF_A_SEARCH)))
        for file in (files[k * len(files) // count] for k in range(count)):
            file.rename(sample / f"{case}-{file.name}")
    flags = ["--tolerance=1e-7", "--repeats=2", "--shift=0.001"]
    return {"table": beside_peers(bench, sample, *flags)}


@section(minutes=2, packages=["clarabel", "ecos", "qoco"])
def scales(bench: Bench) -> Figures:
    """Problems of every scale with known answers, beside Clarabel and ECOS"""

    def verdicts(count: int, *flags: str) -> str:
        words = [bench.program("conic_scales"), f"--count={bench.share(count):.0f}", *flags]
        by_solver, _ = tables_in(bench.script("bench/conic/scales.py", *words))
        return by_solver

    return {"table": verdicts(5_000), "more": verdicts(40_000, "--alone")}


@section(minutes=7, packages=["pyscipopt", *PEERS])
def integer(bench: Bench) -> Figures:
    """Mixed-integer problems of CBLIB, beside SCIP"""
    flags = [*script_flags(bench, problems(bench, "misocp")), "--relight", bench.relight]
    output = bench.script("bench/conic/integer.py", *flags, f"--seconds={bench.share(60)}")
    each, summary = tables_in(output)
    return {"table": summary, "each": each}


def medians(bench: Bench, target: str) -> dict[str, Json]:
    """Of a Google Benchmark program, by name. Times are in nanoseconds."""
    install_debian("libbenchmark-dev")
    # Many short turns in random order, so that the machine's drift falls on all alike.
    flags = ["--benchmark_repetitions=100", "--benchmark_enable_random_interleaving"]
    flags.append(f"--benchmark_min_time={bench.share(0.06)}")
    report = run(bench.program(target), *flags, "--benchmark_format=json").result
    return {row["run_name"]: row for row in report["benchmarks"] if row["name"].endswith("_median")}


@section(minutes=2.5)
def kernels(bench: Bench) -> Figures:
    """The solver's back ends and a whole node"""
    timed = medians(bench, "conic_bench")
    rows = []
    for buses in (33, 400):
        ends = (
            timed[f"factor_and_solve/{end}/{buses}"] for end in ("flat", "supernodal", "cholmod")
        )
        starts = (timed[f"node_solve/{start}/{buses}"] for start in ("cold", "warm"))
        rows.append(
            [
                buses,
                *(f"{end['cpu_time'] / 1e3:.0f} µs" for end in ends),
                *(f"{s['cpu_time'] / 1e6:.2f} ms ({s['iterations']:.1f})" for s in starts),
            ]
        )
    headings = ["factor and solve: `flat`", "`supernodal`", "`cholmod`"]
    return {"table": table(["buses", *headings, "node (iterations): cold", "warm"], rows)}


@section(minutes=2)
def eigen(bench: Bench) -> Figures:
    """The hand-written dense kernels beside Eigen"""
    timed = medians(bench, "eigen_bench")
    rows = []
    for title, kernel, ways in [
        ("A supernode's update", "update", ["product", "tiles"]),
        ("A move of the sensitivity model", "move", ["arrays", "lanes"]),
    ]:
        by_hand = (name for name in timed if name.startswith(f"{kernel}_by_hand/"))
        for name in sorted(by_hand, key=numbers_in):
            hand = timed[name]["cpu_time"]
            others = (timed[name.replace("hand", f"eigen_{way}")]["cpu_time"] for way in ways)
            size = " × ".join(name.split("/")[1:])
            rows.append([title, size, f"{hand:,.0f}", *(f"{t / hand:.2f}" for t in others)])
    headings = ["by hand, ns", "Eigen over that: whole arrays", "fixed-size blocks"]
    return {"table": table(["kernel", "size", *headings], rows)}
