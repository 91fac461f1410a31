"""The results of an application, and the figures, tables and plots that all of them share."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cadgears.core.findings import Unfit
from cadgears.core.parts import Part
from cadgears.core.results import (
    Analysis,
    Figure,
    Panel,
    PlanePath,
    Plot,
    Quantity,
    Series,
    Table,
)
from cadgears.families.common.plotting import series
from cadgears.families.paths.motion import Planet
from cadgears.geometry.numeric import Floats

Values = Mapping[str, Any]
"""The keys that an application reads, each with the design's value or else its default."""

_UNITS = {
    "angle": "deg",
    "carrier_angle": "deg",
    "planet_angle": "deg",
    "x": "mm",
    "y": "mm",
    "speed": "mm/rad",
    "acceleration": "mm/rad\u00b2",
    "curvature": "1/mm",
}
_SAMPLES_PER_TURN = 1440
"""Half the number of samples for the figures, in each turn of the carrier or of a faster planet."""
_MOST_SAMPLES = 40000
"""Half the greatest number of samples in a whole cycle, so that `check` stays quick."""
_ROWS_PER_TURN = 24
"""The rows of the motion table in each turn of the input: one for each 15 degrees."""
_MOST_ROWS = 120
_POINTS_PER_TURN = 360
"""The points of a plot for each turn of the carrier, or each `_PLANET_TURNS` of a faster planet."""
_PLANET_TURNS = 4
_MOST_POINTS = 12000
_HEADROOM = 1.1
"""The upper limit of a plot, as a multiple of its highest value."""


@dataclass(frozen=True, eq=False)
class PathStudy:
    """All that an application works out about the path of one `point` on its planet.

    `drawing` goes with the path in the plot, and a `detail` gets a panel of its own. `product` is
    a part that the machine makes.
    """

    planet: Planet
    point: str
    figures: Mapping[str, Quantity] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    paths: Sequence[PlanePath] = ()
    drawing: Sequence[Series] = ()
    detail: Panel | None = None
    notes: Sequence[str] = ()
    product: Part | None = None
    warnings: Sequence[Unfit] = ()

    @cached_property
    def cycle(self) -> dict[str, Floats]:
        """The state at even steps through one closed path, with a sample on each cusp."""
        planet = self.planet
        fastest = planet.turns * max(1, math.ceil(abs(planet.spin)))
        half = min(_SAMPLES_PER_TURN * fastest, _MOST_SAMPLES)
        count = planet.symmetry * 2 * math.ceil(half / planet.symmetry)
        first = float(planet.phases(0.0)[0]) if not (planet.drive.waves or planet.chain) else 0.0
        return planet.sampled(first + np.linspace(0, math.tau * planet.turns, count + 1))


@dataclass(frozen=True)
class Application:
    """A preset machine. `defaults` holds the keys that it reads; `None` is worked out."""

    title: str
    study: Callable[[Values], PathStudy]
    defaults: Values


def with_breaks(rows: ArrayLike) -> ArrayLike:
    """Return rows of points as one line with a break after each."""
    return np.pad(np.asarray(rows, dtype=complex), ((0, 0), (0, 1)), constant_values=np.nan)


def table(title: str, columns: Mapping[str, tuple[str, ArrayLike]]) -> Table:
    """Return a table from its columns.

    `columns` gives each one's unit and values. What is not a number is left empty.
    """
    values = np.array([np.asarray(column, dtype=float) for _, column in columns.values()]).T
    rows = [
        [round(x, 9) + 0.0 if math.isfinite(x) else None for x in row] for row in values.tolist()
    ]
    return Table(title, {name: unit for name, (unit, _) in columns.items()}, rows)


def states(title: str, planet: Planet, angles: Floats) -> Table:
    """Return a table of the point's position, speed and so on at these angles of the input."""
    return table(title, {key: (_UNITS[key], each) for key, each in planet.sampled(angles).items()})


def figures(study: PathStudy) -> dict[str, Quantity]:
    """Return the sizes, speeds and other figures of the path, and the application's own."""
    planet, cycle = study.planet, study.cycle
    points, speed = cycle["x"] + 1j * cycle["y"], cycle["speed"]
    step = math.tau * planet.turns / (len(speed) - 1)
    # Simpson's rule: the samples have the cusps among them.
    length = step * (2 * speed[:-1].sum() + 2 * speed[1::2].sum()) / 3
    found = {
        "carrier_length": Quantity(planet.carrier, "mm"),
        "arm_length": Quantity(abs(planet.arm), "mm"),
        "planet_turns": Quantity(float(planet.spin)),
        "closing_turns": Quantity(planet.turns),
        "symmetry": Quantity(planet.symmetry),
        "stops": Quantity(len(planet.stops)),
        "least_radius": Quantity(np.abs(points).min(), "mm"),
        "greatest_radius": Quantity(np.abs(points).max(), "mm"),
        "path_width": Quantity(float(np.ptp(cycle["x"])), "mm"),
        "path_height": Quantity(float(np.ptp(cycle["y"])), "mm"),
        "path_length": Quantity(length, "mm"),
        "least_speed": Quantity(0.0 if len(planet.stops) else speed.min(), "mm/rad"),
        "peak_speed": Quantity(speed.max(), "mm/rad"),
        "peak_acceleration": Quantity(cycle["acceleration"].max(), "mm/rad\u00b2"),
    }
    # With a constant gear ratio, the radii and the area have closed forms.
    if not planet.chain:
        arm = abs(planet.arm)
        found |= {
            "least_radius": Quantity(abs(planet.carrier - arm), "mm"),
            "greatest_radius": Quantity(planet.carrier + arm, "mm"),
        }
        area = math.pi * planet.turns * (planet.carrier**2 + float(planet.spin) * arm**2)
        found["enclosed_area"] = Quantity(abs(area), "mm2")
    found |= study.figures
    return {
        key: x if isinstance(x.value, int) else Quantity(round(float(x.value), 10), x.unit)
        for key, x in found.items()
    }


def analysis(study: PathStudy, rpm: float | None) -> Analysis:
    """Return the tables of the motion and, given the input's `rpm`, its rates in time."""
    planet, found = study.planet, {}
    steps = min(_ROWS_PER_TURN * planet.turns, _MOST_ROWS)
    angles = np.linspace(0, math.tau * planet.turns, steps + 1)
    tables = {"motion": states("One cycle", planet, angles)}
    if len(planet.stops):
        tables["stops"] = states("Stops", planet, planet.drive.input_at(planet.stops))
    notes = [*study.notes]
    if rpm:
        rate = rpm * math.tau / 60
        model, cycle = "at the input's speed", study.cycle
        found = {
            "cycle_time": Figure(60 * planet.turns / rpm, "s", model),
            "top_speed": Figure(float(cycle["speed"].max()) * rate / 1e3, "m/s", model),
            "top_acceleration": Figure(
                float(cycle["acceleration"].max()) * rate**2 / 1e3, "m/s\u00b2", model
            ),
        }
    else:
        notes.append("Rates are per radian of the input; give duty.speed for them in time.")
    return Analysis(found, tables | dict(study.tables), notes)


def plots(study: PathStudy, title: str) -> Iterator[Plot]:
    planet = study.planet
    fastest = planet.turns * max(1, math.ceil(abs(planet.spin) / _PLANET_TURNS))
    count = min(_POINTS_PER_TURN * fastest, _MOST_POINTS)
    cycle = planet.sampled(np.linspace(0, math.tau * planet.turns, count + 1))
    lines = [series(study.point, cycle["x"] + 1j * cycle["y"]), *study.drawing]
    lines.append(
        series("carrier and arm", [0, planet.carrier, complex(planet.point(0))], "dashed", 5)
    )
    if len(planet.stops):
        lines.append(series("stops", planet.point(planet.stops), "dots", 3))
    panels = [Panel("x, mm", "y, mm", lines, drawing=True), *filter(None, [study.detail])]
    yield Plot("path", title, panels, len(panels))
    rates = [
        Panel(
            "input angle, deg",
            f"{key}, {_UNITS[key]}",
            [Series("", cycle["angle"], cycle[key])],
            y_range=(0, _HEADROOM * float(cycle[key].max())),
            x_in_degrees=True,
        )
        for key in ("speed", "acceleration")
    ]
    yield Plot("speed", f"Speed and acceleration of the {study.point}", rates)
