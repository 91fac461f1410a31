"""The outcome of one measurement."""

from dataclasses import dataclass

UNBOUNDED = 1e3
"""mm; the value that a measurement gives for a gap without end, since JSON has no infinity."""


@dataclass(frozen=True)
class Measurement:
    """The outcome of one proof on one subject.

    `check` is the kind of proof and `subject` the part or parts that it was made on.

    `message` says in one sentence what was found, whether it passed or not.
    """

    check: str
    subject: str
    value: float
    limit: float
    unit: str
    passed: bool
    message: str


def tally(check: str, problems: list[tuple[str, str]], success: str) -> list[Measurement]:
    """Return a failure for each (subject, message), or one pass if there is none."""
    failures = [Measurement(check, name, 1, 0, "faults", False, text) for name, text in problems]
    return failures or [Measurement(check, "assembly", 0, 0, "faults", True, success)]
