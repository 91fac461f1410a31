"""The input shaft: one journal from end to end, with a flat for the parts that it drives."""

from collections.abc import Sequence
from dataclasses import dataclass

from cadgears.catalog.bearings import Bearing
from cadgears.catalog.processes import Process
from cadgears.core.intent import GrindingRelief
from cadgears.core.parts import INPUT_COLOUR, Part
from cadgears.geometry.shapes import Feature, Stack, tube
from cadgears.hardware.bought import journal_diameter
from cadgears.hardware.input_end import ShaftEnd, flat_cut, flat_depth
from cadgears.hardware.reliefs import SEAT_SHARE, relief, with_reliefs

WALL_OVER_CHAMFER = 3
"""A shaft's chamfer is at most `thin_wall` divided by this, so that a thin wall keeps an end
face."""


@dataclass(frozen=True)
class InputShaft:
    """A plain input shaft that runs in two bearings of the type `bearing`.

    It ends at the height `top`. `bore` is the diameter of a through bore, or 0.
    """

    process: Process
    bearing: Bearing
    end: ShaftEnd
    top: float
    bore: float

    def part(
        self,
        name: str,
        features: Sequence[Feature],
        flat_from: float | None,
        carries: str,
        reliefs: Sequence[GrindingRelief] = (),
    ) -> Part:
        """Return the shaft with its collars or cams, and a flat above the height `flat_from`.

        `features` are those collars or cams, `carries` names them for the parts list, and
        `reliefs` are their grinding reliefs.
        """
        process, bottom = self.process.of("shaft"), self.end.bottom
        journal = journal_diameter(self.bearing, process)
        chamfer = min(process.chamfer, process.thin_wall / WALL_OVER_CHAMFER)
        cuts = list(self.end.cuts)
        if self.bore:
            cuts.append(tube(self.bore + process.hole_play, bottom, self.top))
        if flat_from is not None:
            cuts.append(flat_cut(journal, journal / 2 - flat_depth(journal), flat_from, self.top))
        shape = Stack((tube(journal, bottom, self.top, chamfer=chamfer), *features), tuple(cuts))
        text = f"Input shaft, {self.bearing.bore:g} mm, with {carries}"
        note = f"its end is {self.end.note}"
        part = Part(
            name, shape, text, INPUT_COLOUR, material=self.end.material, group="shaft"
        ).with_notes(note)
        heights = [z for feature in features for z in feature.heights]
        room = self.bearing.width * SEAT_SHARE
        lower = relief(journal, min(heights), -room, bore=self.bore)
        upper = relief(journal, max(heights), room, bore=self.bore)
        return with_reliefs(part, self.process, [*lower, *upper, *reliefs])
