"""Picks the lobed outline from among a file's curves."""

import math

import numpy as np

from cadgears.core.findings import DesignError
from cadgears.geometry.numeric import Points
from cadgears.spares.flank_fit import FlankFit
from cadgears.spares.recognise import FEWEST_POINTS, no_cycloid, recognise
from cadgears.spares.traces import Traces, circle_through, extent, widest_gap

_MOST_TRIED = 6
"""How many of a file's curves are tried as the outline, the largest first."""
_NOTABLE_FORM = 0.005
"""mm; an error of form over this earns a note."""
_TRUE_CIRCLE = 1e-4
"""A curve this near to a circle, as a share of its size, is not worth trying."""
_ENOUGH_SEEN = 0.75 * math.tau
"""Radians; an outline that covers less of the disc earns a note. A judgement."""


def outline_in(traces: Traces, profile: str | None) -> tuple[Points, FlankFit, list[str]]:
    """Return the curve that is most surely a cycloid, its fit, and notes on that choice."""
    curves = sorted(traces.curves, key=extent, reverse=True)
    ample = [curve for curve in curves if len(curve) >= FEWEST_POINTS]
    if not ample:
        raise no_cycloid(f"no curve in it has the {FEWEST_POINTS} points that lobes would need.")
    # Fit the largest curves that are not circles, and keep the best fit for its size.
    shaped = [c for c in ample if circle_through(c).scatter > _TRUE_CIRCLE * extent(c)]
    found: list[tuple[Points, list[FlankFit]]] = []
    refusals = []
    for curve in shaped[:_MOST_TRIED] or ample[:1]:
        if any(_is_hole_in(fits[0], curve) for _, fits in found):
            continue
        sides = {"epi": [1], "hypo": [-1]}.get(profile or "") or _likely_sides(curve, curves)
        try:
            found.append((curve, recognise(curve, sides)))
        except DesignError as error:
            refusals.append((circle_through(curve).is_round, error))
    if not found:
        raise min(refusals, key=lambda each: each[0])[1]
    curve, (fit, *rivals) = min(found, key=lambda each: _relative_error(each[1][0]))
    notes = []
    if len(found) > 1:
        notes.append(f"{len(found)} curves are near a cycloid; the nearest is taken.")
    if fit.form_error > _NOTABLE_FORM:
        notes.append(
            f"{fit.form_error:.3f} mm RMS of the deviation comes again on every lobe, so it is "
            "no noise. It may be wear, coarse facets, or a flank that is only near a cycloid, "
            "as a pin wheel's is."
        )
    if any(rival.flank.side != fit.flank.side for rival in rivals):
        other = "the inside of a hypo ring" if fit.flank.side > 0 else "an epi disc"
        notes.append(f"The outline would do as well for {other}. If that is so, give profile.")
    if (seen := math.tau - widest_gap(fit.flank.own(fit.points))) < _ENOUGH_SEEN:
        note = f"The outline covers only {math.degrees(seen):.3g} degrees of the disc"
        centre = f"({fit.flank.x:.5g}, {fit.flank.y:.5g})"
        notes.append(note + ("." if "x" in fit.free else f"; its centre is taken to be {centre}."))
    return curve, fit, notes


def _relative_error(fit: FlankFit) -> float:
    """Return a fit's error over its eccentricity, so that discs of any size compare."""
    return (fit.rms + fit.allowance) / fit.flank.eccentricity


def _likely_sides(curve: Points, curves: list[Points]) -> list[int]:
    """Return +1 for a disc's outside and -1 for a ring's inside, the likelier first.

    An empty curve within another is more likely the inside of a ring than a disc.
    """
    rim = circle_through(curve)
    spokes = [other - rim.centre for other in curves if other is not curve]
    holds = any(np.abs(each).max() < rim.radius for each in spokes)
    held = any(np.abs(each).min() > rim.radius and widest_gap(each) < math.pi for each in spokes)
    return [-1, 1] if held and not holds else [1, -1]


def _is_hole_in(fit: FlankFit, curve: Points) -> bool:
    """Whether a curve lies wholly within the roots of a fitted disc."""
    flank = fit.flank
    root = flank.radius - flank.eccentricity - flank.pin_radius
    return flank.side > 0 and bool(np.abs(flank.own(curve)).max() < root)
