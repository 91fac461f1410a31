"""The applications whose planet is driven by a chain: pick-up tines and the drafting table."""

import cmath
import math

import numpy as np

from cadgears.core.findings import Unfit, above, below
from cadgears.core.results import Panel, PlanePath, Quantity, Series
from cadgears.families.common.plotting import series
from cadgears.families.paths.motion import EllipticChain, Planet, pieces
from cadgears.families.paths.study import Application, PathStudy, Values, table, with_breaks
from cadgears.geometry.numeric import cis

_FLATTEST = 4
"""The greatest ratio of an elliptic wheel's axes."""
_SAFE_AXES = 2 / 3
"""The minor axis that a fix offers, as a share of the major axis."""
_SAMPLES = 1441
"""The number of angles at which the motion is worked out."""
_TINES_DRAWN = 24
"""Positions of a tine in the plot."""
_BOARDS_DRAWN = 11
"""Positions of the board in the plot and the table."""


def _tines(values: Values) -> PathStudy:
    """Work out pick-up tines, which rock as they go round since their wheels are elliptic."""
    carrier, length = values["carrier_length"], values["arm_length"]
    major, minor = values["wheel_major_axis"] / 2, values["wheel_minor_axis"] / 2
    if not major / _FLATTEST <= minor <= major:
        message = f"The minor axis must be from 1/{_FLATTEST} of the major axis to all of it."
        remedy = {"wheel_minor_axis": below(_SAFE_AXES * 2 * major)}
        limit = 2 * major / (1 if minor > major else _FLATTEST)
        raise Unfit("NO_ELLIPSE", "wheel_minor_axis", limit, message, remedy)
    if carrier <= 2 * major:
        message = "The elliptic wheels hit each other."
        remedy = {"carrier_length": above(2 * major)}
        raise Unfit("WHEELS_COLLIDE", "carrier_length", 2 * major, message, remedy)
    if not 0 < length < 2 * carrier:
        message = "A tine needs a length, and must not reach the other row's axis."
        limit = 2 * carrier if length else 0.0
        raise Unfit("TINES_COLLIDE", "arm_length", limit, message, {"arm_length": below(carrier)})
    chain = EllipticChain(major, minor, math.radians(values["wheel_angle"]))
    arm = cmath.rect(length, math.radians(values["arm_angle"]))
    planet = Planet(carrier, arm, "chain", fixed_teeth=1, planet_teeth=1, chain=chain)
    q = np.linspace(0, math.tau, _SAMPLES)
    shown = np.arange(_TINES_DRAWN) * math.tau / _TINES_DRAWN
    rock = np.degrees(chain(q).angle)
    tines = np.stack([carrier * cis(shown), planet.point(shown)], axis=1)
    # The rows turn alike, so their tines are parallel, and nearest when they lie in one line.
    return PathStudy(
        planet,
        "tine's tip",
        {
            "least_rock_angle": Quantity(rock.min(), "deg"),
            "greatest_rock_angle": Quantity(rock.max(), "deg"),
            "row_gap": Quantity(2 * carrier - length, "mm"),
        },
        drawing=[series("tines", with_breaks(tines), "thin", 2)],
        detail=Panel(
            "carrier angle, deg",
            "tine's turn, deg",
            [Series("", np.degrees(q), rock)],
            x_in_degrees=True,
        ),
        notes=[
            "The chain's taut span is taken to stay parallel to the carrier, which is true for "
            "a carrier much longer than the wheels. A real chain also needs a tensioner."
        ],
    )


def _drafting_table(values: Values) -> PathStudy:
    """Work out a drafting table.

    The board lies along the planet's X axis, with its front edge on +X.
    """
    carrier, first, last = (values[k] for k in ("carrier_length", "least_angle", "greatest_angle"))
    if first >= last:
        message = "The arm has no range to move through."
        remedy = {"least_angle": last, "greatest_angle": first}
        raise Unfit("NO_RANGE", "greatest_angle", first, message, remedy)
    arm = cmath.rect(values["arm_length"], math.radians(values["arm_angle"]))
    edges = {
        name: Planet(
            carrier, side * values[f"board_{name}"] + 0j, "chain", fixed_teeth=2, planet_teeth=1
        )
        for name, side in (("front", 1), ("back", -1))
    }
    ends = math.radians(first), math.radians(last)
    q, shown = np.linspace(*ends, _SAMPLES), np.linspace(*ends, _BOARDS_DRAWN)
    swept = np.array([edge.point(q) for edge in edges.values()])
    boards = np.array([edge.point(shown) for edge in edges.values()])
    figures = {
        "half_major_axis": Quantity(carrier + abs(arm), "mm"),
        "half_minor_axis": Quantity(abs(carrier - abs(arm)), "mm"),
        "swept_width": Quantity(np.ptp(swept.real), "mm"),
        "swept_height": Quantity(np.ptp(swept.imag), "mm"),
    }
    poses = {"angle": ("deg", np.degrees(shown)), "tilt": ("deg", -np.degrees(shown))}
    poses |= {
        "pivot_x": ("mm", carrier * np.cos(shown)),
        "pivot_y": ("mm", carrier * np.sin(shown)),
    }
    for name, whole, row in zip(edges, swept, boards, strict=True):
        figures |= {
            f"least_{name}_height": Quantity(whole.imag.min(), "mm"),
            f"greatest_{name}_height": Quantity(whole.imag.max(), "mm"),
        }
        poses |= {f"{name}_x": ("mm", row.real), f"{name}_y": ("mm", row.imag)}
    return PathStudy(
        Planet(carrier, arm, "chain", fixed_teeth=2, planet_teeth=1),
        "point of the board",
        figures,
        tables={"poses": table("The board", poses)},
        paths=[
            PlanePath(
                f"{name}_edge", f"The board's {name} edge", pieces(edge.point, *ends, count=4)
            )
            for name, edge in edges.items()
        ],
        drawing=[
            series("board", with_breaks(boards.T), "thin", 2),
            series("its edges", with_breaks(swept), "line", 1),
        ],
        notes=["The board is level at angle 0. Heights are from the arm's pivot."],
    )


TINES = Application(
    "Pick-up tines on elliptic wheels",
    _tines,
    {
        "carrier_length": 200.0,
        "arm_length": 150.0,
        "arm_angle": -90.0,
        "wheel_major_axis": 120.0,
        "wheel_minor_axis": 80.0,
        "wheel_angle": 90.0,
    },
)
DRAFTING_TABLE = Application(
    "Drafting table",
    _drafting_table,
    {
        "carrier_length": 400.0,
        "arm_length": 100.0,
        "arm_angle": 0.0,
        "board_front": 600.0,
        "board_back": 200.0,
        "least_angle": 0.0,
        "greatest_angle": 75.0,
    },
)
