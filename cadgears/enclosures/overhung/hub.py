"""The front of an overhung output: its journal, its threads, and the clamps of its bearing.

The housing's screws draw the cover down on the outer clamp, and so grip the bearing's outer ring
between the two. The inner clamp grips the other ring, and is the output's face. So whatever
pushes, pulls or tilts the output goes from the main bearing straight into the housing.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from cadgears.core.claims import Frame, FrameName
from cadgears.core.findings import Unfit
from cadgears.core.intent import Pilot
from cadgears.enclosures.cantilever.carrier import clamp_thickness
from cadgears.enclosures.cantilever.clamping import Clamping
from cadgears.enclosures.cantilever.inner_clamp import InnerClamp, least_sizes, plan_inner_clamp
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.common.flange import Flange, Obstacle, plan_flange
from cadgears.enclosures.common.joinery import PROUD, SHIM
from cadgears.enclosures.overhung.journal import OutputJournal, WorkingRoom, journals
from cadgears.geometry.shapes import Feature
from cadgears.hardware.bearing_mounts import BearingMount, Corners
from cadgears.hardware.choice import HardwareChoices
from cadgears.hardware.hubs import FLANGE_OVER_BORE, OutputHub
from cadgears.hardware.mounting import PILOT_HEIGHT
from cadgears.hardware.patterns import PatternUnfit
from cadgears.hardware.rounding import up_to_half_mm
from cadgears.hardware.screws import fastening_for
from cadgears.rating.bolts import Bolted

SPIGOT = 2.0
"""mm; how deep the inner clamp centres in the output. A boss on the output would do as well, but
that part prints with its face on the bed."""
_USUAL_HOLES, _LARGE_FLANGE_HOLES = 6, 8
"""The number of the flange's threads, if the user gives none."""
_LARGE_FLANGE = 70.0
"""mm; the main bearing's bore from which a flange counts as large. A judgement."""


@dataclass(frozen=True)
class OverhungHub(OutputHub):
    """An output hub that hangs in one main bearing.

    Its threads are `depth` deep, and the cover holds the bearing by a `lip` this thick.
    """

    journal: OutputJournal
    depth: float
    clamp: InnerClamp
    lip: float

    @property
    def main_mount(self) -> BearingMount:
        return self.journal.main

    @property
    def radius(self) -> float:
        return self.journal.radius

    @property
    def seat(self) -> float:
        """The height at which the main bearing starts."""
        return self.journal.seat

    @property
    def heights(self) -> tuple[float, ...]:
        """The height of each main bearing's middle."""
        return (self.seat + self.bearing.width / 2,)

    @property
    def cover_face(self) -> float:
        return self.seat + self.bearing.width + SHIM + self.lip

    @property
    def end(self) -> float:
        """The height of the output's face."""
        return self.cover_face + self.boss + PROUD

    @property
    def clamping(self) -> Clamping:
        return Clamping(
            main=self.main_mount,
            clamp=self.clamp,
            pattern=self.pattern,
            seat=self.seat,
            top=self.end,
            shim_name="{}_ring_shim",
        )

    @property
    def flange_note(self) -> str:
        over = self.end - self.clamping.face
        return f"{self.pattern.note}, {self.depth:.3g} mm deep, under {over:.3g} mm of inner_clamp"

    def ties(self, part: str) -> Bolted:
        """Return the screws that hold the inner clamp to the `part`."""
        return Bolted.at(part, self.clamp.thread, self.clamp.centres)

    def frame(self, name: FrameName, member: str, z: float) -> Frame:
        """Return the inner clamp's face, whose pilot is the hole through it."""
        pilot = Pilot(2 * self.opening, self.clamping.face - z)
        return self.pattern.frame(name, member, z, pilot=pilot)

    def head(self, base: float = 0.0) -> Corners:
        """Return the output's profile from its rim, over the journal, to the hole through it.

        The part's own z = 0 lies at the height `base`.
        """
        main, process, face = self.main_mount, self.journal.process, self.clamping.face
        back, shoulder = self.journal.works.back, main.shoulder_radius
        socket = self.clamp.boss + max(process.seat_allowance, 0.0) / 2
        floor = face - SPIGOT - process.end_float
        corners: Corners = [
            *([(self.radius, back), (shoulder, back)] if self.radius > shoulder + 1e-9 else []),
            *[(shoulder, self.seat), (main.journal_radius, self.seat)],
            # The journal's end centres the shim, so its lead-in is short.
            (main.journal_radius, face, min(process.chamfer, SHIM / 2)),
            *[(socket, face, process.chamfer), (socket, floor), (self.opening, floor)],
        ]
        return [(radius, z - base, *rest) for radius, z, *rest in corners]

    def holes(self, base: float = 0.0) -> list[Feature]:
        """Return the threads for the load and for the inner clamp."""
        clamp = self.clamp
        face = self.clamping.face - base
        return [
            *self.pattern.cuts(face, face - self.depth),
            *clamp.thread.cuts(clamp.centres, face, face - clamp.depth),
        ]


def plan_overhung_hub(
    choices: HardwareChoices,
    shaft: BearingMount,
    works: WorkingRoom,
    house: Callable[[OutputJournal], Casing],
) -> tuple[OverhungHub, Casing]:
    """Return the most compact front end that fits, and the casing that `house` puts round it.

    `shaft` is the input bearing that the output holds.
    """
    faults: list[Unfit] = []
    for lowest in journals(choices, works, shaft):
        try:
            journal, flange = _threaded(choices, lowest, shaft)
            return _clamped(choices, journal, flange, shaft, house(journal))
        except Unfit as unfit:
            faults.append(unfit)
    # If only the bolt pattern fails, report the widest flange: its fix is nearest to the request.
    others = [fault for fault in faults if fault.code != "NO_FLANGE_FITS"]
    misfits = [fault for fault in faults if isinstance(fault, PatternUnfit)]
    raise (
        others[0] if others else max(misfits, key=lambda fault: fault.area.outer, default=faults[0])
    )


def _spigot(journal: OutputJournal, shaft: BearingMount) -> float:
    """Return the radius of the inner clamp's spigot."""
    return up_to_half_mm(shaft.lip_radius + journal.process.thin_wall)


def _pocket(shaft: BearingMount) -> Obstacle:
    """Return the input bearing's seat in the output, as an obstacle to threads."""
    return Obstacle((0j,), 2 * shaft.seat_radius, shaft.width)


def _threaded(
    choices: HardwareChoices, journal: OutputJournal, shaft: BearingMount
) -> tuple[OutputJournal, Flange]:
    """Return the journal, thickened for its bearing seat and threads, and the load's flange."""
    process, bore = journal.process, journal.main.bearing.bore
    least = least_sizes(journal, fastening_for(process, choices.fastening)).carrier
    hollow = shaft.width + process.thin_wall + SPIGOT + process.end_float
    journal = journal.with_end(max(least, hollow))
    flange = plan_flange(
        choices.threads("flange_screw", FLANGE_OVER_BORE * bore, blind=True),
        _LARGE_FLANGE_HOLES if bore >= _LARGE_FLANGE else _USUAL_HOLES,
        journal.main.journal_radius,
        journal.end,
        [_pocket(shaft), Obstacle((0j,), 2 * _spigot(journal, shaft))],
        request=choices.flange,
    )
    return journal.with_end(flange.end), flange


def _clamped(
    choices: HardwareChoices,
    journal: OutputJournal,
    flange: Flange,
    shaft: BearingMount,
    casing: Casing,
) -> tuple[OverhungHub, Casing]:
    """Return the hub with its inner clamp, and the casing with any pilot boss."""
    process, pattern, thread = journal.process, flange.pattern, flange.pattern.thread
    kind = fastening_for(process, choices.fastening)
    lip = _lip(journal, casing, least_sizes(journal, kind).clamp - PROUD)
    # The inner clamp fills the cover's bore, so even a printed cover's pilot is a boss.
    boss = PILOT_HEIGHT if choices.mounting.given else 0.0
    dowels = Obstacle(pattern.dowels, pattern.dowel + process.thin_wall)
    clamp = plan_inner_clamp(
        carrier=journal,
        kind=kind,
        pins=pattern.count,
        thickness=lip + boss + PROUD,
        boss=_spigot(journal, shaft),
        in_carrier=[
            _pocket(shaft),
            dowels,
            Obstacle(pattern.holes, max(thread.width, thread.size.diameter)),
        ],
        in_clamp=[dowels, Obstacle(pattern.holes, thread.size.clearance_hole)],
    )
    hub = OverhungHub(
        process=choices.process,
        shaft_bearing=shaft.bearing,
        bearing=journal.main.bearing,
        pattern=pattern,
        boss=boss,
        journal=journal,
        depth=flange.depth,
        clamp=clamp,
        lip=lip,
    )
    return hub, replace(casing, boss=boss)


def _lip(journal: OutputJournal, casing: Casing, least: float) -> float:
    """Return the thickness of the cover's lip, at least `least`.

    It grows until a stock screw has its head in the cover, and not in the outer clamp.
    """
    under = journal.clamp + journal.main.width + SHIM
    usual = clamp_thickness(journal.main, casing.process)
    lip = max(usual, journal.clamp - journal.main.width, least, casing.least_plate - under)
    ledge = journal.clamp + casing.process.wall
    for half_mms in range(math.ceil(2 * (ledge + casing.least_plate))):
        more = half_mms / 2
        if casing.bolted((), under + lip + more).screw.grip >= ledge - 1e-9:
            return lip + more
    size = casing.thread.size.name
    message = f"No stock {size} screw passes the output cover and the main bearing's clamp."
    raise Unfit("NO_SCREW_FITS", "screw", None, message)
