"""The tables of a part's drawing: its fits, its profiles and the design."""

from collections.abc import Iterable, Iterator

import numpy as np

from cadgears.catalog.processes import Process
from cadgears.core.parts import Part, Surface
from cadgears.export.drawing.fits import Tolerance
from cadgears.export.drawing.gauging import Gauging
from cadgears.export.drawing.pen import ABOUT, DIAMETER, number
from cadgears.export.drawing.sheet import Listing
from cadgears.export.drawing.working import PinRing
from cadgears.export.product import Product, Setting
from cadgears.export.profiles import Profile
from cadgears.geometry.arcs import FINE, as_arcs
from cadgears.geometry.numeric import Points, cis
from cadgears.geometry.offset import SHARP, bends
from cadgears.geometry.outline import Arc, Curve
from cadgears.geometry.plan import plan_of

_RADIUS_SAMPLES = 1000
"""Steps along each curve in the search for its least radius. A second search doubles them."""
_SETTLED = 0.9
"""If the second search finds less than this share of the first's radius, the curve has a cusp."""
_STRAIGHT = 1e4
"""mm; a larger radius is not worth stating."""
_WIDTH_STEP = 0.25
"""Degrees between the directions in which an outline's width is measured."""


def fit_table(sizes: Iterable[tuple[float, Tolerance]], process: Process) -> Listing:
    """Return the table of fitted diameters, with their limits and what each is for.

    Neither a printer nor a laser holds an ISO class, so their sizes are listed without limits.
    """
    if process.printed or process.sheet:
        title = f"MATING SIZES, WITH THE {'PRINTER' if process.printed else 'LASER'}'S ALLOWANCE"
        mating = [(DIAMETER + number(diameter), fit.purpose) for diameter, fit in sizes]
        return Listing(title, shares=(1, 4), rows=[*dict.fromkeys(mating)])
    rows = [("Size", "Limits", "Purpose")]
    for diameter, fit in sizes:
        span = fit.span(diameter)
        limits = " to ".join(map(_limit, span)) if span else "See ISO 286-2"
        rows.append((f"{DIAMETER}{number(diameter)} {fit.grade}", limits, fit.purpose))
    title = "LIMITS AND FITS, ISO 286"
    return Listing(title, shares=(1.3, 1.3, 2.2), rows=[*dict.fromkeys(rows)], headed=True)


def _limit(size: float) -> str:
    return f"{size:.4f}".removesuffix("0")


def profile_table(
    product: Product,
    part: Part,
    profile: Profile,
    gauge: Gauging | None,
    band: float,
    ring: PinRing | None,
) -> Listing:
    """Return the table by which a working profile is made and inspected.

    The profile may stray by `band` to either side, unless it is a `ring` of pins or sockets.
    """
    rows = [*_profile_rows(product, part, profile, gauge, band, ring)]
    return Listing(f"PROFILE: {profile.surface.upper()}", shares=(1, 1), rows=rows)


def surface_table(surface: Surface, band: float) -> Listing:
    return Listing(
        f"PROFILE: {surface.name.upper()}", shares=(1, 1), rows=[*_figures(surface, band)]
    )


def _figures(surface: Surface, band: float) -> Iterator[tuple[str, str]]:
    """Yield the figures that a surface states, each with the tolerance that `band` gives it."""
    for figure in surface.figures():
        value, spread = figure.value, abs(figure.gain) * band
        text = value if isinstance(value, str) else number(value, 3 if figure.gain else 4)
        yield figure.name, f"{text} {ABOUT}{spread:.3f}" if spread else text


def design_table(settings: Iterable[Setting]) -> Listing:
    """Return the table of the design's settings, two to a row."""
    cells = []
    for setting in settings:
        value = setting.value
        values = value if isinstance(value, tuple) else (value,)
        text = ", ".join(number(x, 4) if isinstance(x, float) else str(x) for x in values)
        cells += [setting.key.replace("_", " ").capitalize(), f"{text} {setting.unit}".strip()]
    cells += [""] * (-len(cells) % 4)
    rows = [cells[k : k + 4] for k in range(0, len(cells), 4)]
    return Listing("DESIGN OF THE WHOLE MECHANISM", shares=(1.7, 1, 1.7, 1), rows=rows)


def _profile_rows(
    product: Product,
    part: Part,
    profile: Profile,
    gauge: Gauging | None,
    band: float,
    pins: PinRing | None,
) -> Iterator[tuple[str, str]]:
    """Yield the (name, value) rows of a profile's table: sizes, tolerance, gauging, files."""
    ring, budget = profile.loop.points(FINE), product.mechanism.budget
    stated = [row for x in part.surfaces if x.name == profile.surface for row in _figures(x, band)]
    yield from stated
    if profile.repeats > 1:
        least, most = (DIAMETER + number(2 * f(np.abs(ring))) for f in (np.min, np.max))
        yield "Repeats round the axis", str(profile.repeats)
        yield "Least and greatest circle", f"{least}, {most}"
    yield from _radius_rows(profile)
    if pins and budget:
        circle, limit = 2 * abs(pins.centres[0]), budget.limits.pin_circle_diameter
        yield "Mean circle of the centres", f"{DIAMETER}{number(circle)} {ABOUT}{number(limit, 4)}"
        yield "Between them, along the normal", ABOUT + number(band, 4)
    elif band:
        yield "Tolerance along the normal", ABOUT + number(band, 4)
    if gauge:
        yield _gauge_row(profile, gauge, band)
    elif not (profile.internal or stated or pins):
        yield "Least and greatest width between flats", ", ".join(map(number, _widths(ring)))
    if as_arcs(profile.loop.segments) not in plan_of(part.shape).edges[0]:
        yield "These figures hold", "before other features cut into it"
    others = {"dxf": f"{part.name}.dxf", "csv": f"{profile.stem}.csv"}
    written = (file for kind, file in others.items() if kind in product.formats)
    yield "Defined by", ", ".join([model_of(product, part), *written])


def _radius_rows(profile: Profile) -> Iterator[tuple[str, str]]:
    """Yield the rows for a profile's least inside and least outside radius."""
    searches = (_least_radii(profile, k * _RADIUS_SAMPLES) for k in (1, 2))
    concave, convex = (
        fine if fine > _SETTLED * coarse else 0.0 for coarse, fine in zip(*searches, strict=True)
    )
    corners = np.array(bends(profile.chain))
    for word, radius, turns in (("inside", concave, -corners), ("outside", convex, corners)):
        text = []
        if radius < _STRAIGHT:
            text.append(f"R{number(radius, 2)}" if radius else "tends to 0")
        if (turns > SHARP).any():
            text.append("sharp corners")
        yield f"Least {word} radius", ", and ".join(text) or "none"


def _gauge_row(profile: Profile, gauge: Gauging, band: float) -> tuple[str, str]:
    how = "Between" if profile.internal else "Over"
    where = "opposite" if profile.repeats % 2 == 0 else "most nearly opposite"
    touch = "on both flanks" if gauge.seated else "on the bottom"
    method = f"{how} two {DIAMETER}{number(gauge.diameter)} pins, {touch} of the {where} gaps"
    spread = f" {ABOUT}{abs(gauge.gain) * band:.3f}" if band else ""
    return method, f"M = {gauge.size:.3f}{spread}"


def model_of(product: Product, part: Part) -> str:
    """Return the words by which a drawing refers to the part's STEP file."""
    if "step" in product.formats:
        return f"{part.name}.step"
    return "the part's STEP model, to be supplied"


def _least_radii(profile: Profile, samples: int) -> tuple[float, float]:
    """Return the least concave and the least convex radius of the exact outline."""
    curvatures = [0.0]
    traces = dict.fromkeys(s.trace for s in profile.loop.segments if isinstance(s, Curve))
    for trace in traces:
        steps = np.diff(trace(np.linspace(0, 1, samples + 1)))
        chords = np.maximum(np.abs(steps[1:] + steps[:-1]), 1e-12)
        curvatures += list(2 * np.sin(np.angle(steps[1:] * steps[:-1].conj())) / chords)
    curvatures += [np.sign(s.sweep) / s.radius for s in profile.loop.segments if isinstance(s, Arc)]
    right, left = (1 / max(abs(f(curvatures)), 1e-12) for f in (min, max))
    return (left, right) if profile.internal else (right, left)


def _widths(ring: Points) -> tuple[float, float]:
    """Return the least and the greatest width of an outline between two parallel flats."""
    widths = [
        np.ptp((ring * turn).real) for turn in cis(np.radians(np.arange(0, 180, _WIDTH_STEP)))
    ]
    return float(min(widths)), float(max(widths))
