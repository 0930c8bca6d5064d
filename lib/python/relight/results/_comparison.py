"""A comparison of contestants over cases and seeds."""

import os
from dataclasses import dataclass
from typing import Literal, Self

from relight import _core
from relight._records import FilePath
from relight.results._file import File


@dataclass(frozen=True, kw_only=True)
class Contestant:
    name: str
    runs: int
    solved: int
    failed: int
    gap: float | None
    """The mean primal-dual gap at the end of its searches."""
    shortfall: float | None
    """The mean share by which its plans are below the best of their cases."""
    options: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class Mean:
    """A shifted geometric mean, and its ratio to the baseline's with the interval of that."""

    over: Literal["all", "solved"]
    contestant: str
    measure: Literal["nodes", "work", "seconds", "integral"]
    shift: float
    mean: float | None
    ratio: float | None
    low: float | None
    high: float | None
    cases: int
    trials: int
    """How many count. A trial is a case under one seed."""


@dataclass(frozen=True, kw_only=True)
class ComparedRun:
    """From `ending` to `primal_integral` the figures are of the method's main search. A run that
    failed has an `error`, and no figures."""

    case: str
    contestant: str
    rule: str
    seed: int
    ending: str
    solved: bool
    objective: float | None
    bound: float | None
    gap: float | None
    nodes: int | None
    probes: int | None
    work: int | None
    seconds: float | None
    primal_integral: float | None
    total_nodes: int | None
    """Of every search, with the probes."""
    total_work: int | None
    total_seconds: float | None
    primal_dual_integral: float | None
    plan_objective: float | None
    error: str | None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Comparison(File):
    """`print` it for its tables. `pandas.DataFrame` takes each of its three lists of records."""

    confidence: float
    warnings: list[str]
    contestants: list[Contestant]
    means: list[Mean]
    runs: list[ComparedRun]
    _tables: str = ""
    _page: str = ""

    @classmethod
    def _from(cls, text: str, tables: str, page: str) -> Self:
        comparison = cls._parse(text)
        object.__setattr__(comparison, "_tables", tables)
        object.__setattr__(comparison, "_page", page)
        return comparison

    def mean(
        self,
        contestant: str,
        measure: Literal["nodes", "work", "seconds", "integral"],
        over: Literal["all", "solved"] = "all",
    ) -> Mean:
        """With over="solved", on the trials that every contestant solved."""
        for mean in self.means:
            if (mean.contestant, mean.measure, mean.over) == (contestant, measure, over):
                return mean
        raise KeyError(f"{contestant!r} has no mean of {measure!r} over {over!r}")

    def save_page(self, path: FilePath) -> None:
        """Writes the page that the command's --report would."""
        _core.write_file(os.fspath(path), self._page)

    def __str__(self) -> str:
        return self._tables.rstrip()

    def __repr__(self) -> str:
        names = ", ".join(contestant.name for contestant in self.contestants)
        return f"<Comparison of {names}: {len(self.runs)} runs>"
