"""What a family of constraints reads and writes on."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from relight._core import Loan
from relight._elements import (
    Element,
    Elements,
    ModelBranch,
    ModelBus,
    ModelGenerator,
    ModelInjection,
    ModelSop,
)
from relight._expression import (
    Constraint,
    Expression,
    Linear,
    Variable,
    row_of,
    sum_of,
    sum_to_evaluate,
)
from relight._network import Network, network_from

_Value = TypeVar("_Value")


class ModelView:
    """A model of one subnetwork: the buses that are planned together, and the branches between
    them that can close. A view lasts only as long as the call that it is given to."""

    def __init__(self, loan: Loan, constants: dict[str, Any]) -> None:
        self._loan = loan
        self._constants = constants  # What is the same at every node.

    def _constant(self, name: str, make: Callable[[], _Value]) -> _Value:
        if name not in self._constants:
            self._constants[name] = make()
        value: _Value = self._constants[name]
        return value

    def _elements(self, name: str, kind: type[Element]) -> Elements[Element]:
        fields = self._constant("elements", lambda: self._loan.elements())
        return self._constant(name, lambda: Elements(kind, fields.get(name, ())))

    @property
    def buses(self) -> Elements[ModelBus]:
        return self._elements("buses", ModelBus)

    @property
    def branches(self) -> Elements[ModelBranch]:
        return self._elements("branches", ModelBranch)

    @property
    def generators(self) -> Elements[ModelGenerator]:
        return self._elements("generators", ModelGenerator)

    @property
    def sops(self) -> Elements[ModelSop]:
        return self._elements("sops", ModelSop)

    @property
    def injections(self) -> Elements[ModelInjection]:
        return self._elements("injections", ModelInjection)

    @property
    def network(self) -> Network:
        """The same elements in the user's units, with the limits, objective and control."""
        return self._constant("network", lambda: network_from(self._loan.network()))

    @property
    def base_kw(self) -> float:
        return float(self._loan.base_kw())

    @property
    def is_outer(self) -> bool:
        """It must admit the exact state of every valid plan. Any other model is linearised."""
        return bool(self._loan.is_outer())

    @property
    def tolerance(self) -> float:
        """By how much a valid plan may pass a limit on power or current; 0 unless outer."""
        return float(self._loan.tolerance())

    def centre(self, variable: Variable) -> float:
        """Where to take a tangent."""
        return float(self._loan.centre(variable))

    def bounds(self, expression: Linear) -> tuple[float, float]:
        """Its range at this node, by interval arithmetic."""
        lower, upper = self._loan.bounds(sum_to_evaluate(expression))
        return lower, upper


@dataclass(frozen=True)
class Product:
    """A binary times another variable, for `ModelBuilder.times`."""

    index: int


class Declarations(ModelView):
    """A family's own variables. Their names must differ within a model."""

    def continuous(self, name: str, lower: float = -math.inf, upper: float = math.inf) -> Variable:
        """Bounds that are not given here must be given at each node, before it is used there."""
        return Variable(self._loan.declare(name, lower, upper, False))

    def integer(self, name: str, lower: float, upper: float) -> Variable:
        """The search branches on it."""
        return Variable(self._loan.declare(name, lower, upper, True))

    def product(self, binary: Variable, factor: Variable) -> Product:
        return Product(self._loan.product(binary, factor))


class ModelBuilder(ModelView):
    """Writes the relaxation of one node."""

    def add(self, constraint: Constraint) -> None:
        self._loan.add(row_of(constraint))

    def if_closed(self, branch: ModelBranch, constraint: Constraint) -> None:
        """Holds only while the branch is closed, by the least big-M that the bounds allow."""
        self._loan.if_closed(_index_of(branch, ModelBranch), row_of(constraint))

    def unless(self, exceptions: Linear, constraint: Constraint) -> None:
        """Holds only while `exceptions` is 0: a sum of terms such as 1 - bus.live, each 0 or 1."""
        self._loan.unless(sum_of(exceptions), row_of(constraint))

    def define(self, variable: Variable, value: Linear) -> None:
        """variable = value, with the bounds that follow from that."""
        self._loan.define(variable, sum_of(value))

    def add_cone(self, entries: Iterable[Linear], radius: Linear) -> None:
        """‖entries‖ <= radius"""
        self._loan.add_cone([sum_of(entry) for entry in entries], sum_of(radius))

    def add_rotated_cone(self, entries: Iterable[Linear], a: Linear, b: Linear) -> None:
        """‖entries‖² <= a·b, with a, b >= 0"""
        self._loan.add_rotated_cone([sum_of(entry) for entry in entries], sum_of(a), sum_of(b))

    def times(self, product: Product, offset: float = 0) -> Expression:
        """binary·(factor - offset), within McCormick's envelope until the binary is decided."""
        return _expression(self._loan.times(product.index, offset))

    def restrict(
        self, variable: Variable, lower: float = -math.inf, upper: float = math.inf
    ) -> None:
        """Narrows its bounds. If none are left, the node is infeasible."""
        self._loan.restrict(variable, lower, upper)

    def add_to_objective(self, gain: Linear) -> None:
        """The objective is maximised."""
        self._loan.add_to_objective(sum_of(gain))

    def add_demand(self, bus: ModelBus, p: Linear, q: Linear) -> None:
        """Joins the bus's balance, positive where it is drawn. Only for `Family.connect`."""
        self._loan.add_power(_index_of(bus, ModelBus), sum_of(p), sum_of(q), False)

    def add_load(self, bus: ModelBus, p: Linear, q: Linear) -> None:
        """The same, for demand that counts as the bus's served load."""
        self._loan.add_power(_index_of(bus, ModelBus), sum_of(p), sum_of(q), True)

    def demand(self, bus: ModelBus) -> tuple[Expression, Expression]:
        """The net P and Q that have joined the bus's balance so far."""
        p, q = self._loan.power(_index_of(bus, ModelBus), False)
        return _expression(p), _expression(q)

    def load(self, bus: ModelBus) -> tuple[Expression, Expression]:
        """The part of those that is served load."""
        p, q = self._loan.power(_index_of(bus, ModelBus), True)
        return _expression(p), _expression(q)


def _index_of(element: Element, kind: type[Element]) -> int:
    if not isinstance(element, kind):
        raise TypeError(f"expected a {kind.__name__}, not a {type(element).__name__}")
    return element.index


def _expression(crossed: tuple[list[tuple[int, float]], float]) -> Expression:
    return Expression(tuple(crossed[0]), crossed[1])
