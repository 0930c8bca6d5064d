"""A pandapower network in, and a plan applied to it."""

import copy
import re
from collections.abc import Iterator
from typing import Any

from relight import _core
from relight._core import InputError
from relight._network import Network
from relight._records import loads
from relight.results import State


def from_pandapower(net: Any) -> Network:
    """Reads a pandapowerNet. docs/importing.md gives the ids, and what is refused."""
    import pandapower

    network = loads(Network, _core.edit_case(pandapower.to_json(net), None))
    network.name = " ".join(str(net.name or "").split())
    return network


def apply_to_pandapower(state: State, net: Any) -> Any:
    """A copy of `net`, set as the plan of this result or state says, and ready for `runpp`.

    Relight's generators and SOPs become `sgen`s at their output, under their ids. Since pandapower
    knows no droop, the first generator of each island is instead a slack `gen` at its voltage.
    """
    if not state.valid or state.plan is None:
        raise InputError("only a valid plan can be applied")
    normal = from_pandapower(net)
    if state.buses.id != [bus.id for bus in normal.buses]:
        raise InputError("the plan is of another network: its buses differ")
    net = copy.deepcopy(net)
    _set_switches(state, normal, net)
    for bus, supply in zip(state.buses.id, state.buses.supply, strict=True):
        if supply == "shed":
            # A load that gives power is an injection, which no plan sheds.
            draws = net.load.p_mw * net.load.scaling >= 0
            net.load.loc[(net.load.bus == _bus_index(bus)) & draws, "in_service"] = False
        elif supply == "blacked_out" and bus.isdigit():
            net.bus.loc[int(bus), "in_service"] = False
    _set_substations(state, normal, net)
    _add_devices(state, normal, net)
    return net


def _elements(id: str) -> Iterator[tuple[str, int]]:
    """The tables and rows behind an id: "line3+line4" is both, "line8/switch14" the switch."""
    for table, index in re.findall(r"([a-z_]+)(\d+)", id.split("/")[-1]):
        yield table, int(index)


def _bus_index(id: str) -> int:
    if not id.isdigit():
        raise InputError(f'the plan uses bus "{id}", which Relight added and pandapower lacks')
    return int(id)


def _set_switches(state: State, normal: Network, net: Any) -> None:
    was_closed = {branch.id: not branch.normally_open for branch in normal.branches}
    faulted = {step.branch for step in state.switching if step.action == "isolate"}
    for branch, closed in zip(state.branches.id, state.branches.closed.tolist(), strict=True):
        if closed == was_closed.get(branch, False):
            continue
        if branch not in was_closed:
            raise InputError(f'the plan closes branch "{branch}", which pandapower lacks')
        for table, index in _elements(branch):
            if table == "switch":
                net.switch.loc[index, "closed"] = closed
                continue
            switches = (net.switch.et == table[0]) & (net.switch.element == index)
            net.switch.loc[switches, "closed"] = closed
            # Relight's open branch draws nothing, as pandapower's does only if both ends are open.
            stands_by = branch not in faulted and net.switch.bus[switches].nunique() == 2
            net[table].loc[index, "in_service"] = closed or stands_by


def _set_substations(state: State, normal: Network, net: Any) -> None:
    import pandapower

    voltages = dict(zip(state.buses.id, state.buses.v, strict=True))
    known = {substation.id: substation.bus for substation in normal.substations}
    used = dict(zip(state.substations.id, state.substations.bus, strict=True))
    for id, bus in known.items():
        for table, index in _elements(id):
            if used.get(id) == bus and voltages[bus] > 0:
                net[table].loc[index, "vm_pu"] = voltages[bus]
            else:
                net[table].loc[index, "in_service"] = False
    for id, bus in used.items():
        if known.get(id) != bus and voltages[bus] > 0:
            pandapower.create_ext_grid(net, _bus_index(bus), vm_pu=voltages[bus], name=id)


def _add_devices(state: State, normal: Network, net: Any) -> None:
    import pandapower

    place = {bus: k for k, bus in enumerate(state.buses.id)}
    needs_slack = {k for k, island in enumerate(state.islands) if island.substation is None}

    def add_sgen(id: str, bus: str, p_kw: float, q_kvar: float) -> None:
        pandapower.create_sgen(net, _bus_index(bus), p_kw / 1000, q_kvar / 1000, name=id)

    units = state.generators
    for id, bus, p_kw, q_kvar in zip(units.id, units.bus, units.p_kw, units.q_kvar, strict=True):
        island = state.buses.island[place[bus]]
        if island in needs_slack:
            needs_slack.remove(island)
            v = state.buses.v[place[bus]]
            pandapower.create_gen(net, _bus_index(bus), p_kw / 1000, v, slack=True, name=id)
        else:
            add_sgen(id, bus, p_kw, q_kvar)
    sops = state.sops
    for k, id in enumerate(sops.id):
        add_sgen(id, sops.from_bus[k], sops.p_from_kw[k], sops.q_from_kvar[k])
        add_sgen(id, sops.to_bus[k], sops.p_to_kw[k], sops.q_to_kvar[k])
    units = state.injections
    known = {injection.id for injection in normal.injections}
    for id, bus, p_kw, q_kvar in zip(units.id, units.bus, units.p_kw, units.q_kvar, strict=True):
        if id not in known:
            add_sgen(id, bus, p_kw, q_kvar)
