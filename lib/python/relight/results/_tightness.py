"""Studies of how far a formulation is from the exact problem."""

import json
from dataclasses import dataclass
from typing import Literal, Self

from relight._records import Columns, Flags, Floats
from relight.results._file import File
from relight.results._state import Result


@dataclass(frozen=True, kw_only=True, eq=False)
class ConeSlacks(Columns):
    id: list[str]
    per_unit: Floats
    relative: Floats
    fictitious_kw: Floats
    fictitious_kvar: Floats
    blamed: Flags


@dataclass(frozen=True, kw_only=True, eq=False)
class Cones:
    fictitious_kw: float
    fictitious_kvar: float
    branches: ConeSlacks
    sops: ConeSlacks
    missing_kw: float = 0


@dataclass(frozen=True, kw_only=True)
class Round:
    stage: str
    move: float
    droop_kvar: float
    load_kw: float
    load_kvar: float


@dataclass(frozen=True, kw_only=True)
class Distance:
    convex_objective: float
    exact_objective: float
    valid: bool
    voltage: float
    frequency: float
    generator_kva: float


@dataclass(frozen=True, kw_only=True)
class Linearisation:
    rounds: list[Round]
    distance: Distance | None


@dataclass(frozen=True, kw_only=True)
class Rung:
    id: str
    objective: float | None
    bound: float | None
    gap: float | None
    nodes: int
    ending: str


@dataclass(frozen=True, kw_only=True)
class Integrality:
    ladder: list[Rung]
    best_valid: float | None
    exact_bound: float | None
    split_loss: float | None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _Study(File):
    case: str
    result: Result
    """The best valid plan found."""

    @classmethod
    def _parse(cls, text: str) -> Self:
        study = super()._parse(text)
        object.__setattr__(study.result, "_text", json.dumps(json.loads(text)["result"]))
        return study


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Tightness(_Study):
    """Three ways in which the convex model differs from the exact problem."""

    verdict: Literal["exact", "inexact", "unknown"]
    cones: Cones | None
    linearisation: Linearisation
    integrality: Integrality

    def __repr__(self) -> str:
        return f"<Tightness of {self.case!r}: {self.verdict}>"


@dataclass(frozen=True, kw_only=True)
class FormulationRow:
    formulation: str
    kind: Literal["relaxation", "approximation"]
    variables: int
    rows: int
    cones: int
    exact_bound: float | None
    """On the exact problem. The other bounds and `objective` are of the linearised model."""
    root_bound: float | None
    objective: float | None
    bound: float | None
    gap: float | None
    nodes: int
    work: int
    seconds: float
    ending: str
    fictitious_kw: float | None
    missing_kw: float | None
    exact_objective: float | None
    valid: bool
    verdict: str
    repaired_objective: float | None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FormulationComparison(_Study):
    """Formulations side by side. `pandas.DataFrame(comparison.formulations)` is their table."""

    formulations: list[FormulationRow]

    def __repr__(self) -> str:
        names = ", ".join(row.formulation for row in self.formulations)
        return f"<FormulationComparison of {self.case!r}: {names}>"
