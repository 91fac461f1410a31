"""Says why a format that was asked for has no file in a build."""

from collections.abc import Iterable

from cadgears.core.mechanism import Mechanism
from cadgears.export.formats import FORMATS


def missing_models(mechanism: Mechanism, formats: Iterable[str]) -> str:
    """Return a warning if any of the formats is a simulator's, and there is nothing to simulate."""
    names = [name.upper() for name in formats if FORMATS[name].of_drivetrain]
    if mechanism.drivetrain or not names:
        return ""
    return (
        f"There is no {' or '.join(names)} model, because this design has no input and output "
        "with torque between them. A whole drive, such as one of the family cycloidal, has."
    )
