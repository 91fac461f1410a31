"""Runs a mechanism through its cycle and tests each claim that it makes."""

from collections.abc import Iterator, Mapping, Sequence

from cadgears.core.claims import Drivetrain, GearContact
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf
from cadgears.geometry.numeric import Floats
from cadgears.verify.blanks import measure_blanks
from cadgears.verify.clamping import clamped, measure_grips, measure_heads
from cadgears.verify.clashes import measure_clashes
from cadgears.verify.contacts import measure_contact
from cadgears.verify.fits import measure_fits
from cadgears.verify.leaks import measure_leaks
from cadgears.verify.meshing import measure_gears
from cadgears.verify.openings import measure_openings
from cadgears.verify.order import measure_order
from cadgears.verify.pilots import measure_pilots
from cadgears.verify.plies import measure_plies
from cadgears.verify.ports import measure_ports
from cadgears.verify.result import Measurement
from cadgears.verify.retention import measure_retention, measure_screws
from cadgears.verify.scene import Scene
from cadgears.verify.ties import measure_ties, ties_of
from cadgears.verify.torque import held_input, measure_torque

_CYCLE_ANGLES = 121
"""The input angles at which clashes and contacts are tested; chosen as a trade against time."""
_RETENTION_ANGLES = 3
"""The input angles at which end float is tested. What holds a piece changes little as it turns."""


def measure_motion(mechanism: Mechanism) -> list[Measurement]:
    """Return every measurement of the assembled mechanism."""
    return list(measurements(mechanism))


def measurements(mechanism: Mechanism) -> Iterator[Measurement]:
    """Take the measurements one by one, so that a caller can stop at the first that fails."""
    if not mechanism.leaves:
        return
    start = Scene(mechanism, [0.0])
    cycle = Scene(mechanism, mechanism.angles(_CYCLE_ANGLES))
    yield from measure_blanks(mechanism)
    yield from measure_plies(mechanism)
    yield from measure_fits(start)
    yield from measure_openings(start)
    yield from measure_pilots(start)
    yield from measure_screws(start)
    clamps = clamped(start)
    yield from measure_heads(clamps)
    yield from measure_grips(start, clamps)
    yield from measure_clashes(cycle)
    yield from (measure_contact(cycle, contact) for contact in mechanism.contacts)
    plays = {}
    for mesh in mechanism.meshes:
        results, play = measure_gears(mechanism, mesh)
        yield from results
        if play is not None:
            plays[mesh] = play
    if mechanism.sealing:
        yield from measure_leaks(start, mechanism.sealing)
    if mechanism.porting:
        yield measure_ports(mechanism, mechanism.porting)
    if mechanism.drivetrain:
        yield from _follow_torque(start, mechanism.drivetrain, clamps, plays)
    if mechanism.steps:
        yield from measure_order(start)
    if mechanism.retention:
        scene = Scene(mechanism, mechanism.angles(_RETENTION_ANGLES))
        yield from measure_retention(scene, mechanism.retention)


def _follow_torque(
    start: Scene,
    drivetrain: Drivetrain,
    clamps: Mapping[Leaf, Sequence[Leaf]],
    plays: Mapping[GearContact, Floats],
) -> Iterator[Measurement]:
    """Measure that the pieces which carry the torque are tied, and the ratio and backlash."""
    ends = drivetrain.input, held_input(start.mechanism, drivetrain), drivetrain.output
    working = [
        *ends,
        *([drivetrain.ground] if drivetrain.ground else []),
        *(leaf for contact in drivetrain.contacts for leaf in (contact.track, *contact.followers)),
        *(leaf for mesh in plays for leaf in (*mesh.turning, mesh.held)),
    ]
    ties = ties_of(start, clamps)
    yield from measure_ties(start, ties, working)
    yield from measure_torque(start, drivetrain, ties, plays)
