"""What a family works out besides its parts, as plain data: analyses, plots, paths and forces."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from cadgears.geometry.numeric import Floats
from cadgears.geometry.outline import Segment

Style = Literal["line", "thin", "dashed", "dots", "area"]


@dataclass(frozen=True)
class Quantity:
    """A size or other figure that follows from the parameters. A count or a share has no unit."""

    value: float
    unit: str = ""


@dataclass(frozen=True)
class Figure:
    """One result of an analysis.

    `model` says in a few words where the value comes from.

    A stress has the `share` that it takes of what is allowed; over 1 is an overload.
    """

    value: float | str | None
    unit: str
    model: str
    share: float | None = None


@dataclass(frozen=True)
class Table:
    """A table of an analysis.

    `units` names the columns, in order. Rows of stresses have `shares`, as a `Figure` has.
    """

    title: str
    units: Mapping[str, str]
    rows: Sequence[Sequence[Any]]
    shares: Sequence[float] = ()


@dataclass(frozen=True)
class Margin:
    """How near one `load` of a duty comes to the `limit` at which `part` gives way.

    `value` and `limit` both count from `zero`, which for heat is the air's temperature. The
    "outside" load is the tilting moment and the radial and axial forces together, as a multiple of
    the duty's.
    """

    load: Literal["torque", "peak", "outside", "heat"]
    value: float
    limit: float
    part: str
    zero: float = 0.0

    @property
    def share(self) -> float:
        """The share of the limit that is used; over 1 is an overload."""
        room = self.limit - self.zero
        return (self.value - self.zero) / room if room > 0 else math.inf


@dataclass(frozen=True)
class Capacity:
    """The torque ratings of a gearbox, and a margin for each load of its duty.

    `rated` is the steady torque in N m, at `speed` rpm for `life` hours, and `part` is what limits
    it. `momentary` is the torque for a rare stop. `longest_share` is the share of the time for
    which the gearbox may run; it is set only if it would overheat and no margin covers heat.
    """

    rated: float
    momentary: float
    part: str
    speed: float
    life: float
    margins: Sequence[Margin]
    longest_share: float | None = None


@dataclass(frozen=True)
class Analysis:
    """What a design does under its duty: figures, tables and notes."""

    figures: Mapping[str, Figure] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    notes: Sequence[str] = ()
    capacity: Capacity | None = None

    @property
    def worst_share(self) -> float | None:
        """The greatest share of an allowed stress; None where strength is not judged."""
        shares = [figure.share for figure in self.figures.values() if figure.share is not None]
        shares += [share for table in self.tables.values() for share in table.shares]
        return max(shares, default=None)

    def as_dict(self) -> dict[str, Any]:
        """Return the form that `Design.analyse` and report.json give."""
        return {
            **{key: figure.value for key, figure in self.figures.items()},
            **{
                key: [dict(zip(table.units, row, strict=True)) for row in table.rows]
                for key, table in self.tables.items()
            },
            "units": {key: figure.unit for key, figure in self.figures.items()},
            "models": {key: figure.model for key, figure in self.figures.items()},
            "notes": list(self.notes),
        }


@dataclass(frozen=True, eq=False)
class Series:
    """One line, or one set of points, in a plot.

    A NaN breaks the line. Series with one `colour` index match; an empty label has no legend.
    """

    label: str
    x: Floats
    y: Floats
    style: Style = "line"
    colour: int = 0


@dataclass(frozen=True)
class Panel:
    """One pair of axes in a plot.

    A `drawing` has one scale on both axes. `marks` label values of x, and `rows` label values of y
    in place of a scale. Each of the `arrows` is a (start, end) pair.
    """

    x_label: str
    y_label: str
    series: Sequence[Series]
    title: str = ""
    drawing: bool = False
    marks: Mapping[str, float] = field(default_factory=dict)
    arrows: Sequence[tuple[complex, complex]] = ()
    y_range: tuple[float, float] | None = None
    rows: Mapping[str, float] = field(default_factory=dict)
    log_x: bool = False
    """Whether x has a logarithmic scale."""
    x_in_degrees: bool = False
    """Whether x is an angle, with ticks at multiples of 15 or 90 degrees."""


@dataclass(frozen=True)
class Plot:
    """A titled picture of one or more panels.

    `name` can be used as a file name. The panels are laid out `columns` to a row.
    """

    name: str
    title: str
    panels: Sequence[Panel]
    columns: int = 1


@dataclass(frozen=True)
class PlanePath:
    """A plane curve that is not a part's edge: a tool path, a development, the path of a point.

    `name` can be used as a file name. The segments join end to end, and may close.
    """

    name: str
    description: str
    segments: Sequence[Segment]


@dataclass(frozen=True)
class Force:
    """A force on the leaf named `on`, seen along Z in the fixed frame, in mm and N.

    One on a ball also has the height `z` at which it acts, and a part `axial` along Z.
    """

    on: str
    at: complex
    vector: complex
    z: float = 0.0
    axial: float = 0.0
