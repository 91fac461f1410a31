"""The general path, and the applications that are special cases of it."""

import cmath
import dataclasses
import math

import numpy as np

from cadgears.core.findings import Unfit
from cadgears.core.results import Quantity
from cadgears.families.common.plotting import series
from cadgears.families.paths.motion import Planet, UnevenDrive
from cadgears.families.paths.study import (
    Application,
    PathStudy,
    Values,
    states,
    with_breaks,
)
from cadgears.geometry.numeric import cis

_STEADY: Values = {"unevenness": 0.0, "carrier_angles": None}

_SAMPLES_PER_STEP = 32
"""The samples between two given angles of the carrier, in the check that it never turns back."""
_DELTOID_SIDE = math.sqrt(27)
"""The distance between two cusps of a deltoid, in radii of the planet that draws it."""


def require_arrangement(values: Values, *allowed: str) -> None:
    if values["arrangement"] not in allowed:
        message = f"This application takes only {' or '.join(allowed)}."
        raise Unfit("WRONG_ARRANGEMENT", "arrangement", None, message, {"arrangement": None})


def _drive(values: Values) -> UnevenDrive:
    """Return the law by which the input turns the carrier, or raise `Unfit`."""
    angles, uneven = values["carrier_angles"], values["unevenness"]
    if not angles:
        return UnevenDrive((-1j * uneven,) if uneven else ())
    if uneven:
        message = "The carrier's angles already say how uneven it is."
        raise Unfit("TWO_DRIVES", "unevenness", None, message, {"unevenness": None})
    drive = UnevenDrive.through(np.radians(angles).tolist())
    if (
        angles[0]
        or drive(np.linspace(0, math.tau, _SAMPLES_PER_STEP * len(angles))).rate.min() <= 0
    ):
        message = "The angles must start at 0, and a smooth curve through them must keep rising."
        raise Unfit("CARRIER_REVERSES", "carrier_angles", None, message, {"carrier_angles": None})
    return drive


def _planet(values: Values, *, fixed: int, planet: int) -> Planet:
    """Return the planet, with no arm yet. `fixed` and `planet` are the teeth if none are given."""
    arrangement = values["arrangement"]
    if arrangement == "peri":
        fixed, planet = sorted((fixed, planet))
    fixed, planet = values.get("fixed_teeth") or fixed, values.get("planet_teeth") or planet
    if {"hypo": fixed <= planet, "peri": planet <= fixed}.get(arrangement):
        key = "fixed_teeth" if arrangement == "hypo" else "planet_teeth"
        message = "A ring needs more teeth than the wheel inside it."
        least = max(fixed, planet) + 1
        swapped = {"fixed_teeth": planet, "planet_teeth": fixed}
        raise Unfit("RING_TOO_SMALL", key, least, message, {key: least}, swapped)
    return Planet(values["carrier_length"], 0j, arrangement, fixed, planet)


def _general(values: Values) -> PathStudy:
    planet = _planet(values, fixed=5, planet=2)
    arm = values["arm_length"]
    if arm is None:  # the length that gives cusps, or half the carrier if the planet does not turn
        arm = planet.carrier / float(abs(planet.spin) or 2)
    arm = cmath.rect(arm, math.radians(values["arm_angle"]))
    return PathStudy(dataclasses.replace(planet, arm=arm, drive=_drive(values)), "tracing point")


def _splicer(values: Values) -> PathStudy:
    """Work out a tape splicer.

    A planet in a ring of twice its size moves each point of its pitch circle along a straight line.
    A drum at such a point runs to and fro between two stations.
    """
    carrier, radius = values["carrier_length"], values["drum_diameter"] / 2
    planet = Planet(carrier, complex(carrier, radius), "hypo", fixed_teeth=2, planet_teeth=1)
    ends, arm = np.array([0, math.pi]), abs(planet.arm)
    drums = 2 * carrier * np.cos(ends)[:, None] + radius * cis(np.linspace(0, math.tau, 73))
    return PathStudy(
        planet,
        "adhesive strip",
        {
            "stroke": Quantity(4 * carrier, "mm"),
            "station_x": Quantity(2 * carrier, "mm"),
            "station_y": Quantity(radius, "mm"),
            "station_speed": Quantity(radius, "mm/rad"),
            "half_major_axis": Quantity(carrier + arm, "mm"),
            "half_minor_axis": Quantity(arm - carrier, "mm"),
            "ellipse_angle": Quantity(math.degrees(cmath.phase(planet.arm) / 2), "deg"),
        },
        tables={"stations": states("Stations", planet, ends)},
        drawing=[
            series("drum", with_breaks(drums), "thin", 2),
            series("stations", planet.point(ends), "dots", 3),
        ],
        notes=["The stations are taken to be the two ends of the drum's stroke."],
    )


def _feeder(values: Values) -> PathStudy:
    """Work out a feeder, whose gripper follows a deltoid and stops in each of its three cusps."""
    radius = values["station_spacing"] / _DELTOID_SIDE
    figures = {
        "station_spacing": Quantity(values["station_spacing"], "mm"),
        "planet_pitch_diameter": Quantity(2 * radius, "mm"),
        "stop_acceleration": Quantity(6 * radius, "mm/rad\u00b2"),
        "gripper_angle": Quantity(-240.0, "deg"),
    }
    notes = ["Pick-up and delivery are taken to be two neighbouring stops."]
    return PathStudy(
        Planet(2 * radius, radius + 0j, "hypo", fixed_teeth=3, planet_teeth=1),
        "gripper",
        figures,
        notes=notes,
    )


def _paper_cutter(values: Values) -> PathStudy:
    """Work out a paper cutter, whose knife stops in each cusp of its path."""
    require_arrangement(values, "idler", "epi")
    planet = _planet(values, fixed=9, planet=2)
    arm = planet.carrier / -float(planet.spin) + 0j
    planet = dataclasses.replace(planet, arm=arm, drive=_drive(values))
    figures = {"stop_radius": Quantity(abs(planet.carrier + arm), "mm")}
    note = "Any linkage that turns the carrier unevenly is stated by its law, and is not built."
    return PathStudy(planet, "knife", figures, notes=[note])


def _riveting(values: Values) -> PathStudy:
    """Work out a radial riveter, whose die follows a rosette through the rivet's centre."""
    planet = _planet(values, fixed=11, planet=5)
    planet = dataclasses.replace(planet, arm=planet.carrier + 0j)
    figures = {
        "petals": Quantity(planet.symmetry),
        "petal_length": Quantity(2 * planet.carrier, "mm"),
        "centre_speed": Quantity(planet.carrier * float(abs(1 - planet.spin)), "mm/rad"),
        "tip_speed": Quantity(planet.carrier * float(abs(1 + planet.spin)), "mm/rad"),
        "die_angle": Quantity(
            math.degrees(math.atan(2 * planet.carrier / values["die_length"])), "deg"
        ),
    }
    tables = {
        "tips": states("Tips of the petals", planet, planet.phases(0.0)),
        "crossings": states("Passes through the centre", planet, planet.phases(math.pi)),
    }
    return PathStudy(planet, "die's axis", figures, tables)


_TEETH: Values = {"arrangement": "hypo", "fixed_teeth": None, "planet_teeth": None}

GENERAL = Application(
    "Path of a point on a planet",
    _general,
    {"carrier_length": 30.0, "arm_length": None, "arm_angle": 0.0, **_TEETH, **_STEADY},
)
TAPE_SPLICER = Application(
    "Tape splicer", _splicer, {"carrier_length": 50.0, "drum_diameter": 60.0}
)
FEEDER = Application("Workpiece feeder", _feeder, {"station_spacing": 20 * _DELTOID_SIDE})
PAPER_CUTTER = Application(
    "Paper cutter", _paper_cutter, {"carrier_length": 70.0, "arrangement": "idler", **_STEADY}
)
RIVETING = Application(
    "Radial riveting", _riveting, {"carrier_length": 2.0, "die_length": 100.0, **_TEETH}
)
