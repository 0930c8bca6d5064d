from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.int32]
_Csr: TypeAlias = tuple[NDArray[np.int64], _Indices, _Floats]
_Plugins: TypeAlias = Sequence[tuple[str, str, object]]

version: str
candidate_features: list[str]

class InputError(ValueError): ...

@final
class HeldCandidate:
    id: int
    kind: str
    split: list[dict[int, tuple[float, float]]]
    fraction: float
    down_cost: float
    up_cost: float
    observations: int

@final
class Loan:
    """What a plug-in may use during one call. loan.cpp lists its methods."""

    def __getattr__(self, method: str) -> Callable[..., Any]: ...

@final
class NodeLog:
    def csv(self) -> str: ...
    def records(self) -> list[tuple[Any, ...]]: ...

def families_of(formulation: object, /) -> list[str]: ...
def builtin_cases() -> list[str]: ...
def read_case(source: str, options: str, /) -> str: ...
def generate(options: str, /) -> str: ...
def instances(name: str, /) -> str: ...
def best_result(name: str, /) -> str: ...
def verify(result: str, is_path: bool, case: str | None, case_is_path: bool, /) -> str: ...
def read_tables(lines: str, loads: str | None, options: str, /) -> str: ...
def edit_case(case: str, scenario: str | None, format_version: int = 2, /) -> str: ...
def case_file(case: str, format_version: int, /) -> str: ...
def read_plan(path: str, case: str, /) -> str: ...
def check_writable(path: str, /) -> None: ...
def write_file(path: str, text: str, /) -> None: ...
def flow(case: str, plan: str | None, /) -> str: ...
def solve(
    case: str, options: str, debug_plan: str, plugins: _Plugins, log: NodeLog | None, /
) -> str: ...
def reconfigure(
    case: str, options: str, debug_plan: str, plugins: _Plugins, log: NodeLog | None, /
) -> str: ...
def tightness(
    case: str, options: str, debug_plan: str, plugins: _Plugins, log: NodeLog | None, /
) -> str: ...
def compare_formulations(
    names: list[str],
    case: str,
    options: str,
    debug_plan: str,
    plugins: _Plugins,
    log: NodeLog | None,
    /,
) -> str: ...
def compare(
    asked: str, plugins: Sequence[object], folder: str, show: Callable[[bytes], None], /
) -> tuple[str, str, str]: ...
def permute_case(case: str, format_version: int, seed: int, /) -> str: ...
def solve_conic(
    cost: _Floats,
    bounds: tuple[_Floats, _Floats],
    integer: NDArray[np.bool_],
    rows: _Csr,
    ranges: tuple[_Floats, _Floats],
    cone_rows: _Csr,
    cone_constants: _Floats,
    cones: Sequence[tuple[bool, int]],
    tolerance: float,
    max_iterations: int,
    gap: float,
    time_limit: float,
    threads: int,
    /,
) -> tuple[Any, ...]: ...
