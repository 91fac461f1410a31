"""The keys of a family whose casing is a stack of plates."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, ClassVar, Literal

from cadgears.catalog.fasteners import ScrewName
from cadgears.core.fields import AnyCase, quantity
from cadgears.core.findings import Changes, Finding
from cadgears.design.advice import LaidOut
from cadgears.design.derived import process_of
from cadgears.design.leeway import Leeway
from cadgears.hardware.screws import insert_findings

_GROWTH = tuple(1.1**power for power in (*range(1, 8, 2), *range(8, 80, 4)))
"""The factors by which the search for a fix enlarges a machine: small steps first."""


class Layered(LaidOut):
    """The base of the families whose casing is a stack of plates."""

    _choices: ClassVar[tuple[str, ...]] = ("screw", "fastening", "wall")

    screw: Annotated[ScrewName, AnyCase] | None = quantity(
        "Size of the casing's screws and mounting holes.", default=None
    )
    fastening: Annotated[Literal["insert", "tapped"], AnyCase] | None = quantity(
        "What screws go into; inserts in printed thermoplastic, else tapped holes.", default=None
    )

    @abstractmethod
    def _scaled(self, factor: float) -> Changes:
        """Return the changes that make the same machine larger."""

    def _findings(self) -> Iterable[Finding]:
        return [*super()._findings(), *insert_findings(process_of(self), self.fastening)]

    def _leeway(self) -> Leeway:
        return replace(super()._leeway(), options=("fastening",))

    def _candidate_fixes(self) -> Iterator[Changes]:
        """Yield ever larger machines, each with the user's choices and then without them."""
        for factor in _GROWTH:
            larger = self._scaled(factor)
            yield from (larger, self._freed() | larger)
