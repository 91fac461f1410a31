"""Decides whether a curve is a cycloidal flank, and of which kind."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from scipy.optimize import least_squares
from scipy.spatial import KDTree

from cadgears.core.findings import DesignError, refusal
from cadgears.geometry.numeric import Floats, Points, cis, columns
from cadgears.spares.flank_fit import PLACE, SHAPE, FlankFit, TrialFlank, fitted
from cadgears.spares.traces import circle_through, extent, widest_gap

FEWEST_POINTS = 30
"""A curve with fewer points is not tried as the outline."""
_MOST_LOBES = 401
_SEARCHED, _FITTED = 500, 4000
"""How many points serve to try each kind of flank, and to fit the best."""
_KINDS = ((1, False), (1, True), (2, False), (2, True))
"""The tooth difference and whether the tips are cut, the plainest first."""
_FINEST_FORM = 2e-5
"""A fit whose RMS is under this share of the radius ends the search."""
_WORST_FORM = 0.015
"""The most that a flank's error of form may be, as a share of the lobes' height."""
_MADE_TO, _MADE_TO_SHARE = 0.05, 0.0015
"""A second cap on the error of form: this many mm, or this share of the radius if that is more."""
_WORST_SCATTER = 0.12
"""The most that the RMS of all the distances may be, as a share of the lobes' height."""
_PER_LOBE = 6
"""The fewest points on each lobe that tell its shape."""
_MOSTLY = 0.9
"""The least share of the points that must remain once outliers are dropped."""
_RIVAL_RMS = 1.1
"""A flank whose error is within this factor of the best one's is fitted in full too. A
judgement."""
_SEARCHED_PER_LOBE = 10
"""A disc of many lobes is searched with at least this many points for each."""
_SEARCH_STEPS = 15
"""The steps of least squares with which each kind of flank is tried."""
_CENTRE_SHOWS_BELOW = 1.2 * math.pi
"""Radians; an outline that lacks more of the turn does not show where its centre is. Chosen."""
_MISSING_ARC = math.pi / 4
"""Radians; a wider gap between two points is a piece that the outline lacks. Chosen."""
_LEAST_OF_WAVE = 0.9 * math.pi
"""Radians of the lobes' wave that an outline must cover: nearly half a lobe."""
_LOWEST_LOBE = 1e-4
"""A wave in the radius that is lower than this share of it is no lobe."""
_ROOT_AND_TIP = (0.01, 0.99)
"""The quantiles of the points' radii that stand for root and tip, so that strays do not."""
_LOBE_HEIGHT_BETWEEN = (0.005, 0.995)
"""The quantiles of the points' radii that give the lobes' height, once outliers are dropped."""
_UNCUT_OVER_CUT = 1.3
"""A first guess at the height of whole lobes, over that of lobes whose tips are cut off."""
_USUAL_PIN = 0.8
"""A first guess at a pin's radius, as a share of the root's radius over the number of pins."""
_MOST_SHORTENING = 0.9
"""The largest first guess at the eccentricity, as a share of that which gives cusps."""
_MOST_CLEARANCE = 0.25
"""The most clearance that a fitted pin is taken to include, as a share of the eccentricity."""


def no_cycloid(message: str) -> DesignError:
    """Return the error for an outline that is no cycloidal disc, with the reason."""
    fix = "Give the outline of a cycloidal disc, or of the lobed ring of a hypo drive."
    return refusal("NOT_A_CYCLOID", "", None, f"This is no cycloidal disc: {message}", fix)


def recognise(points: Points, sides: Sequence[int]) -> list[FlankFit]:
    """Return the flanks that the points may lie on, or raise `DesignError` with the reason.

    `sides` are +1 for epi and -1 for hypo, the likelier first. The likeliest flank is returned
    first.
    """
    points, centres = _centres(np.random.default_rng(0).permutation(points)[:_FITTED])
    starts = [
        (start, free) for centre, free in centres for start in _first_guesses(points, centre, free)
    ]
    if not starts:
        rim = circle_through(points)
        if rim.is_round:
            raise no_cycloid(f"it is a circle of {2 * rim.radius:.4g} mm, with no lobes.")
        raise no_cycloid("it has no even lobes round a centre.")
    # Fit each kind of flank roughly, to a sample of the points.
    few = points[: max(_SEARCHED, _SEARCHED_PER_LOBE * starts[0][0].lobes)]
    tried: list[FlankFit] = []
    for difference, cut in _KINDS:
        for (rough, free), side in product(starts, sides):
            if start := _usual_flank(replace(rough, side=side, difference=difference), few, cut):
                tried.append(fitted(start, few, (*free, *["cut"] * cut), steps=_SEARCH_STEPS))
        tried = [fit for fit in tried if _has_room_for_pins(fit.flank)]
        if any(fit.rms < _FINEST_FORM * fit.flank.radius for fit in tried):
            break
    # The plainer kinds come first, and another must be clearly better to be believed.
    least = min((fit.rms for fit in tried), default=0.0)
    rivals = [fitted(f.flank, points, f.free) for f in tried if f.rms <= _RIVAL_RMS * least]
    rivals = [fit for fit in rivals if _has_room_for_pins(fit.flank)]
    if not rivals:
        raise no_cycloid("no ring of pins would leave this outline.")
    closest = min(rivals, key=lambda fit: fit.rms)
    first, *others = (fit for fit in rivals if fit.is_as_good_as(closest))
    best = first.without_outliers()
    _require_cycloid(best, points)
    return [best, *others]


def _centres(points: Points) -> tuple[Points, list[tuple[complex, tuple[str, ...]]]]:
    """Return the outline's points, and its possible centres with the unknowns to fit for each.

    A short piece of outline does not show its centre. That is then taken to be a lone point far
    from the rest, which is the corner of a sector, or else the origin.
    """
    apart = KDTree(columns(points)).query(columns(points), k=2)[0][:, 1]
    lone = int(apart.argmax())
    rest = np.delete(points, lone)
    held = ("angle", *SHAPE)
    if apart[lone] > extent(rest) / 2:
        return rest, [(complex(points[lone]), held)]
    centre = circle_through(points).centre
    found: list[tuple[complex, tuple[str, ...]]] = []
    if widest_gap(points - centre) < _CENTRE_SHOWS_BELOW:
        found.append((centre, (*PLACE, *SHAPE)))
    if widest_gap(points - centre) > math.pi / 2 and np.abs(points).min() > 0:
        found.append((0j, held))
    return points, found


def _fitted_wave(points: Points, centre: complex, lobes: int) -> tuple[Floats, Floats]:
    """Fit the radius with a sine wave of `lobes` and an offset of the centre.

    Return the coefficients and the residuals.
    """
    angles, radii = np.angle(points - centre), np.abs(points - centre)
    waves = [part(count * angles) for count in (lobes, 1) for part in (np.cos, np.sin)]
    terms = np.column_stack([np.ones(len(points)), *waves])
    if widest_gap(points - centre) > _CENTRE_SHOWS_BELOW:
        terms = terms[:, :3]
    factors = np.linalg.lstsq(terms, radii)[0]
    return factors, radii - terms @ factors


def _first_guesses(points: Points, centre: complex, free: tuple[str, ...]) -> Iterator[TrialFlank]:
    """Count the lobes, by the strongest wave in the radius; yield a rough disc for each count."""
    angles, radii = np.angle(points - centre), np.abs(points - centre)
    # Each point stands for the angle round it, so that crowded stretches do not count for more.
    order = np.argsort(angles)
    gaps = np.diff(angles[order], append=angles[order][0] + math.tau)
    span = math.tau - (gaps.max() if gaps.max() > _MISSING_ARC else 0)
    gaps[gaps > _MISSING_ARC] = 0
    weights = gaps + np.roll(gaps, 1)
    if not weights.any():
        return
    wobble = (radii[order] - np.average(radii[order], weights=weights)) * weights
    # With fewer than three points to a lobe, a wave of another count would fit them as well.
    most = int(min(_MOST_LOBES, len(points) * math.tau / max(span, 1e-9) / 3))
    powers = np.cumprod(np.broadcast_to(cis(angles[order]), (most, len(order))), axis=0)
    found = [2 + int(np.abs(powers[1:] @ wobble).argmax())]
    # A short piece may be half a lobe, so also count by the angle from its root to its tip.
    if "x" not in free:
        between = abs(np.angle(cis(angles[radii.argmax()] - angles[radii.argmin()])))
        found.insert(0, round(math.pi / max(float(between), 1e-9)))
    for lobes in dict.fromkeys(found):
        if not 2 <= lobes <= _MOST_LOBES or lobes * span < _LEAST_OF_WAVE:
            continue
        factors, left = _fitted_wave(points, centre, lobes)
        middle, height = factors[0], math.hypot(*factors[1:3])
        if height < max(left.std(), _LOWEST_LOBE * middle) or middle <= height:
            continue
        if len(points) < _PER_LOBE * lobes * span / math.tau:
            message = f"{len(points)} points are too few to tell the shape of {lobes} lobes."
            raise refusal("TOO_FEW_POINTS", "", None, message, f"Give {_PER_LOBE} to each lobe.")
        root = math.atan2(-factors[2], -factors[1]) / lobes
        yield TrialFlank(
            lobes=lobes,
            side=1,
            difference=1,
            x=centre.real,
            y=centre.imag,
            angle=root,
            radius=middle,
            eccentricity=height,
            pin_radius=0.0,
        )


def _usual_flank(rough: TrialFlank, points: Points, cut: bool) -> TrialFlank | None:
    """Return a flank of usual proportions with the points' roots and tips, if there can be one."""
    side, pins, difference = rough.side, rough.pins, rough.difference
    if min(pins, rough.lobes) < 2 * difference or pins < 3:
        return None
    low, high = np.quantile(np.abs(rough.own(points)), _ROOT_AND_TIP)
    root, tip = (low, high)[::side]
    arm = (high - low) / 2 * (_UNCUT_OVER_CUT if cut or difference > 1 else 1)
    pin = _USUAL_PIN * root / pins
    radius = root + side * (arm + pin)
    if radius <= pin:
        return None
    return replace(
        rough,
        angle=rough.angle + (side < 0) * math.pi / rough.lobes,
        radius=radius,
        eccentricity=min(arm, _MOST_SHORTENING * radius * difference / pins),
        pin_radius=pin,
        cut=tip if cut else 0.0,
    )


def _require_cycloid(fit: FlankFit, points: Points) -> None:
    """Raise `DesignError` if the points lie too far from the flank, or nearer to a sine wave."""
    flank = fit.flank
    height = float(np.ptp(np.quantile(np.abs(flank.own(fit.points)), _LOBE_HEIGHT_BETWEEN)))
    worst_form = min(_WORST_FORM * height, max(_MADE_TO, _MADE_TO_SHARE * flank.radius))
    strays = len(fit.points) < _MOSTLY * len(points)
    poor = strays or fit.form_error > worst_form or fit.rms > _WORST_SCATTER * height
    sine = _off_sine(fit)
    if sine**2 + fit.allowance**2 / 2 < fit.rms**2 and (not poor or sine < _WORST_FORM * height):
        raise no_cycloid(
            f"its {flank.lobes} lobes follow a sine wave to {sine:.2g} mm RMS, and the nearest "
            f"cycloid only to {fit.rms:.2g} mm."
        )
    if poor:
        off = FlankFit(flank, points, fit.free).rms
        raise no_cycloid(
            f"its {flank.lobes} teeth or lobes, {height:.3g} mm high, lie {off:.2g} mm RMS from "
            "the nearest cycloid. They may be involute, or too roughly measured."
        )


def _has_room_for_pins(flank: TrialFlank) -> bool:
    """Whether the flank's pins clear each other. Huge ones would leave almost any outline."""
    most_clearance = _MOST_CLEARANCE * flank.eccentricity
    return flank.pin_radius - most_clearance < flank.radius * math.sin(math.pi / flank.pins)


def _off_sine(fit: FlankFit) -> float:
    """Return the RMS distance of the points from the nearest sine wave round a circle."""
    flank, own = fit.flank, fit.flank.own(fit.points)

    def distances(values: Floats) -> Floats:
        moved = own - complex(*values[3:])
        wave = complex(*values[1:3]) * cis(flank.lobes * np.angle(moved))
        lean = flank.lobes * wave.imag / np.abs(moved)
        return np.asarray((np.abs(moved) - values[0] - wave.real) / np.hypot(1, lean))

    start = [np.abs(own).mean(), -flank.side * flank.eccentricity, 0, *[0, 0] * ("x" in fit.free)]
    return float(np.sqrt(np.mean(least_squares(distances, start, max_nfev=10).fun ** 2)))
