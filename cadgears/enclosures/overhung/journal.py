"""Chooses the one main bearing of an overhung output, and the height at which it sits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit
from cadgears.enclosures.cantilever.carrier import clamp_thickness
from cadgears.enclosures.cantilever.plan import lone_bearings
from cadgears.enclosures.common.joinery import SHIM
from cadgears.hardware.bearing_mounts import MAIN, BearingMount
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.rounding import up_to_half_mm

_LEAST_BORE = 0.6
"""The least preferred bore of the main bearing, as a share of the output's diameter. A smaller
bearing has little leverage against the mesh's side load, so it is tried only when no larger one
fits."""
_THREAD_RING = 3.0
"""mm; the radial width of the journal that the smallest threads take up."""
_PRINTED_REACH, _METAL_REACH = 3, 6
"""How many of its thicknesses the outer clamp may reach in from the housing's wall; a rule of
thumb for a plate that is not to dish."""
_SCREW_RING = 8.0
"""mm; about what the housing's screws add to its radius."""


@dataclass(frozen=True)
class WorkingRoom:
    """The room that a drive's working parts take up, which its front end has to fit round.

    Heights are in the drive's frame, in mm.
    """

    top: float
    """The height at which the front input bearing starts, in the output."""
    radius: float
    """The radius of the output's body."""
    back: float
    """The height at which the output's body ends."""
    floor: float
    """The least height at which the housing's wheel may end."""
    solid: float
    """The radius beyond which the housing is uncut."""
    bottom: float
    """About the height at which the housing starts."""


def _outer_clamp(works: WorkingRoom, main: BearingMount) -> float:
    """Return the outer clamp's thickness, which grows where the bearing is small for the drive."""
    process = main.process.of("housing")
    reach = (works.solid - main.seat_radius) / (_PRINTED_REACH if process.printed else _METAL_REACH)
    return max(clamp_thickness(main, process), up_to_half_mm(reach))


@dataclass(frozen=True)
class OutputJournal:
    """The output's journal in its `main` bearing, which starts at the height `seat`."""

    works: WorkingRoom
    main: BearingMount
    seat: float

    @classmethod
    def lowest(cls, works: WorkingRoom, main: BearingMount) -> "OutputJournal":
        """Return the journal with its bearing as near to the working parts as it can be.

        A narrow output lies inside the outer ring's clamp, and a wide one behind it.
        """
        gap = main.process.gap
        clamp = _outer_clamp(works, main)
        seat = works.back + gap * (works.radius > main.shoulder_radius + 1e-9)
        if works.radius + gap > main.lip_radius + 1e-9:
            seat += clamp
        return cls(works, main, round(max(seat, works.floor + clamp), 9))

    @property
    def process(self) -> Process:
        return self.main.process.of("carrier")

    @property
    def radius(self) -> float:
        """The output's radius, which is at least that of the bearing's shoulder."""
        return max(self.works.radius, self.main.shoulder_radius)

    @property
    def clamp(self) -> float:
        """The thickness of the outer ring's clamp."""
        return _outer_clamp(self.works, self.main)

    @property
    def floor(self) -> float:
        """The height at which the outer ring's clamp lies on the housing."""
        return round(self.seat - self.clamp, 9)

    @property
    def end(self) -> float:
        """The output's thickness, from the input bearing's mouth to the inner ring's clamp."""
        return self.seat + self.main.width + SHIM - self.works.top

    def with_end(self, end: float) -> "OutputJournal":
        """Return the journal with its bearing moved out, if the output is not yet `end` thick."""
        return replace(self, seat=round(self.seat + max(end - self.end, 0.0), 9))

    @property
    def bulk(self) -> float:
        """A number in proportion to the volume that the whole drive will take up."""
        radius = max(self.works.solid, self.main.seat_radius, self.radius) + _SCREW_RING
        return radius**2 * (self.works.top + self.end + self.clamp - self.works.bottom)


def journals(
    choices: HardwareChoices, works: WorkingRoom, inner: BearingMount
) -> Iterator[OutputJournal]:
    """Yield a journal for each main bearing that goes round the input bearing `inner`.

    The most compact drive comes first. Raises `Unfit` if no bearing is large enough.
    """
    process = choices.process
    core = 2 * (inner.seat_radius + process.backed_wall + _THREAD_RING)
    pool = lone_bearings(choices.main_bearing)
    widest = max(pool, key=lambda bearing: bearing.bore)
    if widest.bore < core:
        message = (
            f"The main bearing needs a bore of {core:.3g} mm or more, for threads round the input "
            f"bearing {inner.bearing.name}; {widest.name} has {widest.bore:g}."
        )
        raise Unfit("NO_BEARING_FITS", "main_bearing", None, message, {"enclosure": "covers"})
    least = min(_LEAST_BORE * 2 * works.radius, widest.bore)

    def rank(journal: OutputJournal) -> tuple[bool, float, float]:
        bearing = journal.main.bearing
        return bearing.bore < least, round(journal.bulk), -bearing.static_rating * bearing.bore

    sealed = not process.printed
    mounts = [
        BearingMount(bearing=b, process=process, loading="preloaded", sealed=sealed, between=MAIN)
        for b in pool
        if b.bore >= core
    ]
    yield from sorted((OutputJournal.lowest(works, main) for main in mounts), key=rank)
