"""What a forecast starts from: a proposed drive's rough sizes, and a shortlist of its bearings.

Both are scaled from a trial, which is a like drive that has been laid out and rated. Lengths are
in mm. The constants are rules of thumb: they steer the search, and rate nothing.
"""

import math
import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar, cast

from cadgears.catalog.bearings import Bearing, bearing_named
from cadgears.families.common.pin_space import CAMS, CIRCLE, PinSpace
from cadgears.families.common.space import Wanted
from cadgears.families.common.trials import Proposal, Trial
from cadgears.rating.structure import MAIN
from cadgears.stages.pin.cam_bearings import CamBearing
from cadgears.stages.pin.ring_pins import solid_radius
from cadgears.stages.pin.stage import Stage

M3_CIRCLES = (45, 72)
"""The range of pin circles on which the layout would choose M2 screws, which are too weak."""
TINY = 1e-9
"""Keeps rounding errors from deciding a comparison."""

_CIRCLE_OVER_SCREW = 36
"""About how many times as wide a pin circle is as its housing's screws."""
_RIM_OVER_SCREW = 3.4
"""What a row of screws adds to the housing's diameter, in diameters of a screw."""
_PRINTED_RIM, _MACHINED_RIM = 4.8, 3.1
"""What the walls round the housing's screws or nuts add to its diameter."""
_INTEGRAL_RING = 1.06
"""The outside of a ring with integral pins, over its pin circle."""
_RIM_BEHIND_DOWELS = 0.7
"""The share of the rim that has to lie outside a ring's dowels."""
_SAME_DIAMETER = 0.5
"""A housing within this of its main bearing and rim is taken to be sized by that bearing."""

_MOST_MAIN_BEARINGS, _MOST_DISC_BEARINGS, _MOST_INPUT_BEARINGS = 4, 24, 8
"""How many bearings of each kind are compared; a forecast's time grows with their product."""
_USEFUL_MARGIN = 1.4
"""Strength beyond this many times the need is worth nothing."""
_LEAST_MAIN_BORE = 0.9
"""A main bearing's bore, over the radius of a disc's solid middle."""
_WIDEST_HOUSING = 1.2
"""A main bearing may make the housing this many times as wide as the ring alone would."""
_SMALL_HOUSING = 42
"""A housing diameter that any main bearing may cause: the width of a NEMA 17 motor."""
_METAL_CORE, _PRINTED_CORE = 0.04, 0.07
"""The shaft inside a cam, over the pin circle. A printed cam has a steel core."""
_LEAST_CORE = 5.0
"""The least diameter of the shaft inside a cam that is printed, or driven by a motor."""
_CAM_WALL = 1.7
"""The most wall that a cam needs on its thin side."""
_ROOM_FOR_HOLES = 15
"""What the output holes and their walls take at least of a disc's diameter."""

Option = TypeVar("Option")


def stage_of(trial: Trial) -> Stage:
    return cast(Stage, trial.drive.layout.stage)


@dataclass
class ForecastBasis:
    """The rough sizes of a proposed drive, whose ring pins have the diameter `ring_pin`."""

    space: PinSpace
    trial: Trial
    proposal: Proposal
    ring_pin: float
    wanted: Wanted

    def __post_init__(self) -> None:
        assert self.trial.steady.support
        structure = self.trial.steady.support.structure
        self.stage = stage_of(self.trial)
        """The pin stage of the trial."""
        self.main_bearing = structure.bearing
        """The main bearing of the trial."""
        self.process = self.space.process
        self.flat = self.space.enclosure == "flat"
        self.circle: float = self.proposal[CIRCLE]
        self.discs: int = self.proposal["discs"] or 2
        self.eccentricity = self.space.eccentricity(self.proposal, self.circle)
        self.scale = self.circle / self.trial.proposal[CIRCLE]
        self.needed_margin = self.wanted.margin / self.scale
        """What a bearing needs under the trial's loads; forces fall as the pin circle grows."""
        self.solid_radius = self._solid_radius()
        """The radius within which a disc has no lobes."""
        tried_screw = structure.housing.thread.size.diameter
        self.rim = self._rim(self._housing_screw(tried_screw))
        """What the housing's screws add to the main bearing's diameter."""
        self.ring_diameter = self._ring_diameter(tried_screw)
        """The housing's outside, if the main bearing does not make it wider."""

    def _solid_radius(self) -> float:
        gear = self.stage.gear
        root = (self.circle - self.ring_pin) / 2 - self.eccentricity
        tried_root = gear.radius - gear.pin_radius - gear.eccentricity
        return solid_radius(self.stage.choices, self.stage.pins) + root - tried_root

    def _housing_screw(self, tried: float) -> float:
        """Return the diameter of the housing's screws; no less than was `tried` with a motor."""
        if self.proposal["screw"]:
            return tried
        least = 3 if self.circle >= M3_CIRCLES[0] else 2
        usual = max(math.ceil(self.circle / _CIRCLE_OVER_SCREW), least)
        return max(usual, tried) if self.space.request.motor else usual

    def _rim(self, screw: float) -> float:
        walls = _PRINTED_RIM if self.process.printed else _MACHINED_RIM
        return _RIM_OVER_SCREW * screw + walls - TINY

    def _ring_diameter(self, tried_screw: float) -> float:
        """Return the housing's outside diameter as the pin ring sets it.

        It follows the trial's if the ring set that too, and is otherwise estimated.
        """
        trial, style = self.trial, self.proposal["pin_style"]
        round_bearing = self.main_bearing.diameter + self._rim(tried_screw)
        if style == trial.proposal["pin_style"] and trial.diameter > round_bearing + _SAME_DIAMETER:
            return trial.diameter + self.circle - 2 * self.stage.gear.radius
        if style == "integral":
            return _INTEGRAL_RING * self.circle
        return self.circle + self.ring_pin + _RIM_BEHIND_DOWELS * self.rim

    def main_bearings(self) -> list[Bearing]:
        """Return slim main bearings that can go round the output pins; only for a flat drive."""
        if not self.flat:
            return []
        least = min(self.wanted.margin, self.trial.least(MAIN))
        widest = min(
            max(_WIDEST_HOUSING * self.ring_diameter, _SMALL_HOUSING),
            max(self.ring_diameter, self.wanted.diameter),
        )
        free_diameter = self.ring_diameter - self.rim
        merits = {
            bearing: (bearing.bore, -bearing.width, -max(bearing.diameter, free_diameter))
            for bearing in self.space.catalogue
            if bearing.kind == "ball"
            and _LEAST_MAIN_BORE * self.solid_radius <= bearing.bore
            and bearing.diameter + self.rim <= widest
            and self.scale * self.trial.margin_with(MAIN, bearing) >= least
        }
        return _pareto_front(merits)[-_MOST_MAIN_BEARINGS:]

    def disc_bearings(self) -> list[CamBearing]:
        """Return a shortlist of bearings that fit on a cam and in a disc, in one row or two."""
        trial, request = self.trial, self.space.request
        core = _METAL_CORE * self.circle
        if self.space.prints_shaft(self.proposal):
            core = max(_PRINTED_CORE * self.circle, _LEAST_CORE)
        core = max(core, request.through_bore, _LEAST_CORE if request.motor else 0.0)
        least_bore = core + 2 * (self.eccentricity + min(self.process.wall, _CAM_WALL))
        widest = 2 * self.solid_radius - _ROOM_FOR_HOLES
        tried_bore, cam_margin = self.stage.crank.bearing.bore, trial.least(*CAMS)
        merits = {
            (bearing.name, rows): (
                self._useful(trial.margin_with("disc_bearing", bearing, rows)),
                self._useful(cam_margin * (bearing.bore / tried_bore) ** 2),
                -bearing.diameter,
                -rows * bearing.width,
            )
            for bearing in self.space.cam_choices(least_bore, widest, self.wanted)
            for rows in ((1,) if bearing.needle else (1, 2))
        }
        kept = _pareto_front(merits)[-_MOST_DISC_BEARINGS:]
        return [CamBearing(bearing_named(name), rows, self.process) for name, rows in kept]

    def input_bearings(self) -> list[Bearing]:
        """Return a shortlist of input bearings.

        For a printed shaft, a larger bore counts as a merit, up to that of the trial.
        """
        tried = self.stage.crank.shaft_bearing
        useful_bore = tried.bore if self.space.prints_shaft(self.proposal) else 0.0
        merits = {
            bearing: (
                self._useful(self.input_margin(bearing)),
                -bearing.diameter,
                -bearing.width,
                min(bearing.bore, useful_bore),
            )
            for bearing in self.space.shaft_choices(self.trial, self.circle, self.needed_margin)
        }
        return _pareto_front(merits)[-_MOST_INPUT_BEARINGS:] or [tried]

    def input_margin(self, bearing: Bearing) -> float:
        """Return the margin of an input bearing, or of the journal in it if that is less."""
        section_gain = (bearing.bore / self.stage.crank.shaft_bearing.bore) ** 3
        own = self.trial.margin_with("input_bearing", bearing)
        return min(own, section_gain * self.trial.least("eccentric_shaft"))

    def _useful(self, margin: float) -> float:
        return min(margin, _USEFUL_MARGIN * self.needed_margin)


def _pareto_front(merits: Mapping[Option, tuple[float, ...]]) -> list[Option]:
    """Return the options that no other equals or beats in every merit, sorted by the first."""
    kept: list[Option] = []
    for option in sorted(merits, key=merits.__getitem__, reverse=True):
        if not any(all(map(operator.ge, merits[other], merits[option])) for other in kept):
            kept.append(option)
    return kept[::-1]
