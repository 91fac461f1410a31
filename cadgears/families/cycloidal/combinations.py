"""Every combination of output pins and bearings for a cycloidal drive, and the room that each has.

An array here has one axis for each choice. Lengths are in mm.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from cadgears.catalog.fasteners import dowel_diameters
from cadgears.enclosures.common.front_bore import PILOT_DEPTH
from cadgears.enclosures.common.joinery import PROUD, SHIM, Joinery, sleeve_screws
from cadgears.enclosures.flat.carrier import least_flange, lip_thickness
from cadgears.families.cycloidal.forecast_basis import ForecastBasis
from cadgears.geometry.numeric import Floats, Mask
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.stages.pin.cam_bearings import CamBearing

AXLE_SHARE = 0.55
"""The approximate diameter of a roller's axle, as a share of the roller's."""
_PIN_SHARES = (0.045, 0.16)
"""The thinnest and the thickest output pins that are tried, as shares of the pin circle."""
_THINNEST_PIN = 3
"""No thinner output pin is tried, however small the drive."""
_ROLLER_OVER_PIN = 1.5
"""Rollers are tried up to this many times as thick as plain pins."""
_PIN_COUNTS = (4, 6, 8, 10, 12)
_RADIUS_STEP = 0.25
"""The radius of the output pins' circle is a multiple of this."""
_RADIUS_SPARE = 0.05
"""Taken off the output pins' radius where the disc's rim limits it, as that is only estimated."""
_HUB_ROOM = 7
"""About what a carrier's plate needs between its input and main bearings, on the diameter."""
_FLANGE_OVER_PIN = 1.7
"""About how much a carrier's flange is thicker than the diameter of the pins set in it."""


class Choice(IntEnum):
    """The choices, in the order of the arrays' axes."""

    PIN_DIAMETER = 0
    PIN_COUNT = 1
    DISC_BEARING = 2
    INPUT_BEARING = 3
    MAIN_BEARING = 4


@dataclass(frozen=True)
class Axis:
    """The `options` for one `choice`. Indexing by a name gives that attribute of each option."""

    choice: Choice
    options: Sequence[Any]

    def of(self, values: Sequence[float]) -> Floats:
        """Return one value for each option, as an array along this axis."""
        return np.array(values, float).reshape([-1 if k == self.choice else 1 for k in Choice])

    def __getitem__(self, attribute: str) -> Floats:
        return self.of([getattr(option, attribute) for option in self.options])

    def picked(self, index: Sequence[int]) -> Any:
        """Return the option of the combination at this `index`."""
        return self.options[index[self.choice]]


class Combinations:
    """The options for each choice, and the sizes that follow from them."""

    def __init__(self, basis: ForecastBasis) -> None:
        self.basis = basis
        self.rollers = basis.proposal["output_pin_style"] == "roller"
        self.pins = Axis(Choice.PIN_DIAMETER, self._pin_diameters())
        self.counts = Axis(Choice.PIN_COUNT, _PIN_COUNTS)
        self.cams = Axis(Choice.DISC_BEARING, basis.disc_bearings())
        self.disc_bearings = Axis(Choice.DISC_BEARING, [cam.bearing for cam in self.cams.options])
        self.inputs = Axis(Choice.INPUT_BEARING, basis.input_bearings())

        # The pins may stand inside the main bearing's bore. Those that stand beside it have more
        # room, but make the drive longer; that is tried once, with the largest that adds no width.
        round_pins = basis.main_bearings()
        beside = [each for each in round_pins if each.diameter + basis.rim <= basis.ring_diameter]
        self.chooses_main = bool(round_pins)
        self.mains = Axis(Choice.MAIN_BEARING, [*round_pins, *beside[-1:]] or [basis.main_bearing])
        nested = self.mains.of(range(len(self.mains.options))) < len(round_pins)

        process = basis.process
        self.pin = self.pins.of(self.pins.options)
        self.count = self.counts.of(_PIN_COUNTS)
        self.axle = self.pin * (AXLE_SHARE if self.rollers else 1.0)
        self.hole = self.pin + 2 * basis.eccentricity + process.hole_allowance
        self.half_width = self.pins.of([_half_width(size) for size in self.axle.ravel()])
        self.largest_radius = basis.solid_radius - self.hole / 2 - process.wall
        in_bore = self.mains["bore"] / 2 - self.half_width - process.backed_wall
        radius = np.where(
            nested, np.minimum(self.largest_radius, in_bore), self.largest_radius - _RADIUS_SPARE
        )
        """The radius of the circle through the output pins."""
        self.radius = np.floor(radius / _RADIUS_STEP) * _RADIUS_STEP
        """Of the circle through the output pins."""
        self.beside_main = self.chooses_main & (self.radius > in_bore)
        """Whether the pins stand beside the main bearing, and not inside it."""

    def _pin_diameters(self) -> list[float]:
        least, most = (max(share * self.basis.circle, _THINNEST_PIN) for share in _PIN_SHARES)
        most *= _ROLLER_OVER_PIN if self.rollers else 1.0
        return [diameter for diameter in dowel_diameters() if least <= diameter <= most]

    def fits(self) -> Mask:
        """Whether the holes clear each other, and the bearings fit inside them."""
        process, radius, input_diameter = self.basis.process, self.radius, self.inputs["diameter"]
        inside_holes = 2 * (radius - process.wall) - self.hole - process.seat_allowance
        fits = (
            (2 * radius * np.sin(np.pi / self.count) >= self.hole + process.wall)
            & (self.disc_bearings["diameter"] <= inside_holes)
            & (input_diameter <= 2 * (radius - self.half_width - process.thin_wall))
        )
        if self.chooses_main:
            fits = fits & (input_diameter <= self.mains["bore"] - _HUB_ROOM - 2 * process.thin_wall)
        return np.asarray(fits)

    def diameter(self) -> Floats:
        """Return an estimate of the drive's outside diameter."""
        round_bearing = (self.mains["diameter"] + self.basis.rim) * self.chooses_main
        return np.asarray(np.maximum(self.basis.ring_diameter, round_bearing))

    def length_without_discs(self) -> Floats:
        """Return an estimate of the drive's length, less that of its discs."""
        length = self._constant_length() + self._ends(self.mains, self.inputs["width"])
        flanges = np.where(self.beside_main, 2 * (self.axle + _FLANGE_OVER_PIN), 0)
        return np.asarray(length + flanges)

    @property
    def tried_pitch(self) -> float:
        """The length that one disc and its bearing take in the trial."""
        stage = self.basis.stage
        bearing = CamBearing(stage.crank.bearing, stage.crank.rows, self.basis.process)
        return max(stage.choices.thickness, bearing.packed_width)

    def _ends(self, mains: Axis, input_width: Any) -> Any:
        """Return an estimate of the length that the bearings take at both ends of the discs."""
        if not self.basis.flat:
            return input_width
        process = self.basis.process
        mounts = [BearingMount(bearing, process, "preloaded") for bearing in mains.options]
        outer = mains.of([m.width + least_flange(m) + lip_thickness(process, m) for m in mounts])
        inner = input_width + process.thin_wall
        front = np.maximum(outer + PROUD + SHIM, inner + process.gap + PILOT_DEPTH)
        return np.maximum(outer, inner) + front

    def _constant_length(self) -> float:
        """Return the trial's length without its discs, its `_ends` and any flanges for its pins."""
        basis = self.basis
        rest = basis.trial.length - basis.stage.choices.discs * self.tried_pitch
        if basis.flat:
            carrier = basis.trial.drive.layout.carrier
            plates = carrier.rear, carrier.front
            rest -= sum(plate.seat - least_flange(carrier.main) for plate in plates)
        main = Axis(Choice.MAIN_BEARING, [basis.main_bearing])
        return float(rest - np.sum(self._ends(main, basis.stage.crank.shaft_bearing.width)))


def _half_width(axle: float) -> float:
    """Return how far a sleeve, or the head of its screw, reaches beyond the pins' circle."""
    return Joinery("sleeve", axle, "inside", sleeve_screws(axle)).half_width
