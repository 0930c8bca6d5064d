"""A network as its case file has it. docs/formats.md gives each field's meaning."""

import copy
import os
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from math import inf
from typing import Any, TypeVar

from relight import _core
from relight._records import FilePath, dumps, loads


@dataclass(kw_only=True, slots=True)
class LoadModel:
    """P = p_kw·(1 + kpf·(f - f_rated))·U^a, and Q likewise with kqf and b."""

    a: float = 0
    b: float = 0
    kpf: float = 0
    kqf: float = 0
    f_rated: float = 1


@dataclass(slots=True)
class Position:
    x: float
    y: float


@dataclass(slots=True)
class Bus:
    """Where a field is None, the network's holds."""

    id: str
    _: KW_ONLY
    p_kw: float = 0
    q_kvar: float = 0
    priority: float = 1
    load_model: LoadModel | None = None
    base_kv: float | None = None
    v_min: float | None = None
    v_max: float | None = None
    shunt_kw: float = 0
    shunt_kvar: float = 0
    position: Position | None = None


@dataclass(slots=True)
class Branch:
    id: str
    from_bus: str
    to_bus: str
    _: KW_ONLY
    r_ohm: float
    x_ohm: float
    g_us: float = 0
    b_us: float = 0
    tap: float = 1
    p_max_kw: float = inf
    q_max_kvar: float = inf
    i_max_a: float = inf
    faulted: bool = False
    normally_open: bool = False
    switchable: bool = True


@dataclass(slots=True)
class Generator:
    """It needs one rating. The other, and a gain that is None, are derived from it."""

    id: str
    bus: str
    _: KW_ONLY
    p_max_kw: float | None = None
    s_max_kva: float | None = None
    kp_kw_per_pu: float | None = None
    kq_kvar_per_pu: float | None = None
    k_f: float = 0
    k_v: float = 0


@dataclass(slots=True)
class Sop:
    """A soft open point. A gain that is None is derived from the rating."""

    id: str
    from_bus: str
    to_bus: str
    _: KW_ONLY
    s_max_kva: float
    q_min_kvar: float = -inf
    q_max_kvar: float = inf
    loss_factor: float = 0
    kq_kvar_per_pu: float | None = None
    k_v: float = 0


@dataclass(slots=True)
class Substation:
    id: str
    bus: str
    _: KW_ONLY
    v: float = 1


@dataclass(slots=True)
class Injection:
    """A grid-following unit. With `v`, it gives whatever Q holds that voltage."""

    id: str
    bus: str
    _: KW_ONLY
    p_kw: float = 0
    q_kvar: float = 0
    v: float | None = None


@dataclass(kw_only=True, slots=True)
class Limits:
    v_min: float = 0.95
    v_max: float = 1.05
    f_min: float = 0.996
    f_max: float = 1.004


@dataclass(kw_only=True, slots=True)
class Objective:
    load_weight: float = 1
    voltage_weight: float = 0
    v_desired_min: float = 0.99
    v_desired_max: float = 1.01


@dataclass(kw_only=True, slots=True)
class Control:
    v_ref: float = 1.05
    f_ref: float = 1.004


_Element = TypeVar("_Element", Bus, Branch, Generator, Sop)


def _find(elements: list[_Element], kind: str, id: str | int) -> _Element:
    for element in elements:
        if str(element.id) == str(id):
            return element
    raise KeyError(f"no {kind} has the id {id!r}")


@dataclass(kw_only=True, slots=True, repr=False)
class Network:
    """Plain data, to be edited freely. Whatever uses it checks it first."""

    name: str = ""
    base_kv: float
    limits: Limits = field(default_factory=Limits)
    objective: Objective = field(default_factory=Objective)
    control: Control = field(default_factory=Control)
    load_model: LoadModel = field(default_factory=LoadModel)
    buses: list[Bus] = field(default_factory=list)
    branches: list[Branch] = field(default_factory=list)
    generators: list[Generator] = field(default_factory=list)
    sops: list[Sop] = field(default_factory=list)
    substations: list[Substation] = field(default_factory=list)
    injections: list[Injection] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {len(self.buses)} buses, {len(self.branches)} branches>"

    def bus(self, id: str | int) -> Bus:
        return _find(self.buses, "bus", id)

    def branch(self, id: str | int) -> Branch:
        return _find(self.branches, "branch", id)

    def generator(self, id: str | int) -> Generator:
        return _find(self.generators, "generator", id)

    def sop(self, id: str | int) -> Sop:
        return _find(self.sops, "SOP", id)

    def with_faults(self, *ids: str | int) -> "Network":
        """A copy with these branches faulted, or substations taken out."""
        checked = self.with_scenario({"faults": ids})
        # Only the faults are taken over, so that what is None here is still derived later.
        network = copy.deepcopy(self)
        for branch, outcome in zip(network.branches, checked.branches, strict=True):
            branch.faulted = outcome.faulted
        network.substations = checked.substations
        return network

    def with_scenario(self, scenario: Mapping[str, Any]) -> "Network":
        """A copy with the content of a scenario file laid over it."""
        return loads(Network, _core.edit_case(dumps(self), dumps(scenario)))

    def save(self, path: FilePath) -> None:
        """Writes a case file."""
        _core.write_file(os.fspath(path), _core.edit_case(dumps(self), None))


def read_case(
    source: FilePath,
    *,
    base_kv: float | None = None,
    scenario: FilePath | None = None,
    faults: Iterable[str | int] = (),
) -> Network:
    """Reads a case, MATPOWER, pandapower or CSV file, or else the built-in case of that name."""
    ids = [str(id) for id in ([faults] if isinstance(faults, str | int) else faults)]
    text = _core.read_case(os.fspath(source), base_kv, os.fspath(scenario or ""), ids)
    return loads(Network, text)


def case_text(case: Network | FilePath) -> str:
    return dumps(case if isinstance(case, Network) else read_case(case))
