"""Data that states a design's intent: fits, the roles of members, bolt patterns and seals."""

from dataclasses import dataclass
from typing import Literal

from cadgears.core.words import a_size

FitPurpose = Literal[
    "bearing seat",
    "bearing journal",
    "seal seat",
    "seal track",
    "seal groove",
    "dowel",
    "press",
    "spigot",
    "running",
]

Group = Literal["housing", "carrier", "discs", "shaft"]
"""The parts of a gearbox that are made of one material: a key of the table `materials`."""


@dataclass(frozen=True)
class Fit:
    """The ISO 286 classes of a hole and of the shaft in it, such as "H7" and "g6".

    A class is empty where a bought part's maker sets the tolerance, as on a bearing's rings.
    On a `raceway`, a bearing's needles run on the made part itself.
    """

    purpose: FitPurpose
    hole: str = ""
    shaft: str = ""
    raceway: bool = False


DOWEL_FIT = Fit("dowel", "M7", "m6")
"""A hole that grips a stock dowel, which is ground to m6."""
PRESS_FIT = Fit("press", "H7", "p6")
"""Two made parts that are pressed together."""
SPIGOT_FIT = Fit("spigot", "H7", "h6")
"""Two parts that centre on each other and come apart by hand."""
RUNNING_FIT = Fit("running", "H7", "h6")
"""A shaft that turns in a plain hole. The play is in their sizes as drawn."""


@dataclass(frozen=True)
class Member:
    """A rigid body: the leaves that move as one. It turns or slides on the member `parent`.

    The ground has no parent. An idle member is moved by the mechanism but takes no work out.
    """

    name: str
    role: Literal["ground", "input", "output", "idle"]
    parent: str | None = None


@dataclass(frozen=True)
class Bolts:
    """A pattern of holes for screws of the size `screw`, such as "M3".

    They are `threaded`, at least `engagement` mm deep, or else they clear the screw.
    """

    screw: str
    holes: tuple[complex, ...]
    threaded: bool
    engagement: float = 0.0


@dataclass(frozen=True)
class Pilot:
    """A boss that centres the user's part on a face, or with a negative `height` a bore."""

    diameter: float
    height: float

    @property
    def note(self) -> str:
        return f"{a_size(self.diameter, 5)} pilot {'boss' if self.height > 0 else 'bore'}"

    @property
    def grade(self) -> str:
        """The pilot's ISO 286 tolerance class."""
        return "h7" if self.height > 0 else "H7"


@dataclass(frozen=True)
class DowelHoles:
    """Holes for the user's dowels, of this `diameter` as drawn and at least `depth` deep."""

    diameter: float
    holes: tuple[complex, ...]
    depth: float
    grade: str = "H7"


@dataclass(frozen=True)
class GrindingRelief:
    """A grinding relief: a groove down to the diameter `root` in a seat of this `diameter`."""

    centre: complex
    diameter: float
    root: float
    bottom: float
    top: float


@dataclass(frozen=True)
class Lip:
    """A lip seal, which rubs on a `diameter` in mm. `inner` and `outer` are its members' roles."""

    diameter: float
    inner: Literal["ground", "input", "output"]
    outer: Literal["ground", "input", "output"]


@dataclass(frozen=True)
class Sealing:
    """The claim that the space round the leaf `inside` is sealed from the open air.

    All three fields hold names of leaves. The `walls` enclose the space, and leak wherever they
    merely touch. The `tight` leaves close what they touch: they are seals, or are set in sealant.
    """

    inside: str
    walls: frozenset[str]
    tight: frozenset[str]
