"""Helpers shared by the gerotor pump and the Wankel engine, which are both stacks of plates."""

from collections.abc import Sequence

from cadgears.catalog.fasteners import ScrewSize
from cadgears.catalog.processes import Process
from cadgears.core.claims import Frame
from cadgears.core.intent import Bolts
from cadgears.core.parts import Pose
from cadgears.hardware.keying import ROUND_OVER_CUTTER
from cadgears.hardware.layers import DOWEL_FLOAT

_FLOAT_MARGIN = 0.01
"""mm; added to the claimed end float, so that a part that moves by just that much passes."""
_LARGEST_RELIEF = 1 / 8
"""The largest radius of the corner reliefs in a bore with a flat, as a share of the bore's
diameter. A judgement."""


def claimed_end_float(moving_parts: float) -> float:
    """Return the largest end float in mm: that of the `moving_parts`, or a dowel's if more."""
    return max(moving_parts, DOWEL_FLOAT) + _FLOAT_MARGIN


def flat_relief(diameter: float, process: Process) -> float:
    """Return the radius with which the cutter runs past the corners of a bore's flat."""
    return min(ROUND_OVER_CUTTER * process.cutter, _LARGEST_RELIEF * diameter)


def mounting_face(member: str, z: float, screw: ScrewSize, centres: Sequence[complex]) -> Frame:
    """Return the underside at the height `z`, with clearance holes for the mounting screws."""
    from_below = tuple(at.conjugate() for at in centres)
    bolts = Bolts(screw.name, from_below, threaded=False)
    return Frame("mount", member, Pose(z=z, flipped=True), bolts)
