"""`identify`: reads an outline, finds the disc in it, and says how well that fits."""

from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ValidationError

from cadgears.core.fields import LONGEST, MILLIMETRES, AnyCase, Length, length, quantity
from cadgears.core.findings import DesignError, errors, refusal
from cadgears.core.results import Plot
from cadgears.design.keys import STRICT
from cadgears.design.validation import explain
from cadgears.families.disc import CycloidalDisc
from cadgears.families.disc.outline_fit import OutlineFit
from cadgears.geometry.numeric import Points
from cadgears.geometry.outline import circle, pattern
from cadgears.spares.choosing import outline_in
from cadgears.spares.flank_fit import FlankFit, TrialFlank
from cadgears.spares.holes import FINEST_SIZE, holes_in
from cadgears.spares.numbers import numbers_of, roundest
from cadgears.spares.plot import fit_plot
from cadgears.spares.reading import read_traces
from cadgears.spares.traces import circle_through

_SMALLEST = 10.0
"""mm; a disc that is smaller than this across was probably saved in another unit."""
_MOST_MEASURED = 20_000
"""The most points whose deviation is measured."""
_MOST_PLOTTED = 2000
"""The most points whose deviation is plotted."""
_DIAMETER_OVER_THICKNESS = 10
"""Gives the thickness that stands in where the file has none. A rule of thumb."""
_CENTRED = 0.01
"""A ring's outside is centred if it is off by less than this share of the lobes' radius."""
_AT_CENTRE = 1e-6
"""mm; a point this near the centre is the corner of a sector, and no part of the flank."""


class _Given(BaseModel):
    """The arguments of `identify` that say what the user already knows of the disc."""

    model_config = STRICT

    pin_diameter: Length | None = length("", None, ge=0.1)
    pin_circle_diameter: Length | None = length("", None, ge=1)
    thickness: Length | None = length("", None, ge=0.1, le=500)
    profile: Annotated[Literal["epi", "hypo"], AnyCase] | None = quantity("", "", None)
    units: Annotated[Literal["mm", "cm", "m", "um", "in"], AnyCase] | None = quantity("", "", None)


def identify(
    path: str | PathLike[str],
    *,
    pin_diameter: float | str | None = None,
    pin_circle_diameter: float | str | None = None,
    thickness: float | str | None = None,
    profile: str | None = None,
    units: str | None = None,
) -> CycloidalDisc:
    """Return the disc whose outline is in a DXF, STL or CSV file, with its bore and holes.

    Give the pin or its circle if you know them: an outline alone cannot tell them from clearance.
    `profile` is "epi" or "hypo", and `units` are the file's: "mm", "cm", "m", "um" or "in".
    The result's `outline_fit` says how well it fits.
    Raises `DesignError` if the file holds no cycloid, and `OSError` if it will not open.
    """
    values: dict[str, Any] = {
        "pin_diameter": pin_diameter,
        "pin_circle_diameter": pin_circle_diameter,
        "thickness": thickness,
        "profile": profile,
        "units": units,
    }
    try:
        given = _Given(**values)
    except ValidationError as error:
        raise DesignError(explain(error, _Given)) from None
    traces = read_traces(Path(path), MILLIMETRES[given.units] if given.units else None)
    outline, best, notes = outline_in(traces, given.profile)
    size = 2 * float(np.abs(best.flank.own(best.points)).max())
    if size > LONGEST / 2 or (size < _SMALLEST and not given.units):
        message = f"Read in units of {traces.unit:g} mm, the disc is {size:.3g} mm across."
        fix = 'Give the units of the file, such as "in", "cm" or "m"; or "mm" if that is right.'
        raise refusal("UNLIKELY_SIZE", "units", given.units, message, fix)
    numbers = numbers_of(best, given.pin_diameter, given.pin_circle_diameter)
    flank, keys = numbers.fit.flank, dict(numbers.keys)
    notes = [*numbers.notes, *traces.notes, *notes]

    # The file's other curves give a disc's bore and holes, or a hypo ring's outside.
    reach = float(np.abs(flank.own(best.points)).max())
    others = [flank.own(curve) for curve in traces.curves if curve is not outline]
    inner = [c for c in others if flank.side > 0 and len(c) > 2 and np.abs(c).max() < reach]
    holes, left_out = holes_in(inner, flank.lobes)
    if flank.side < 0:
        holes |= _ring_keys(others, reach)
    keys["thickness"] = given.thickness or (
        traces.thickness and roundest(traces.thickness, FINEST_SIZE)
    )
    if not keys["thickness"]:
        keys["thickness"] = max(round(size / _DIAMETER_OVER_THICKNESS), 1)
        notes.append(f"The file has no thickness; {keys['thickness']} mm stands in. Give your own.")
    disc = CycloidalDisc(**keys | holes)
    if faults := errors(disc.check()):
        notes.append(f"As it stands the design cannot be built. {faults[0]}")

    points = _measured_points(outline, best, flank)
    proud = flank.distances(points)[0]
    disc._origin.fit = OutlineFit(
        points=len(points),
        rms_deviation=float(np.sqrt(np.mean(proud**2))),
        worst_deviation=float(np.abs(proud).max()),
        uncertainty={key: float(f"{doubt:.2g}") for key, doubt in numbers.uncertainty.items()},
        notes=(*notes, *left_out),
        _picture=_plot(Path(path).name, disc, flank, points[:_MOST_PLOTTED], inner),
    )
    return disc


def _ring_keys(curves: list[Points], reach: float) -> dict[str, float]:
    """Return a hypo ring's diameter, if a centred circle lies beyond the `reach` of its lobes."""
    keys = {}
    for rim in (circle_through(curve) for curve in curves if np.abs(curve).min() > reach):
        if rim.is_round and abs(rim.centre) < _CENTRED * reach:
            keys["ring_diameter"] = roundest(2 * rim.radius, max(2 * rim.doubt, FINEST_SIZE))
    return keys


def _measured_points(outline: Points, best: FlankFit, flank: TrialFlank) -> Points:
    """Return the points of the outline whose deviation is reported, in a seeded random order."""
    points = np.random.default_rng(0).permutation(outline)[:_MOST_MEASURED]
    if "x" in best.free:
        return points
    return points[np.abs(flank.own(points)) > _AT_CENTRE]


def _plot(
    name: str, disc: CycloidalDisc, flank: TrialFlank, points: Points, inner: list[Points]
) -> Plot:
    """Return the plot of the outline's `points`, and of the `inner` curves, on the design."""
    drawn = [disc._gear().outline]
    if disc.bore:
        drawn.append(circle(disc.bore))
    if disc.hole_diameter and disc.hole_circle_diameter:
        # The holes are drawn where the file has them, which may be whole lobes further round.
        drawn += [circle(disc.hole_diameter, at) for at in _hole_centres(disc, inner)]
    return fit_plot(
        name,
        drawn,
        points=flank.own(points),
        inner=np.concatenate([np.empty(0, complex), *inner]),
        phases=flank.phases(points),
        proud=flank.distances(points)[0],
    )


def _hole_centres(disc: CycloidalDisc, inner: list[Points]) -> tuple[complex, ...]:
    """Return the design's holes, turned by the whole lobes that bring them onto the file's."""
    found, lobes = np.array([curve.mean() for curve in inner]), disc._gear().lobes
    angles = np.radians(disc.hole_angle) + 2 * np.pi * np.arange(lobes) / lobes
    return min(
        (pattern(disc.holes, disc.hole_circle_diameter or 0, angle) for angle in angles),
        key=lambda centres: np.abs(np.array(centres)[:, None] - found).min(axis=1).sum(),
    )
