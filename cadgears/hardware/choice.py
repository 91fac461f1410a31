"""The user's choices of hardware, and which bearings and screws to try where they made none."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from cadgears.catalog.bearings import Bearing, bearing_named, bearings
from cadgears.catalog.fasteners import screw_sizes
from cadgears.catalog.motors import Motor, Outrunner
from cadgears.catalog.processes import Process
from cadgears.catalog.seals import LipSeal, standard_lip_seals
from cadgears.core.findings import Unfit
from cadgears.core.intent import Group
from cadgears.hardware.common_sizes import RARE_BORES
from cadgears.hardware.input_end import MotorFace, flat_depth
from cadgears.hardware.patterns import PatternRequest
from cadgears.hardware.screws import Fastening, Thread, fastening_for, threads_for
from cadgears.mechanics.life import BALL_ROWS_EXPONENT

_ANY_FLANGE, _ANY_MOUNTING = PatternRequest("flange"), PatternRequest("mounting")
_CAM_GROWTH = 1.3
"""A cam's bearing is preferred up to this many times the least bore, to keep the cam light. A
judgement."""
_SLIM_BASE = 9
"""mm; a bearing is slim if its outside less its bore is at most this plus `_SLIM_SLOPE` times its
bore. That line separates the 67 and 68 series from the heavier ones."""
_SLIM_SLOPE = 0.19
"""By how much a slim bearing's outside less its bore may grow with each mm of bore."""


@dataclass(frozen=True)
class HardwareChoices:
    """What the user chose of a gearbox's hardware. `None` leaves the choice to the layout."""

    process: Process
    motor: Motor | None = None
    """A motor with a shaft. With an `outrunner` it is None, and the input is a plain stub."""
    through_bore: float = 0.0
    input_bearing: str | None = None
    main_bearing: str | None = None
    screw: str | None = None
    flange_screw: str | None = None
    fastening: Fastening | None = None
    flange: PatternRequest = _ANY_FLANGE
    """The carrier's bolt pattern. Its screw is `flange_screw`."""
    mounting: PatternRequest = _ANY_MOUNTING
    seals: bool = False
    outrunner: Outrunner | None = None

    def threads(
        self, key: Literal["screw", "flange_screw"], diameter: float, blind: bool = False
    ) -> list[Thread]:
        """Return the threads to try on a part of about this `diameter`, the largest first.

        A `blind` hole takes no nut.
        """
        process = self.process.of("housing" if key == "screw" else "carrier")
        kind = fastening_for(process, self.fastening, nuts=not blind)
        return threads_for(process, kind, diameter, getattr(self, key), key)

    @property
    def motor_face(self) -> MotorFace | None:
        """The joint between the motor and a plate of the housing, if there is a motor."""
        return self.motor_face_in("housing")

    def motor_face_in(self, group: Group) -> MotorFace | None:
        """Return the joint between the motor and a plate of this `group`, if there is a motor."""
        if self.motor is None:
            return None
        size, process = screw_sizes()[self.motor.screw], self.process.of(group)
        kind = fastening_for(process, self.fastening, nuts=True)
        return MotorFace(self.motor, Thread(size, kind, process))

    def shaft_seal(self, diameter: float) -> LipSeal | None:
        """Return the lip seal for an input shaft, if the drive is sealed and there is one."""
        return standard_lip_seals().get(diameter) if self.seals else None

    def ball_bearings(self, key: Literal["input_bearing", "main_bearing"]) -> list[Bearing]:
        """Return the bearing that `key` names, or else all the ball bearings."""
        name = getattr(self, key)
        if name is None:
            return [bearing for bearing in bearings().values() if not bearing.needle]
        if bearing_named(name).needle:
            message = f"The needle bearing {name} takes no thrust, so it cannot locate a shaft."
            raise Unfit("NEEDLE_BEARING", key, None, message, {key: None})
        return [bearing_named(name)]

    def shaft_bearings(self, radius: float, wanted: float) -> Iterator[list[Bearing]]:
        """Yield the input bearings to try: a list for each bore, from about `wanted` mm down.

        Each list has the slim bearings first, and of those the strongest. `radius` is the least
        distance from the axis to the shaft's flat.
        """

        def lost_to_flat(bore: float) -> float:
            """Return the diameter that the flat costs: twice its depth round a through bore."""
            return flat_depth(bore) * (2 if self.through_bore else 1)

        pool = self.ball_bearings("input_bearing")
        roomy = [
            bearing for bearing in pool if (bearing.bore - lost_to_flat(bearing.bore)) / 2 >= radius
        ]
        if not roomy:
            key = "input_bearing" if self.input_bearing or not self.through_bore else "through_bore"
            widest = max(pool, key=lambda bearing: bearing.bore)
            which = widest.name if self.input_bearing else f"{widest.name}, the widest usual one,"
            inside = "the motor's shaft" if self.motor else "the through bore"
            purpose = (
                f"for a wall round {inside}" if self.motor or self.through_bore else "to be made"
            )
            message = (
                f"The input shaft needs {2 * radius:.3g} mm {purpose}. The bearing {which} has a "
                f"bore of {widest.bore:g} mm, of which the shaft's flat leaves "
                f"{widest.bore - lost_to_flat(widest.bore):.3g}."
            )
            raise Unfit("NO_BEARING_FITS", key, None, message)
        bores = sorted({bearing.bore for bearing in roomy})
        first = min(bores, key=lambda bore: abs(math.log(bore / wanted)))
        for bore in reversed(bores[: bores.index(first) + 1]):
            # A rare bore serves only where nothing smaller does.
            if bore not in RARE_BORES or bore == bores[0]:
                same = [bearing for bearing in roomy if bearing.bore == bore]
                yield sorted(
                    same, key=lambda bearing: (not is_slim(bearing), -bearing.dynamic_rating)
                )


def is_slim(bearing: Bearing) -> bool:
    """Whether a bearing has a thin section, like those of the 67 and 68 series."""
    return bearing.diameter - bearing.bore <= _SLIM_BASE + _SLIM_SLOPE * bearing.bore


def cam_bearing(
    name: str | None, process: Process, bore: float, diameter: float, thickness: float
) -> tuple[Bearing, int] | None:
    """Return the strongest bearing for a cam, and how many lie side by side; None if none fits.

    It has at least this `bore` and at most this outside `diameter`. It stays within the disc's
    `thickness` if it can, and near the least bore, which keeps the cam light. Needle bearings run
    on the cam itself, so they come last, and only on hardened steel. `name` is the user's choice.
    """
    hard_cam = process.of("shaft").material == "steel"
    if name and bearing_named(name).needle and not hard_cam:
        message = f"The needles of {name} run on the cam itself, which must be of hardened steel."
        raise Unfit("NEEDLE_BEARING", "disc_bearing", None, message, {"disc_bearing": None})
    pool = (
        [bearing_named(name)]
        if name
        else [b for b in bearings().values() if hard_cam or not b.needle]
    )
    fitting = [b for b in pool if b.bore >= bore - 1e-9 and b.diameter <= diameter + 1e-9]
    if not fitting:
        return None
    preferred_bore = max(_CAM_GROWTH * bore, min(bearing.bore for bearing in fitting))

    def rows(bearing: Bearing) -> int:
        return 2 if 2 * bearing.width <= thickness and not bearing.needle else 1

    def rank(bearing: Bearing) -> tuple[bool, float, bool, float]:
        rating = bearing.ranking * rows(bearing) ** BALL_ROWS_EXPONENT
        return (
            bearing.needle,
            max(bearing.width - thickness, 0),
            bearing.bore > preferred_bore,
            -rating,
        )

    best = min(fitting, key=rank)
    return best, rows(best)
