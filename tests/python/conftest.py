import subprocess
import sysconfig
from pathlib import Path

import pytest

import relight


@pytest.fixture
def command():
    """Runs the program that pip installed, and gives its output."""
    program = Path(sysconfig.get_path("scripts"), "relight")
    return lambda *arguments: subprocess.check_output([program, *arguments], text=True)


@pytest.fixture
def ring():
    """Five buses in a ring, with too little generation for every load."""
    loads = {"1": 0, "2": 100, "3": 150, "4": 70, "5": 90}
    return relight.Network(
        name="ring",
        base_kv=11,
        buses=[relight.Bus(id, p_kw=kw, q_kvar=kw / 4) for id, kw in loads.items()],
        branches=[
            relight.Branch(f"b{k}", str(k), str(k % 5 + 1), r_ohm=k, x_ohm=1, normally_open=k == 5)
            for k in range(1, 6)
        ],
        generators=[relight.Generator("G", "1", p_max_kw=315, s_max_kva=400)],
    )
