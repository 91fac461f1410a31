"""A mechanism as a simulator sees it: a housing, an input and an output, in SI units."""

import cmath
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from cadgears.cad.meshes import mesh
from cadgears.cad.moments import moments
from cadgears.cad.triangles import Triangles
from cadgears.catalog.weights import grams
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Colour, Leaf, Part, Pose
from cadgears.export.product import Product
from cadgears.export.stl import stl
from cadgears.geometry.numeric import Floats

MM_PER_METRE = 1000.0
LINK_NAMES = {"ground": "housing", "input": "input", "output": "output"}
"""The name of the link for each role that a member can have."""

_COARSE_TOLERANCE = 0.2
"""mm; the tolerance of the meshes that a simulator shows."""
_GRAM_CM2 = 1e-7
"""One g cm2, the analysis's unit of inertia, in kg m2."""
_STEP = 1e-3
"""Radians of the input, over which speeds are measured."""
_GREY = (0.5, 0.5, 0.5)
"""The colour of a link that has no part."""


@dataclass(frozen=True)
class Inertial:
    """Mass properties: `mass` in kg, `centre` in m, and the `inertia` tensor there in kg m2."""

    mass: float
    centre: Floats
    inertia: Floats


@dataclass(frozen=True)
class Hinge:
    """The joint between a link and its `parent`, at `origin` in the parent's frame.

    It turns about Z, by `rate` for each radian of the input. With a `slide` it moves along that
    direction instead, and the rate is in m.
    """

    parent: str
    origin: Floats
    rate: float
    slide: complex = 0

    @property
    def axis(self) -> Floats:
        return np.array([self.slide.real, self.slide.imag, 0.0] if self.slide else [0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Link:
    """A rigid body. Its frame has the assembly's axes, and its origin on its own hinge.

    `frames` are the faces on it that the user builds onto, and `mesh` is a coarse STL file in mm,
    whose points lie within `reach` of the origin.
    """

    name: str
    inertial: Inertial
    hinge: Hinge | None
    frames: Mapping[str, Pose]
    mesh: bytes
    reach: float
    colour: Colour

    @property
    def mesh_file(self) -> str:
        return f"model_{self.name}.stl"


@dataclass(frozen=True)
class Linkage:
    """A mechanism for a simulator, whose `links` are housing, input and output.

    `hidden_inertia`, in kg m2 at the input, is that of the parts between input and output, which
    have no link. Torques are in Nm: `drag` is the input's without load, and `torque_limit` is the
    most that the output may carry, or None where the design has no rating.
    """

    links: tuple[Link, Link, Link]
    hidden_inertia: float
    drag: float
    torque_limit: float | None


@lru_cache(maxsize=2)
def linkage_of(product: Product) -> Linkage | None:
    """Return the design's links, or None if no torque passes through it."""
    mechanism, figures = product.mechanism, product.analysis().as_dict()
    if not mechanism.drivetrain:
        return None
    roles = {member.name: member.role for member in mechanism.members}
    names = {role: name for name, role in roles.items()}
    housing, driver, driven = (
        _link(mechanism, names[role], roles, product.mesh_tolerance)
        for role in ("ground", "input", "output")
    )
    hidden = 0.0
    if whole := figures.get("input_inertia"):
        hidden = whole * _GRAM_CM2 - sum(map(_inertia_at_input, (driver, driven)))
    if hidden < 0:  # the outer rings of the bearings on the cams ride with them, but do not spin
        own = driver.inertial
        lighter = replace(own, inertia=own.inertia * (1 + hidden / own.inertia[2, 2]))
        driver, hidden = replace(driver, inertial=lighter), 0.0
    drag, limit = figures.get("no_load_torque", 0.0), figures.get("momentary_torque")
    return Linkage((housing, driver, driven), hidden, drag, limit)


def _inertia_at_input(link: Link) -> float:
    """Return a link's inertia about its hinge, referred to the input, in kg m2."""
    inertial, rate = link.inertial, link.hinge.rate if link.hinge else 0.0
    return (
        float(inertial.inertia[2, 2] + inertial.mass * (inertial.centre[:2] ** 2).sum()) * rate**2
    )


def _link(mechanism: Mechanism, member: str, roles: Mapping[str, str], tolerance: float) -> Link:
    """Return a member's link. The parts between input and output add to the housing's weight."""
    role, start = roles[member], mechanism.motion(0.0)
    origin = start[member]

    def in_link_frame(owner: str, place: Pose) -> Pose:
        at = start[owner].carrying(place)
        return Pose(at.centre - origin.centre, at.angle, at.z - origin.z, at.flipped)

    carried = {role, "idle"} if role == "ground" else {role}
    leaves = {
        leaf: in_link_frame(leaf.member, leaf.place)
        for leaf in mechanism.leaves
        if roles[leaf.member] in carried and leaf.part.role != "motor"
    }
    made = {leaf: at for leaf, at in leaves.items() if leaf.member == member}
    made = {leaf: at for leaf, at in made.items() if leaf.part.source == "make"} or made
    largest = max(
        made, key=lambda leaf: mesh(leaf.part.shape, _COARSE_TOLERANCE).volume(), default=None
    )
    body = _coarse_mesh(made) if made else None
    return Link(
        name=LINK_NAMES[role],
        inertial=_combined(_placed(_inertial(x.part, tolerance), at) for x, at in leaves.items()),
        hinge=None if role == "ground" else _hinge(mechanism, member, roles),
        frames={
            f.name: in_link_frame(member, f.place) for f in mechanism.frames if f.member == member
        },
        mesh=stl(LINK_NAMES[role], body) if body else b"",
        reach=float(np.linalg.norm(body.vertices, axis=1).max()) / MM_PER_METRE if body else 0.0,
        colour=largest.part.colour if largest else _GREY,
    )


def _hinge(mechanism: Mechanism, member: str, roles: Mapping[str, str]) -> Hinge:
    parent = next(each.parent for each in mechanism.members if each.name == member)
    assert parent
    before, after = mechanism.motion(0.0), mechanism.motion(_STEP)
    offset = before[member].centre - before[parent].centre
    origin = (
        np.array([offset.real, offset.imag, before[member].z - before[parent].z]) / MM_PER_METRE
    )
    own, carried = (
        math.remainder(after[name].angle - before[name].angle, math.tau) / _STEP
        for name in (member, parent)
    )
    if own or carried:
        return Hinge(LINK_NAMES[roles[parent]], origin, own - carried)
    travel = (after[member].centre - before[member].centre) / _STEP / MM_PER_METRE
    return Hinge(LINK_NAMES[roles[parent]], origin, abs(travel), travel / abs(travel))


@lru_cache(maxsize=128)
def _inertial(part: Part, tolerance: float) -> Inertial:
    body = moments(part.shape, tolerance)
    mass = grams(part, body.volume) / 1000
    return Inertial(mass, body.centre / MM_PER_METRE, mass * _tensor(body.spread / MM_PER_METRE**2))


def _tensor(spread: Floats) -> Floats:
    """Turn second moments into an inertia tensor."""
    return np.asarray(np.trace(spread) * np.eye(3) - spread)


def rotation(pose: Pose) -> Floats:
    """Return a pose's rotation matrix."""
    turn, side = cmath.rect(1, pose.angle), -1 if pose.flipped else 1
    return np.array(
        [[turn.real, -side * turn.imag, 0], [turn.imag, side * turn.real, 0], [0, 0, side]]
    )


def position(pose: Pose) -> Floats:
    """Return a pose's origin, in m."""
    return np.array(
        [pose.centre.real / MM_PER_METRE, pose.centre.imag / MM_PER_METRE, pose.z / MM_PER_METRE]
    )


def _placed(own: Inertial, pose: Pose) -> Inertial:
    turn = rotation(pose)
    return Inertial(own.mass, turn @ own.centre + position(pose), turn @ own.inertia @ turn.T)


def _combined(pieces: Iterable[Inertial]) -> Inertial:
    """Return the mass properties of several pieces as one body, by the parallel axis theorem."""
    pieces = list(pieces)
    if not (mass := sum(piece.mass for piece in pieces)):
        return Inertial(0.0, np.zeros(3), np.zeros((3, 3)))
    centre = np.sum([piece.mass * piece.centre for piece in pieces], axis=0) / mass
    shifted = [
        piece.inertia + piece.mass * _tensor(np.outer(piece.centre - centre, piece.centre - centre))
        for piece in pieces
    ]
    return Inertial(mass, centre, np.sum(shifted, axis=0))


def _coarse_mesh(leaves: Mapping[Leaf, Pose]) -> Triangles:
    def placed(leaf: Leaf, pose: Pose) -> Any:
        matrix = np.column_stack([rotation(pose), MM_PER_METRE * position(pose)])
        return mesh(leaf.part.shape, _COARSE_TOLERANCE).transform(matrix)

    sources = [placed(*item).to_mesh64() for item in leaves.items()]
    vertices = [np.array(source.vert_properties)[:, :3] for source in sources]
    starts = np.cumsum([0, *map(len, vertices)])
    faces = [np.array(s.tri_verts, np.int64) + k for s, k in zip(sources, starts, strict=False)]
    whole = Triangles(np.concatenate(vertices), np.concatenate(faces))
    return Triangles(whole.vertices, whole.faces[whole.vector_areas().any(axis=1)])
