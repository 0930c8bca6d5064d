"""What `solve`, `flow`, `tightness`, `compare` and the other functions return.

The fields are those of the JSON files, which the manual describes. A table is a column for each
field, in the network's order, and only Relight makes these objects.
"""

from relight.results._comparison import ComparedRun, Comparison, Contestant, Mean
from relight.results._library import FailedClaim, Instance, Verification
from relight.results._state import (
    BranchStates,
    BusStates,
    DeviceStates,
    InjectionStates,
    Island,
    Progress,
    Repeat,
    Result,
    SopStates,
    Stage,
    State,
    SwitchingStep,
    UnservedLoad,
    Violation,
)
from relight.results._tightness import (
    Cones,
    ConeSlacks,
    Distance,
    FormulationComparison,
    FormulationRow,
    Integrality,
    Linearisation,
    Round,
    Rung,
    Tightness,
)

__all__ = [
    "BranchStates",
    "BusStates",
    "ComparedRun",
    "Comparison",
    "ConeSlacks",
    "Cones",
    "Contestant",
    "DeviceStates",
    "Distance",
    "FailedClaim",
    "FormulationComparison",
    "FormulationRow",
    "InjectionStates",
    "Instance",
    "Integrality",
    "Island",
    "Linearisation",
    "Mean",
    "Progress",
    "Repeat",
    "Result",
    "Round",
    "Rung",
    "SopStates",
    "Stage",
    "State",
    "SwitchingStep",
    "Tightness",
    "UnservedLoad",
    "Verification",
    "Violation",
]
