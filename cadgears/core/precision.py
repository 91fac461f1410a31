"""The precision of a drive that is made to its tolerances, as plain data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cadgears.core.results import Plot, Table

DRIVES = 1000
"""How many drives, each with its own random errors, are simulated to find their scatter."""


@dataclass(frozen=True, eq=False)
class Precision:
    """How a drive runs with its manufacturing errors.

    `values` is what `Design.precision` returns. The other fields present it to a reader: `verdict`
    is a summary in words, which is shown as a warning if `alarming` is set.
    """

    values: Mapping[str, Any]
    verdict: str
    alarming: bool
    tables: Mapping[str, Table]
    plots: Callable[[], Sequence[Plot]]
