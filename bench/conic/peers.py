"""ECOS, Clarabel and QOCO behind one call, each on one thread."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import clarabel
import ecos
import numpy as np
import qoco
from cbf import ConeProgram, Vector
from scipy import sparse

MAX_ITERATIONS = 200
# QOCO stores a dense block for each cone. One of 1,000 entries already takes it 25 s.
LARGEST_QOCO_CONE = 1000


@dataclass
class Run:
    status: str  # optimal, inaccurate, infeasible, unbounded, failed or skipped
    iterations: int
    seconds: float  # Set-up and solve.
    x: Vector


def split(program: ConeProgram) -> tuple[Any, Any, Any, Any]:
    """A, b, G and h."""
    p = program.equalities
    a, b = (program.matrix[:p].tocsc(), program.rhs[:p]) if p else (None, None)
    return a, b, program.matrix[p:].tocsc(), program.rhs[p:]


def run_ecos(program: ConeProgram, tolerance: float) -> Run:
    a, b, g, h = split(program)
    cones = {"l": program.inequalities, "q": program.cones}
    settings = dict.fromkeys(("feastol", "abstol", "reltol"), tolerance)
    out = ecos.solve(
        program.c, g, h, cones, a, b, verbose=False, max_iters=MAX_ITERATIONS, **settings
    )
    info = out["info"]
    names = {0: "optimal", 10: "inaccurate", 1: "infeasible", 11: "infeasible", 2: "unbounded"}
    seconds = info["timing"]["tsetup"] + info["timing"]["tsolve"]
    return Run(names.get(info["exitFlag"], "failed"), info["iter"], seconds, out["x"])


def run_clarabel(method: str, program: ConeProgram, tolerance: float) -> Run:
    api: Any = clarabel
    settings = api.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, MAX_ITERATIONS
    settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tolerance
    settings.direct_solve_method = method
    cones = [api.ZeroConeT(program.equalities), api.NonnegativeConeT(program.inequalities)]
    cones += [api.SecondOrderConeT(size) for size in program.cones]
    zero = sparse.csc_matrix((len(program.c), len(program.c)))
    out = api.DefaultSolver(zero, program.c, program.matrix, program.rhs, cones, settings).solve()
    names = {
        "Solved": "optimal",
        "AlmostSolved": "inaccurate",
        "PrimalInfeasible": "infeasible",
        "AlmostPrimalInfeasible": "infeasible",
        "DualInfeasible": "unbounded",
    }
    status = names.get(str(out.status), "failed")
    return Run(status, out.iterations, out.solve_time, np.array(out.x))


def run_qoco(program: ConeProgram, tolerance: float) -> Run:
    if max(program.cones, default=0) >= LARGEST_QOCO_CONE:
        return Run("skipped", 0, 0, np.zeros(len(program.c)))
    a, b, g, h = split(program)
    solver = qoco.QOCO()
    sizes = len(program.c), len(h), program.equalities
    cones = program.inequalities, len(program.cones), program.cones
    settings = {"abstol": tolerance, "reltol": tolerance, "max_iters": MAX_ITERATIONS}
    solver.setup(*sizes, None, program.c, a, b, g, h, *cones, verbose=0, **settings)
    out = solver.solve()
    names = {"QOCO_SOLVED": "optimal", "QOCO_SOLVED_INACCURATE": "inaccurate"}
    seconds = out.setup_time_sec + out.solve_time_sec
    return Run(names.get(out.status, "failed"), out.iters, seconds, np.array(out.x))


PEERS: dict[str, Callable[[ConeProgram, float], Run]] = {
    "ECOS": run_ecos,
    "Clarabel (QDLDL)": partial(run_clarabel, "qdldl"),
    "Clarabel (faer)": partial(run_clarabel, "faer"),
    "QOCO": run_qoco,
}


def run_peer(name: str, program: ConeProgram, tolerance: float, repeats: int) -> Run:
    """The fastest of some runs. Fixed variables are removed for the peer, off its clock."""
    reduced, x = program.without_fixed()
    runs = []
    for _ in range(repeats):
        start = time.process_time()
        run = PEERS[name](reduced, tolerance)
        # A peer's own clock also runs while other programs do, and ours includes Python's part.
        run.seconds = min(run.seconds, time.process_time() - start)
        runs.append(run)
    fastest = min(runs, key=lambda run: run.seconds)
    x[np.isnan(x)] = fastest.x
    fastest.x = x
    return fastest
