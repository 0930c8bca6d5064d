"""The functions that solve, and their options."""

import inspect
import math
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict, Unpack

from relight import _core
from relight._network import Network, case_text, read_case
from relight._node import NodeRecord
from relight._plan import Plan
from relight._plugins import (
    BranchingRule,
    Formulation,
    Heuristic,
    NodeSelector,
    Plugins,
    Propagator,
    Separator,
    formulation_name,
    separate_plugins,
)
from relight._records import FilePath, dumps
from relight.results import FormulationComparison, Result, State, Tightness


class SearchOptions(TypedDict, total=False):
    """Each is the command's flag of that name, or a list of the user's plug-ins."""

    gap: float
    time_limit: float | None
    threads: int
    seed: int
    max_switching: int | None
    effort: float
    search_effort: float
    branching: str | Callable[[], BranchingRule]
    selection: str | Callable[[], NodeSelector]
    node_iterations: int
    enable: Iterable[str]
    disable: Iterable[str]
    heuristics: Iterable[Callable[[], Heuristic]]
    propagators: Iterable[Callable[[], Propagator]]
    node_log: FilePath | list[NodeRecord] | None
    """A CSV file to write, or a list to add to, even if the run ends in an exception."""
    debug_plan: Plan | None


class SolveOptions(SearchOptions, total=False):
    method: Literal["tsifo", "misocp", "global"]
    formulation: str | Formulation
    separators: Iterable[Callable[[], Separator]]
    polish: bool
    pure: bool
    loss_penalty: float


def settings_and_plugins(options: Mapping[str, Any]) -> tuple[dict[str, Any], Plugins]:
    for name in options.keys() & inspect.getfullargspec(read_case).kwonlyargs:
        raise _core.InputError(f"{name} is an argument of read_case, whose network this takes")
    settings, plugins = separate_plugins(options)
    if settings.get("time_limit") == math.inf:
        del settings["time_limit"]
    return settings, plugins


def _run(
    study: Callable[[str, str, str, Plugins, _core.NodeLog | None], str],
    case: Network | FilePath,
    options: Mapping[str, Any],
) -> str:
    settings, plugins = settings_and_plugins(options)
    destination = settings.pop("node_log", None)
    plan = settings.pop("debug_plan", None)
    asked = case_text(case), dumps(settings), dumps(plan), plugins
    if destination is None:
        return study(*asked, None)
    if not isinstance(destination, list):
        _core.check_writable(os.fspath(destination))
    log = _core.NodeLog()
    answer = None
    try:
        answer = study(*asked, log)
        return answer
    finally:
        if isinstance(destination, list):
            destination += (NodeRecord(*record) for record in log.records())
        elif answer or log.records():  # A refused run leaves an earlier log as it is.
            _core.write_file(os.fspath(destination), log.csv())


def solve(case: Network | FilePath, **options: Unpack[SolveOptions]) -> Result:
    """Plans a restoration. Whatever plan it returns has passed the exact flow."""
    return Result._parse(_run(_core.solve, case, options))


def reconfigure(case: Network | FilePath, **options: Unpack[SearchOptions]) -> Result:
    """Finds the radial topology of least loss. The objective and the bound are in kW."""
    for name in options.keys() & (SolveOptions.__optional_keys__ - SearchOptions.__optional_keys__):
        raise _core.InputError(f"{name} is an option of solve, not of reconfigure")
    return Result._parse(_run(_core.reconfigure, case, options))


def tightness(case: Network | FilePath, **options: Unpack[SolveOptions]) -> Tightness:
    """Measures how far the convex model is from the exact problem."""
    return Tightness._parse(_run(_core.tightness, case, options))


def compare_formulations(
    case: Network | FilePath,
    formulations: Iterable[str | Formulation],
    **options: Unpack[SolveOptions],
) -> FormulationComparison:
    """Sets formulations side by side. The options' own is used to find the best valid plan."""
    listed = [formulations] if isinstance(formulations, str | Formulation) else formulations

    def study(
        text: str, settings: str, plan: str, plugins: Plugins, log: _core.NodeLog | None
    ) -> str:
        names = [formulation_name(formulation, plugins) for formulation in listed]
        return _core.compare_formulations(names, text, settings, plan, plugins, log)

    return FormulationComparison._parse(_run(study, case, options))


def flow(case: Network | FilePath, plan: Plan | None = None) -> State:
    """The exact power flow of a plan; without one, of the normal state with every load served."""
    return State._parse(_core.flow(case_text(case), None if plan is None else dumps(plan)))
