"""The notes that point at holes, bosses, flats and pockets in the plan."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

import numpy as np

from cadgears.core.parts import Part
from cadgears.export.drawing.cross_holes import CrossHole
from cadgears.export.drawing.non_round import NonRound, height_range, non_round_features
from cadgears.export.drawing.pen import DEGREES, DIAMETER, TIMES, direction, number
from cadgears.export.drawing.scheme import Scheme
from cadgears.export.drawing.symbols import Marking
from cadgears.export.drawing.walls import (
    OUTLINE_CHORD,
    SAME,
    SIZING_CHORD,
    Wall,
    is_round,
    tapped_hole,
    thread_diameter,
    walls,
)
from cadgears.export.drawing.working import WorkingFeatures
from cadgears.export.profiles import Profile, profiles
from cadgears.geometry.arcs import polyline
from cadgears.geometry.numeric import Points
from cadgears.geometry.plan import Plan, plan_of

_MOST_SPOTS = 100
"""How many points of an outline a leader chooses its end from."""
_CROSS_HOLE_STEPS, _STEPS_PER_SPOT = 200, 10
"""The steps along a cross hole's centre line, and the steps between possible leader ends."""
_CROSS_HOLE_OVERRUN = 2.0
"""mm of the model by which a cross hole's centre line runs on past the part."""
_RIM_BEYOND_WALLS = 0.01
"""mm; a rim that is no wider than this over the part's round walls needs no words of its own."""
_IN_PATTERN = 1e-3
"""mm; how far a hole may be from its place in a regular pattern."""
_PLACES_PER_LINE, _MOST_LINES_OF_PLACES = 2, 6
"""Holes in no pattern are listed by X and Y, as far as a callout has room."""


@dataclass(frozen=True)
class Callout:
    """A note with a leader that points at a feature in the plan.

    The leader may end on a circle of `radius` round any of the `spots`. Each of the `centres` gets
    centre lines.
    """

    lines: Sequence[str]
    spots: Sequence[complex]
    _: KW_ONLY
    radius: float = 0.0
    centres: Sequence[complex] = ()
    on_pitch_circle: bool = False
    thread_diameter: float = 0.0
    marking: Marking = field(default_factory=Marking)
    exact_lines: int = 0
    """How many of the last lines give places that a position tolerance counts from."""
    subject: str = ""
    """Which of several diameters the frames are for."""
    all_round: bool = False
    centre_line: Sequence[complex] = ()


class _Location(NamedTuple):
    """The words that say where features lie, and whether they do so by a pitch circle."""

    lines: Sequence[str]
    on_pitch_circle: bool = False


class _HoleKind(NamedTuple):
    """All that holes or bosses must have in common to share a callout."""

    lines: tuple[str, ...]
    pitch_radius: float
    radius: float
    thread_diameter: float
    marking: Marking
    subject: str


def callouts(
    part: Part,
    grades: Mapping[Wall, str],
    base: float,
    machined: bool = False,
    scheme: Scheme | None = None,
) -> list[Callout]:
    """Return the notes that point at a part's features in its plan.

    `grades` are the walls' tolerance classes, and heights count from z = `base`. A `machined` part
    has tolerances on its flats, keys and slots too, and a `scheme` of datums and frames.
    """
    scheme = scheme or Scheme()
    found = list(_hole_callouts(part, grades, base, scheme))
    if hole := scheme.timing_hole:
        angle = direction(cmath.phase(hole.centre))
        words = [f"AXIS OF THE {DIAMETER}{number(hole.diameter)} AT {angle}"]
        datum = Marking(datum="C")
        found.append(Callout(words, [hole.centre], radius=hole.diameter / 2, marking=datum))
    return [*found, *_non_round_callouts(part, base, machined, scheme.keyed)]


def _hole_callouts(
    part: Part, grades: Mapping[Wall, str], base: float, scheme: Scheme
) -> Iterator[Callout]:
    """Yield a callout for each kind of hole or boss off the axis, and for a thread on it."""
    plan, polar = plan_of(part.shape), is_round(part)
    # Holes on one axis share a callout; a boss with a tolerance of its own stands alone.
    coaxial: dict[tuple[complex, bool, Wall | None], list[Wall]] = defaultdict(list)
    for wall in walls(part):
        if not wall.axial or plan.thread(0, wall.diameter):
            alone = wall if wall in scheme.marks and not wall.internal else None
            coaxial[wall.centre, wall.internal, alone].append(wall)
    # Axes with the same holes and tolerances, on one pitch circle, share a callout too.
    alike: dict[_HoleKind, list[complex]] = defaultdict(list)
    for (centre, *_), stack in coaxial.items():
        narrowest = stack[0]
        shown = max(stack, key=lambda wall: (wall.open_above, wall.diameter))
        marked = [wall for wall in stack if scheme.of(wall).controls]
        finest = min(marked, key=lambda wall: scheme.of(wall).controls[0].zone, default=narrowest)
        fitted = [DIAMETER + number(wall.diameter) for wall in marked if wall in grades]
        kind = _HoleKind(
            lines=tuple(_worded(plan, wall, stack, grades.get(wall, ""), base) for wall in stack),
            pitch_radius=round(abs(centre), 4) if polar else 0.0,
            radius=shown.diameter / 2,
            thread_diameter=thread_diameter(plan.thread(centre, narrowest.diameter), narrowest),
            marking=scheme.of(finest),
            subject=f"FOR {', '.join(fitted)}" if 0 < len(fitted) < len(stack) else "",
        )
        alike[kind].append(centre)
    for kind, centres in alike.items():
        where = _located(centres)
        notches = [w.notch for at in centres for w in coaxial.get((at, True, None), ()) if w.notch]
        yield Callout(
            [_counted(centres, kind.lines[0]), *kind.lines[1:], *where.lines],
            notches or centres,
            radius=0.0 if notches else kind.radius,
            centres=centres,
            on_pitch_circle=where.on_pitch_circle,
            thread_diameter=kind.thread_diameter,
            marking=kind.marking,
            exact_lines=len(where.lines) if kind.marking.controls else 0,
            subject=kind.subject,
        )


def _non_round_callouts(part: Part, base: float, machined: bool, keyed: bool) -> Iterator[Callout]:
    """Yield a callout for each kind of flat, key or pocket.

    If the part is `keyed`, its first flat or key is datum C.
    """
    polar = is_round(part)
    alike: dict[tuple[tuple[str, ...], float], list[NonRound]] = defaultdict(list)
    for feature in non_round_features(part, base, machined):
        pitch_radius = round(abs(feature.middle or 0), 3) if polar else 0.0
        alike[feature.lines, pitch_radius].append(feature)
    datum_wanted = keyed
    for (lines, _), features in alike.items():
        spots = [feature.spot for feature in features]
        centres = [feature.middle for feature in features if feature.middle]
        where = _located(centres)
        is_datum = datum_wanted and features[0].middle is None
        datum_wanted = datum_wanted and not is_datum
        yield Callout(
            [_counted(spots, lines[0]), *lines[1:], *where.lines],
            spots,
            centres=centres,
            on_pitch_circle=where.on_pitch_circle,
            marking=Marking(datum="C" if is_datum else ""),
        )


def profile_callouts(scheme: Scheme, work: WorkingFeatures) -> Iterator[Callout]:
    """Yield a callout for each profile that has a tolerance frame."""
    for profile, marking in scheme.marks.items():
        if not isinstance(profile, Profile):
            continue
        if ring := work.rings.get(profile):
            size = f"{DIAMETER}{number(ring.diameter)} {ring.size.grade}"
            where = _located(ring.centres)
            what = _counted(ring.spots, f"{'SOCKET' if ring.sockets else 'PIN'} {size}")
            yield Callout(
                [what, *where.lines],
                ring.spots,
                centres=ring.centres,
                on_pitch_circle=where.on_pitch_circle,
                marking=marking,
                exact_lines=len(where.lines),
            )
        else:
            spots = _some_of(polyline(profile.chain, OUTLINE_CHORD))
            yield Callout([profile.surface.upper()], spots, marking=marking, all_round=True)


def outline_callouts(part: Part) -> Iterator[Callout]:
    """Yield a callout for the size of a rim that is neither a circle nor a working profile."""
    outline = polyline(plan_of(part.shape).shadow()[0], SIZING_CHORD)
    least, most = (2 * float(f(np.abs(outline))) for f in (np.min, np.max))
    known = [x.diameter + 2 * abs(x.centre) for x in walls(part) if not x.internal]
    shaped_rim = is_round(part) and all(profile.internal for profile in profiles(part))
    if shaped_rim and not part.sizes and most - max(known, default=0.0) > _RIM_BEYOND_WALLS:
        words = f"RIM {DIAMETER}{number(least, 2)} TO {DIAMETER}{number(most, 2)} (SEE MODEL)"
        yield Callout([words], _some_of(outline))


def cross_callout(hole: CrossHole, part: Part) -> Callout:
    """Return the note for a level hole.

    Its leader ends on the centre line, which is drawn only as far as the part reaches.
    """
    line = np.linspace(*hole.ends, _CROSS_HOLE_STEPS + 1)
    inside = np.flatnonzero(plan_of(part.shape).filled(line).any(axis=0))
    line = line[inside] if len(inside) > 1 else line
    overrun = _CROSS_HOLE_OVERRUN * (line[-1] - line[0]) / abs(line[-1] - line[0])
    ends = line[0] - overrun, line[-1] + overrun
    return Callout(hole.lines, line[::_STEPS_PER_SPOT].tolist(), centre_line=ends)


def _some_of(outline: Points) -> list[complex]:
    return list(map(complex, outline[:: len(outline) // _MOST_SPOTS + 1]))


def _counted(spots: Sequence[complex], text: str) -> str:
    return f"{len(spots)}{TIMES} {text}" if len(spots) > 1 else text


def _worded(plan: Plan, wall: Wall, stack: Sequence[Wall], grade: str, base: float) -> str:
    """Return the words for one wall of a `stack` of holes or bosses on one axis."""
    size = f"{DIAMETER}{number(wall.diameter)} {grade}".strip()
    if thread := plan.thread(wall.centre, wall.diameter):
        size = tapped_hole(thread, size)
    elif wall.internal and any(_widens(wall, other) for other in stack):
        size = f"C'BORE {size}"
    if wall.internal and wall.open_above and wall.open_below:
        return f"{size} THRU"
    if wall.internal and wall.open_above:
        return f"{size}, {number(max(w.top for w in stack) - wall.bottom)} DEEP"
    if wall.internal and wall.open_below:
        return f"{size}, {number(wall.top - min(w.bottom for w in stack))} DEEP FROM BELOW"
    return f"{size}, {height_range(wall.bottom, wall.top, base)}"


def _widens(wall: Wall, other: Wall) -> bool:
    return other.diameter < wall.diameter and (wall.bottom == other.top or wall.top == other.bottom)


def _located(centres: Sequence[complex]) -> _Location:
    """Return the words that locate points: by a pitch circle if they share one, else by X and Y.

    One point or two are given by an angle only if that is a whole number of degrees.
    """
    points = np.array(centres)
    radius = max(map(abs, centres), default=0.0)
    if radius < SAME:
        return _Location([])
    folds = _folds(points)
    # The shift keeps a point just short of a whole step from counting as the last of its pattern.
    firsts = np.sort((np.degrees(np.angle(points)) + 1e-4) % (360 / folds))[::folds] - 1e-4
    angles = " AND ".join(number(angle) + DEGREES for angle in firsts)
    whole_degrees = all(float(number(angle)).is_integer() for angle in firsts)
    if len(points) == 1 and whole_degrees and round(radius, 4) == round(radius, 2):
        return _Location([f"{number(radius)} OFF THE AXIS, AT {angles}"])
    if folds == 1 or np.ptp(np.abs(points)) > _IN_PATTERN or (folds == 2 and not whole_degrees):
        return _Location(_by_coordinates(points))
    # A step that three decimals cannot hold is given as a fraction.
    step = f"360{DEGREES}/{folds}" if 360_000 % folds else number(360 / folds) + DEGREES
    lines = [f"ON {DIAMETER}{number(2 * radius)} PCD, EVERY {step}", f"FROM {angles}"]
    return _Location(lines if len(firsts) > 1 else [" ".join(lines)], on_pitch_circle=True)


def _folds(points: Points) -> int:
    """Return how many times a pattern of points repeats round the axis."""

    def repeats(count: int) -> bool:
        turned = points[:, None] * cmath.rect(1, math.tau / count)
        return bool(np.abs(turned - points).min(axis=1).max() < _IN_PATTERN)

    return next(n for n in range(len(points), 0, -1) if len(points) % n == 0 and repeats(n))


def _by_coordinates(points: Points) -> list[str]:
    places = [f"X{number(at.real)} Y{number(at.imag)}" for at in np.sort(points.round(4))]
    starts = range(0, len(places), _PLACES_PER_LINE)
    lines = ["   ".join(places[k : k + _PLACES_PER_LINE]) for k in starts]
    more = ["AND MORE: SEE MODEL"] if len(lines) > _MOST_LINES_OF_PLACES else []
    return [f"AT {lines[0]}", *lines[1:_MOST_LINES_OF_PLACES], *more]
