import math

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

from relight import InputError, conic


@pytest.mark.parametrize("seed", range(5))
def test_a_linear_program_equals_highs(seed):
    random = np.random.default_rng(seed)
    rows = scipy.sparse.random_array((20, 30), density=0.2, rng=random, format="csc")
    cost, most = random.normal(size=30), random.uniform(size=20)
    ours = conic.solve(cost, lower=-1, upper=1, rows=rows, row_upper=most)
    theirs = scipy.optimize.linprog(cost, rows, most, bounds=(-1, 1))
    assert (ours.status, ours.objective) == ("optimal", pytest.approx(theirs.fun, abs=1e-6))
    assert ours.bound <= theirs.fun
    np.testing.assert_allclose(cost - rows.T @ ours.row_duals, ours.reduced_costs, atol=1e-9)


@pytest.mark.parametrize("kind", ["quadratic", "rotated"])
def test_least_squares_equals_numpy(kind):
    random = np.random.default_rng(1)
    matrix, target = random.normal(size=(12, 4)), random.normal(size=12)
    head = {"quadratic": ([[1]], [0]), "rotated": ([[1], [0]], [0, 0.5])}[kind]
    cone_rows = scipy.sparse.block_diag([head[0], matrix])
    solution = conic.solve(
        [1, 0, 0, 0, 0],
        cone_rows=cone_rows,
        cone_constants=[*head[1], *-target],
        cones=[(kind, cone_rows.shape[0])],
    )
    x, (squares,), *_ = np.linalg.lstsq(matrix, target)
    np.testing.assert_allclose(solution.x[1:], x, atol=1e-4)
    assert solution.objective == pytest.approx(squares if kind == "rotated" else squares**0.5)
    np.testing.assert_allclose(cone_rows.T @ solution.cone_duals, [1, 0, 0, 0, 0], atol=1e-6)


def test_the_other_statuses():
    assert (
        conic.solve([1], rows=[[1], [1]], row_lower=[1, -9], row_upper=[9, 0]).status
        == "infeasible"
    )
    assert conic.solve([1, 0], rows=((1, 1),), row_upper=0).status == "unbounded"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"lower": [0, 0, 0]}, "lower must have 2 entries"),
        ({"upper": [1, math.nan]}, "variable 1 has an upper bound that"),
        ({"rows": [[1, 2, 3]]}, "rows must have 2 columns"),
        ({"rows": [[1, math.inf]]}, "row 0 has a coefficient that is not finite"),
        ({"cone_rows": np.eye(2)}, "0 entries in the cones for 2 cone rows"),
        ({"cone_rows": np.eye(2), "cones": [("rotated", 1)] * 2}, "cone 0 has too few entries"),
        ({"cone_rows": np.eye(2), "cones": [("soc", 2)]}, "not 'soc'"),
    ],
)
def test_a_malformed_problem_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        conic.solve([1, 1], **arguments)
