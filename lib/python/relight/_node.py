"""What a plug-in sees of a node of the search."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from relight import _core
from relight._expression import Constraint, Linear, Variable, row_of, sum_to_evaluate
from relight._model import ModelView
from relight._records import Floats

# A key is a Variable or its index. Mapping's keys are invariant, so a union would refuse both.
Child: TypeAlias = Mapping[Any, float | tuple[float, float]]
"""Gives some variables a value, or a lower and an upper bound."""
Split: TypeAlias = Sequence[Child]
"""A node's children."""
_Indices: TypeAlias = NDArray[np.int32]


@dataclass(frozen=True)
class VariableLabel:
    name: str
    """As in the node log and in an export: "closed_S3"."""
    kind: str
    """Such as "closed", "served" or "v", or the name of the family that declared it."""
    element: str | None
    """The id of its bus, branch or device."""
    is_integer: bool


class Candidate:
    """A ready split. It can still be read when its node is gone."""

    __slots__ = ("_held", "_labels")

    def __init__(self, held: _core.HeldCandidate, labels: Sequence[tuple[str, str | None]]) -> None:
        self._held = held
        self._labels = labels

    @property
    def kind(self) -> str:
        return self._held.kind or self._labels[self._held.id][0]

    @property
    def element(self) -> str | None:
        """The id of the bus, branch or device that it restricts, if that is only one."""
        if not self._held.kind:
            return self._labels[self._held.id][1]
        elements = {self._labels[variable][1] for child in self.split for variable in child}
        return elements.pop() if len(elements) == 1 else None

    @property
    def split(self) -> list[dict[int, tuple[float, float]]]:
        return self._held.split

    @property
    def fraction(self) -> float:
        """The way down to the first child; 1 - fraction is the way up to the second."""
        return self._held.fraction

    @property
    def down_cost(self) -> float:
        """How much the bound has risen in past splits, for each unit of fraction."""
        return self._held.down_cost

    @property
    def up_cost(self) -> float:
        return self._held.up_cost

    @property
    def observations(self) -> int:
        """Behind those costs, in the less seen direction."""
        return self._held.observations

    def __repr__(self) -> str:
        return f"<Candidate {self.kind} of {self.element!r} at {self.fraction:.3g}>"


class Node(ModelView):
    """A node and its relaxed solution. The search minimises. Each array is a fresh copy."""

    FEATURES: ClassVar[tuple[str, ...]] = tuple(_core.candidate_features)
    """The names of the columns of `features`."""

    @property
    def depth(self) -> int:
        return int(self._loan.depth())

    @property
    def bound(self) -> float:
        return float(self._loan.bound())

    @property
    def cutoff(self) -> float:
        """Only solutions below this are wanted."""
        return float(self._loan.cutoff())

    @property
    def is_solved(self) -> bool:
        """Only a rule sees a node whose solve ended early. Then `x` is its last iterate."""
        return bool(self._loan.is_solved())

    @property
    def work(self) -> int:
        """This worker's effort so far, for plug-ins that ration theirs."""
        return int(self._loan.work())

    @property
    def variables(self) -> Sequence[VariableLabel]:
        """By variable: what it stands for."""
        return self._constant(
            "variables", lambda: tuple(VariableLabel(*label) for label in self._loan.variables())
        )

    @property
    def x(self) -> Floats:
        """The relaxed solution, by variable."""
        return np.asarray(self._loan.x())

    @property
    def reduced_costs(self) -> Floats:
        return np.asarray(self._loan.reduced_costs())

    @property
    def lower(self) -> Floats:
        return np.asarray(self._loan.lower())

    @property
    def upper(self) -> Floats:
        return np.asarray(self._loan.upper())

    def value(self, expression: Linear) -> float:
        """In the relaxed solution."""
        if isinstance(expression, Variable):
            return float(self._loan.value(operator.index(expression)))
        terms, constant = sum_to_evaluate(expression)
        return float(sum((c * self._loan.value(v) for v, c in terms), constant))

    @property
    def edges(self) -> _Indices:
        """By edge: its two vertices. Edge k is `branches[k]`; under the free rule more follow."""
        return np.asarray(self._loan.edges()).reshape(-1, 2)

    @property
    def undecided(self) -> _Indices:
        """The edges that can still go either way."""
        return np.asarray(self._loan.undecided())

    @property
    def closed(self) -> _Indices:
        """By edge: the variable that is 1 if it is in the forest, its branch's `in_forest`."""
        return np.asarray(self._loan.closed())

    @property
    def flow(self) -> _Indices:
        """By edge: the variable for what it carries. Empty if the model has none."""
        return np.asarray(self._loan.flow())

    @property
    def sources(self) -> _Indices:
        """The vertices where power can enter."""
        return np.asarray(self._loan.sources())

    @property
    def candidates(self) -> list[Candidate]:
        """The two-way choices that the solution leaves open, or for a rule one in their stead."""
        return self._labelled(self._loan.candidates(False))

    @property
    def all_candidates(self) -> list[Candidate]:
        """Those, and for a rule then the structural splits. To a rule it is never empty."""
        return self._labelled(self._loan.candidates(True))

    @property
    def model_split(self) -> Candidate | None:
        """For a rule: the model's own split, which is taken if the rule declines."""
        held = self._loan.model_split()
        return None if held is None else self._labelled([held])[0]

    @property
    def features(self) -> Floats:
        """A row for each of `all_candidates`, and a column for each of `FEATURES`."""
        return np.asarray(self._loan.features()).reshape(-1, len(self.FEATURES))

    def probe(self, child: Child, /) -> float:
        """The bound of a child; infinite if it is empty. This costs as much as a node."""
        return float(self._loan.probe(restrictions_of(child))[0])

    def solve(self, child: Child, /) -> Floats | None:
        """Probes a child, and gives its relaxed solution; None if it is empty or cut off."""
        x: Floats | None = self._loan.probe(restrictions_of(child))[1]
        return x

    def random(self) -> int:
        """64 bits from the search's seeded stream."""
        return int(self._loan.random())

    def _labelled(self, candidates: list[_core.HeldCandidate]) -> list[Candidate]:
        labels = self._constant("labels", self._candidate_labels)
        return [Candidate(held, labels) for held in candidates]

    def _candidate_labels(self) -> list[tuple[str, str | None]]:
        """The kind and element by candidate id. Ids count the variables, and then the edges."""
        labels = [(variable.kind, variable.element) for variable in self.variables]
        labels += [("chain", branch.id) for branch in self.branches]
        return labels + [("chain", None)] * (len(self.edges) - len(self.branches))


class CutBuilder(Node):
    """A node that takes cuts. Those that its solution meets are dropped."""

    def add_global(self, cut: Constraint) -> None:
        """For the whole search: it must not rest on the node's bounds."""
        self._loan.add_cut(row_of(cut), False)

    def add_local(self, cut: Constraint) -> None:
        """For the node's subtree."""
        self._loan.add_cut(row_of(cut), True)


@dataclass(frozen=True)
class NodeRecord:
    """A line of the node log."""

    search: str
    node: int
    parent: int
    depth: int
    bound: float
    cutoff: float
    iterations: int
    children: int
    outcome: str
    split_by: str
    """A rule's name, "model" or "last-resort"; empty unless the node was branched on."""
    split: str


def restrictions_of(child: Child) -> list[tuple[int, float, float]]:
    if not hasattr(child, "items"):
        raise TypeError(f"a child is a dictionary by variable, not a {type(child).__name__}")
    restrictions = []
    for variable, allowed in child.items():
        lower, upper = allowed if isinstance(allowed, Sequence | np.ndarray) else (allowed, allowed)
        restrictions.append((operator.index(variable), float(lower), float(upper)))
    return restrictions
