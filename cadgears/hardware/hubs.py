"""The output hub: it runs in main bearings, holds an input bearing, and has the bolt pattern."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from cadgears.catalog.bearings import Bearing, all_bearings, bearing_named
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame, FrameName
from cadgears.core.findings import Changes, Unfit
from cadgears.core.intent import Pilot
from cadgears.core.words import a_size
from cadgears.geometry.shapes import Feature, Turned, turned
from cadgears.hardware.bearing_mounts import COVER, INPUT, MAIN, BearingMount, Corners
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.flange import BoltPattern, plan_pattern, requested_pattern
from cadgears.hardware.mounting import boss_height
from cadgears.hardware.patterns import USUAL_SCREW_SIZES, PatternUnfit
from cadgears.hardware.screws import Thread

FLANGE_OVER_BORE = 1.5
"""A flange gets the screws that suit a part this many times as wide as its main bearing's bore. A
judgement."""

ThreadRing = Callable[[Bearing, Thread], tuple[float, float]]
"""A function that gives the inner and outer radius between which a flange's threads may lie, for a
main bearing and a thread."""
_BEARINGS_SUGGESTED = 2
"""How many of the less usual main bearings a finding offers as its fix."""


@dataclass(frozen=True)
class OutputHub:
    """The hub with the output flange. A gearbox's subclass adds what joins it to the gears.

    It runs in the main `bearing`, and holds the input shaft's `shaft_bearing`.
    """

    process: Process
    shaft_bearing: Bearing
    bearing: Bearing
    pattern: BoltPattern
    boss: float
    """How far the housing's pilot stands out of the cover that this hub passes through."""

    @property
    def main_mount(self) -> BearingMount:
        return BearingMount(self.bearing, self.process, "stands still", between=MAIN)

    @property
    def input_mount(self) -> BearingMount:
        return BearingMount(self.shaft_bearing, self.process, "turns with shaft", between=INPUT)

    @property
    def cover_mount(self) -> BearingMount:
        """The mount of the other input bearing, where a cover holds it."""
        return replace(self.input_mount, between=COVER)

    @property
    def opening(self) -> float:
        """The radius of the hole through the hub."""
        return self.input_mount.lip_radius

    @property
    def flange_note(self) -> str:
        return f"{self.pattern.note}, and {a_size(2 * self.opening, 4)} pilot bore"

    def frame(self, name: FrameName, member: str, z: float) -> Frame:
        """Return the face with the bolt pattern, whose pilot is the hole through the hub."""
        pilot = Pilot(2 * self.opening, -self.pattern.thread.engagement)
        return self.pattern.frame(name, member, z, pilot=pilot)

    def body(self, outside: Corners, end: float, lead_in: float) -> Turned:
        """Return the hub's turned body, from z = 0 up to `end`.

        The input bearing's pocket opens at z = 0, with the chamfer `lead_in`. `outside` is the
        outer profile.
        """
        seat, depth = self.input_mount.seat_radius, self.shaft_bearing.width
        inside = [(self.opening, end), (self.opening, depth), (seat, depth)]
        return turned([(seat, 0, lead_in), *outside, *inside])

    def threads(self, face: float, way: int) -> list[Feature]:
        """Return the pattern's blind holes, which run along `way` from the height `face`."""
        return self.pattern.cuts(face, face + way * self.pattern.thread.depth)


def main_bearings(
    choices: HardwareChoices,
    suits: Callable[[Bearing], bool],
    rank: Callable[[Bearing], Any],
    need: str,
) -> list[Bearing]:
    """Return the main bearings that pass `suits`, in the order of `rank`, or raise `Unfit`.

    `need` says in words what `suits` asks for.
    """
    found = sorted(filter(suits, choices.ball_bearings("main_bearing")), key=rank)
    if not found:
        rarer = sorted((b for b in all_bearings().values() if not b.needle and suits(b)), key=rank)
        raise no_main_bearing(
            choices, need, *({"main_bearing": b.name} for b in rarer[:_BEARINGS_SUGGESTED])
        )
    return found


def no_main_bearing(choices: HardwareChoices, need: str, *remedies: Changes) -> Unfit:
    """Return the `Unfit` for a missing main bearing. `need` says in words what it must have."""
    shortfall = "none of the usual ones has"
    if choices.main_bearing:
        given = bearing_named(choices.main_bearing)
        shortfall = (
            f"{given.name} has a bore of {given.bore:g} and an outside of {given.diameter:g}"
        )
    message = f"The main bearing needs {need}; {shortfall}."
    return Unfit("NO_BEARING_FITS", "main_bearing", None, message, *remedies)


def plan_hub(
    choices: HardwareChoices,
    shaft_bearing: Bearing,
    bearings: Sequence[Bearing],
    ring: ThreadRing | None = None,
) -> OutputHub:
    """Return a hub in the first of `bearings` that leaves room for threads, or raise `Unfit`.

    It gets the largest threads that fit. They lie between the hub's opening and the bearing's bore,
    unless `ring` gives other radii. Whatever the user chose of the pattern is kept.
    """
    opening = BearingMount(shaft_bearing, choices.process, "turns with shaft").lip_radius
    boss = boss_height(choices.mounting, choices.process.of("housing"))
    fault: Unfit | None = None
    if circle := choices.flange.circle:
        # Keep the bearings that are wider than the user's bolt circle. If there is none, try the
        # widest, so that the finding can say which circle would fit.
        pool = list(bearings)
        bearings = [b for b in pool if b.bore > circle] or [max(pool, key=lambda b: b.bore)]
    for bearing in bearings:
        threads = choices.threads("flange_screw", FLANGE_OVER_BORE * bearing.bore, blind=True)
        for thread in threads:
            inner, outer = ring(bearing, thread) if ring else (opening, bearing.bore / 2)
            try:
                if choices.flange.given:
                    bolts = requested_pattern(choices.flange, thread, inner, outer)
                else:
                    bolts = plan_pattern([thread], inner, outer)
            except Unfit as unfit:
                # Report the roomiest area that was tried with a screw of a usual size.
                usual = thread in threads[:USUAL_SCREW_SIZES]
                if not isinstance(fault, PatternUnfit) or (usual and fault.area.outer <= outer):
                    fault = unfit
            else:
                return OutputHub(choices.process, shaft_bearing, bearing, bolts, boss)
    assert fault
    raise fault
