"""A plan's exact state, and the result that holds it."""

from dataclasses import dataclass, field
from typing import Any, Literal

from relight import _core
from relight._network import Network, TopologyRule, network_from
from relight._plan import Plan
from relight._records import Columns, Flags, Floats, Indices, no_rows
from relight.results._file import File


@dataclass(frozen=True, kw_only=True, eq=False)
class BusStates(Columns):
    id: list[str]
    supply: list[
        Literal["served", "no_load", "shed", "no_source", "switched_off", "blacked_out", "faulted"]
    ]
    island: Indices
    """In `State.islands`; -1 if dead."""
    v: Floats
    p_kw: Floats
    q_kvar: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class _LinkStates(Columns):
    id: list[str]
    from_bus: list[str]
    to_bus: list[str]
    p_from_kw: Floats
    q_from_kvar: Floats
    p_to_kw: Floats
    q_to_kvar: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class BranchStates(_LinkStates):
    """Powers enter the branch at each end."""

    closed: Flags
    faulted: Flags
    i_a: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class SopStates(_LinkStates):
    """Powers feed the network at each end."""

    idle: Flags


@dataclass(frozen=True, kw_only=True, eq=False)
class DeviceStates(Columns):
    id: list[str]
    bus: list[str]
    p_kw: Floats
    q_kvar: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class InjectionStates(DeviceStates):
    curtailed: Floats
    """The share that the plan gives up."""


@dataclass(frozen=True, kw_only=True)
class Island:
    substation: str | None
    buses: int
    frequency: float
    v_mean: float


@dataclass(frozen=True, kw_only=True)
class Violation:
    element: str
    quantity: str
    value: float | None = None
    limit: float | None = None
    unit: str | None = None


@dataclass(frozen=True, kw_only=True)
class SwitchingStep:
    """docs/command-line.md says what each action means, and which fields it sets."""

    action: Literal[
        "disconnect", "stop", "isolate", "shed", "curtail", "open", "close", "start", "set"
    ]
    branch: str | None = None
    bus: str | None = None
    substation: str | None = None
    generator: str | None = None
    injection: str | None = None
    sop: str | None = None
    share: float | None = None
    synchronise: bool | None = None
    p_kw: float | None = None
    q_kvar: float | None = None
    q_from_kvar: float | None = None
    q_to_kvar: float | None = None


@dataclass(frozen=True, kw_only=True)
class UnservedLoad:
    bus: str
    p_kw: float
    reason: str


@dataclass(frozen=True, kw_only=True)
class Stage:
    """Its figures speak of its own model, not of the exact problem."""

    name: str
    objective: float | None
    bound: float | None
    gap: float | None
    nodes: int
    probes: int = 0
    work: int
    rounds: int
    seconds: float
    ending: str


@dataclass(frozen=True, kw_only=True)
class Progress:
    stage: str
    seconds: float
    nodes: int
    objective: float | None
    bound: float | None


@dataclass(frozen=True, kw_only=True)
class Repeat:
    """How to run it again: `relight.solve(result.network, **result.repeat.options)`."""

    command: str
    function: Literal["solve", "reconfigure", "flow"]
    options: dict[str, Any]
    exact: bool
    """Whether the same build, on the same kind of processor, will give the same result."""
    caveats: list[str]
    """Why it might not."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class State(File):
    """The exact AC state of a plan. Where there is none, the tables are empty."""

    case: str
    topology: TopologyRule
    valid: bool
    violations: list[Violation]
    objective: float | None
    restored_kw: float | None
    loss_kw: float | None
    plan: Plan | None
    notes: list[str] = field(default_factory=list)
    """What the network's reader ignored or assumed."""
    switching: list[SwitchingStep] = field(default_factory=list)
    unserved: list[UnservedLoad] = field(default_factory=list)
    buses: BusStates = no_rows(BusStates)
    branches: BranchStates = no_rows(BranchStates)
    generators: DeviceStates = no_rows(DeviceStates)
    sops: SopStates = no_rows(SopStates)
    substations: DeviceStates = no_rows(DeviceStates)
    injections: InjectionStates = no_rows(InjectionStates)
    islands: list[Island] = field(default_factory=list)
    case_sha256: str = ""
    repeat: Repeat | None = None

    @property
    def network(self) -> Network:
        """A fresh copy of the case, as it was solved."""
        return network_from(_core.edit_case(self._text, None))

    def __repr__(self) -> str:
        figures = f"valid={self.valid} objective={self.objective} restored_kw={self.restored_kw}"
        return f"<{type(self).__name__} of {self.case!r}: {figures}>"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(State):
    """A plan with its state, and how it was found."""

    status: Literal["optimal", "feasible", "infeasible", "unbounded", "unknown"]
    bound: float | None
    """None unless proved for the exact problem."""
    gap: float | None
    seconds: float
    stages: list[Stage]
    history: list[Progress]
    options: dict[str, str]
    """Those in effect."""
    warnings: list[str] = field(default_factory=list)
