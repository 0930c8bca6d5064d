"""Checks Relight's voltages against pandapower's, for the normal state or a restoration plan."""

import argparse
import json
import math
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import pandapower

TOLERANCE = 1e-5


def operate(net: Any, branch: str, action: str) -> None:
    """Does a switching step with the network's own switches, where the branch has any."""
    for table, number in re.findall(r"([a-z]+)(\d+)", branch.split("/")[-1]):
        index, closed = int(number), action == "close"
        if table == "switch":
            net.switch.loc[index, "closed"] = closed
            continue
        switches = (net.switch.et == table[0]) & (net.switch.element == index)
        net.switch.loc[switches, "closed"] = closed
        net[table].loc[index, "in_service"] = closed or (action == "open" and switches.any())


def apply_plan(net: Any, result: dict[str, Any]) -> None:
    for step in result["switching"]:
        if step["action"] == "shed":
            shed = (net.load.bus == int(step["bus"])) & (net.load.p_mw >= 0)
            net.load.loc[shed, "in_service"] = False
        else:
            operate(net, step["branch"], step["action"])


def largest_difference(net: Any, result: dict[str, Any]) -> float:
    """A bus that is dead in one program alone differs by its whole voltage."""
    pandapower.runpp(net, numba=False, tolerance_mva=1e-9, max_iteration=50)
    ours = {bus["id"]: bus["v"] for bus in result["buses"]}
    theirs = {str(bus): 0 if math.isnan(v) else v for bus, v in net.res_bus.vm_pu.items()}
    return float(max(abs(ours.get(bus, 0) - v) for bus, v in theirs.items()))


def check(relight: str, path: Path, faults: list[str]) -> bool:
    command = [relight, "solve" if faults else "flow", str(path), "--quiet", "--json", "-"]
    command += [f"--fault={fault}" for fault in faults]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    result = json.loads(run.stdout or "{}")
    if "buses" not in result:
        print(f"{path.name}: no state: {run.stderr.strip() or result['violations']}")
        return False
    net = pandapower.from_json(str(path))
    if faults:
        apply_plan(net, result)
    difference = largest_difference(net, result)
    plan = f", {result['restored_kw']:.1f} kW in {result['seconds']:.2f} s" if faults else ""
    print(f"{path.name}: voltages differ by at most {difference:.1e}{plan}")
    return difference <= TOLERANCE


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--fault", action="append", default=[], help="plan around it, and check")
    parser.add_argument("--relight", default="build/relight")
    arguments = parser.parse_args()
    agreements = [check(arguments.relight, path, arguments.fault) for path in arguments.files]
    sys.exit(0 if all(agreements) else 1)
