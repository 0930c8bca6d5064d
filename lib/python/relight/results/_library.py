"""The instance library's entries, and the verdict on a result."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Instance:
    """A case of the library, with the best that is known of it."""

    name: str
    buses: int
    labels: list[str]
    sha256: str
    objective: float
    bound: float | None
    """Proved for the exact problem. None if no search has beaten the trivial one."""
    gap: float | None
    plan_by: str
    """The command that found the plan."""
    bound_by: str | None


@dataclass(frozen=True, kw_only=True)
class FailedClaim:
    claim: str
    stated: str
    found: str


@dataclass(frozen=True, kw_only=True)
class Verification:
    """It is true if every claim that was checked holds."""

    holds: bool
    checked: int
    failures: list[FailedClaim]
    unchecked: list[str]
    """The fields that no power flow can confirm."""
    notes: list[str]

    def __bool__(self) -> bool:
        return self.holds
