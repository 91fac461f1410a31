"""Parts and their places, as plain data in mm and radians.

A `Part` is one thing to make or buy. A `Leaf` is one copy of it in the assembly, and a member is
a set of leaves that move as one.
"""

from __future__ import annotations

import cmath
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from cadgears.core.intent import GrindingRelief, Group, Pilot
from cadgears.geometry.numeric import Floats, Mask
from cadgears.geometry.outline import Loop
from cadgears.geometry.shapes import Shape

Colour = tuple[float, float, float]
FIXED_COLOUR: Colour = (0.47, 0.53, 0.60)
COVER_COLOUR: Colour = (0.62, 0.67, 0.72)
INPUT_COLOUR: Colour = (0.80, 0.27, 0.22)
OUTPUT_COLOUR: Colour = (0.27, 0.60, 0.42)
WHEEL_COLOURS: tuple[Colour, ...] = ((0.95, 0.62, 0.16), (0.22, 0.50, 0.80), (0.60, 0.42, 0.75))
SPACER_COLOUR: Colour = (0.93, 0.90, 0.78)
STEEL_COLOUR: Colour = (0.82, 0.83, 0.85)
BRASS_COLOUR: Colour = (0.80, 0.65, 0.25)
BLACK_COLOUR: Colour = (0.22, 0.22, 0.24)


@dataclass(frozen=True)
class Pose:
    """A position and a turn about Z. It puts a point (p, h) at (centre + p cis(angle), z + h).

    A `flipped` part is first turned over about its X axis.
    """

    centre: complex = 0
    angle: float = 0.0
    z: float = 0.0
    flipped: bool = False

    def carrying(self, inner: Pose) -> Pose:
        """Return the pose that `inner` has when it rides on this one, which must not be flipped."""
        centre = self.centre + inner.centre * cmath.rect(1, self.angle)
        return Pose(centre, self.angle + inner.angle, self.z + inner.z, inner.flipped)


@dataclass(frozen=True)
class Datum:
    """A figure by which a surface is made or inspected, such as a distance over balls.

    Each mm of stock left on the surface changes `value` by `gain` mm.
    """

    name: str
    value: float | str
    gain: float = 0.0


@dataclass(frozen=True)
class Surface:
    """A working surface, stated by its equations and not by the way it was built.

    `covers` and `error` take (n, 3) points in the part's own frame. `covers` picks out a zone of
    space in which the part has no boundary other than this surface; `error` is the distance from
    it. `figures` returns the values that a drawing gives for a surface that is not a plane outline
    round the axis.
    """

    name: str
    covers: Callable[[Floats], Mask]
    error: Callable[[Floats], Floats]
    figures: Callable[[], Sequence[Datum]] = tuple


@dataclass(frozen=True)
class Size:
    """A size that must fit another part, of the feature at `spot` on the `loop` of a prism.

    `words` has {} where the size goes, `grade` is its ISO 286 class, and `where` locates it.
    """

    words: str
    value: float
    grade: str
    loop: Loop
    spot: complex
    where: str = ""


@dataclass(frozen=True, eq=False)
class Part:
    """One thing to make or buy, in its own frame.

    `description` is the name under which a shop sells it, or says what a made part is.
    `material` and `process` are names in the catalogue. Leave them out for those of its `group`, or
    without one the design's, and the `Kit` fills them in; a bought part has no process. One that
    is not solid gives its `mass` in g, or the `density` of its shape in g/cm3.
    A made part of steel is `hardened`; turn that off for one with no working contact.
    A part with `print_flipped` prints best upside down.
    A `guide` is written beside the part's files.
    A `bore` is the diameter of a hole on the axis for a shaft, which the user may have to supply.
    `sizes` are those that a drawing cannot read from the shape, as it does holes, flats and keys.
    A part that `comes_with` the part of that name, as a motor's shaft does, is never handled alone.
    """

    name: str
    shape: Shape
    description: str
    colour: Colour
    source: Literal["make", "buy"] = "make"
    material: str = ""
    process: str = ""
    surfaces: tuple[Surface, ...] = ()
    print_flipped: bool = False
    guide: str = ""
    hardened: bool = True
    bore: float = 0.0
    sizes: tuple[Size, ...] = ()
    role: Literal["motor", "motor mount", "dowel", "rack", "upper cam"] | None = None
    mass: float | None = None
    density: float | None = None
    comes_with: str = ""
    pilot: Pilot | None = None
    """For a cover: the boss or bore on which the user's bracket centres."""
    group: Group | None = None
    reliefs: tuple[GrindingRelief, ...] = ()
    """The grinding reliefs that are cut into its shape."""
    thread: str = ""
    """For a screw: its thread, such as "M3"."""
    knob_from: float | None = None
    """For a hand crank: the height above which there is nothing of it but its knob."""
    notes: tuple[str, ...] = ()
    """What else to know when making or fitting it. The steps of assembly leave these out."""

    @property
    def full_description(self) -> str:
        """The description and the notes, for the parts list and the part's drawing."""
        return "; ".join((self.description, *self.notes))

    def with_notes(self, *notes: str) -> Part:
        """Return the part with these further notes. Empty ones are left out."""
        return replace(self, notes=(*self.notes, *filter(None, notes)))


@dataclass(frozen=True, eq=False)
class Leaf:
    """One copy of a part, at `place` in the frame of the moving `member` that carries it."""

    name: str
    part: Part
    member: str
    place: Pose


def copies(part: Part, member: str | Sequence[str], *places: Pose) -> list[Leaf]:
    """Return a leaf for each place, on one member or on one each. Several are numbered from 1."""
    places = places or (Pose(),)
    members = [member] * len(places) if isinstance(member, str) else member
    return [
        Leaf(f"{part.name}_{k}" if len(places) > 1 else part.name, part, carrier, place)
        for k, (carrier, place) in enumerate(zip(members, places, strict=True), 1)
    ]
