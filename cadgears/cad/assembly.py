"""A mechanism at one input angle, as a CadQuery assembly."""

import math
from collections.abc import Mapping

import cadquery as cq
from cadquery.cq import CQObject

from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Pose

_TAG_RADIUS = 1.0
"""mm; the radius of the round face that represents a frame in a constraint."""


def location(pose: Pose) -> cq.Location:
    origin = cq.Vector(pose.centre.real, pose.centre.imag, pose.z)
    upright = cq.Location(origin, cq.Vector(0, 0, 1), math.degrees(pose.angle))
    if not pose.flipped:
        return upright
    return upright * cq.Location(cq.Vector(), cq.Vector(1, 0, 0), 180)


def frames(mechanism: Mechanism, angle: float) -> dict[str, cq.Location]:
    """Return where each face that the user builds onto lies at an input angle, in radians."""
    members = mechanism.motion(angle)
    return {f.name: location(members[f.member].carrying(f.place)) for f in mechanism.frames}


def assemble(
    mechanism: Mechanism, solids: Mapping[str, cq.Solid], angle: float, name: str
) -> cq.Assembly:
    """Return the mechanism at an input angle in radians.

    Each part's one solid is placed at all its leaves, so that STEP stores it once.
    """
    assembly = cq.Assembly(name=name)
    colours = {part.name: cq.Color(*part.colour) for part in mechanism.parts}
    for leaf, pose in zip(mechanism.leaves, mechanism.poses(angle), strict=True):
        part = leaf.part.name
        assembly.add(solids[part], name=leaf.name, loc=location(pose), color=colours[part])
    return assembly


def assemble_grouped(
    mechanism: Mechanism,
    solids: Mapping[str, cq.Solid],
    angle: float,
    name: str,
    tags: cq.Workplane | None = None,
) -> cq.Assembly:
    """Return the mechanism at an input angle in radians, with a subassembly for each member.

    The top assembly carries the `tags`.
    """
    assembly = cq.Assembly(tags, name=name)
    poses = mechanism.motion(angle)
    for member in dict.fromkeys(leaf.member for leaf in mechanism.leaves):
        body = cq.Assembly(name=f"{member}_group")
        for leaf in (leaf for leaf in mechanism.leaves if leaf.member == member):
            colour, place = cq.Color(*leaf.part.colour), location(leaf.place)
            body.add(solids[leaf.part.name], name=leaf.name, loc=place, color=colour)
        assembly.add(body, loc=location(poses[member]))
    return assembly


def frame_tags(mechanism: Mechanism, angle: float) -> cq.Workplane:
    """Return a workplane with two tags for each frame: its face, and its X axis."""
    holder = _TagHolder(obj=cq.Vertex.makeVertex(0, 0, 0))
    face = cq.Face.makeFromWires(cq.Wire.makeCircle(_TAG_RADIUS, (0, 0, 0), (0, 0, 1)))
    axis = cq.Edge.makeLine((-_TAG_RADIUS, 0, 0), (_TAG_RADIUS, 0, 0))
    for name, place in frames(mechanism, angle).items():
        holder.ctx.tags[name] = cq.Workplane(obj=face.moved(place))
        holder.ctx.tags[f"{name}_x"] = cq.Workplane(obj=axis.moved(place))
    return holder


class _TagHolder(cq.Workplane):
    """A workplane that holds an assembly's tags, and looks empty to views and exports.

    It holds the origin too, which a "Fixed" constraint on the whole assembly needs. Looking empty
    keeps that from showing as a stray point.
    """

    def __bool__(self) -> bool:
        return False

    def vals(self) -> list[CQObject]:
        return []
