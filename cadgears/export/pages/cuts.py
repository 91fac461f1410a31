"""The cuts across a mechanism's axis that its moving picture shows, and the contacts in them."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from cadgears.cad.coarse import reach
from cadgears.core.claims import Contact, GearContact
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Leaf, Pose
from cadgears.core.poses import out_of_frame
from cadgears.export.pages.markup import hex_colour
from cadgears.export.pages.motion import FittedMotion
from cadgears.export.pages.slices import body_height, heights, sliced
from cadgears.geometry.numeric import Points, cis, columns
from cadgears.geometry.shapes import Sculpted, Sphere

_MOST_LEVELS = 4
"""The most cuts that a picture offers."""
_DIRECTIONS = columns(cis(np.arange(32) * math.tau / 32))
"""The unit vectors along which an outline's furthest points are sought."""
_SWEEP_ANGLES = 24
"""The angles of the cycle at which the space that the parts sweep is sampled."""


class Cuts:
    """The plane sections of a mechanism. Each different outline is kept once."""

    def __init__(self, mechanism: Mechanism, motion: FittedMotion, tolerance: float) -> None:
        self.mechanism = mechanism
        self.motion = motion
        self.tolerance = tolerance
        self.start = mechanism.motion(0.0)
        self.pose = dict(zip(mechanism.leaves, mechanism.poses(0.0), strict=True))
        self.span = {leaf: heights(leaf, pose) for leaf, pose in self.pose.items()}
        self.shapes: list[list[Points]] = []
        self.known: dict[object, int] = {}
        self.drawn: dict[Leaf, int] = {}

    def heights(self) -> list[tuple[str, float]]:
        """Return a named height through each mesh, contact, and moving part with a surface."""
        mechanism = self.mechanism
        later = mechanism.motion(1.0)
        moving = [x for x in mechanism.leaves if later[x.member] != self.start[x.member]]
        for contact in mechanism.contacts:
            if not _is_plane(contact):  # balls show whole at any height
                return [(contact.followers[0].name, sum(self.span[contact.track]) / 2)]

        def shared(first: Leaf, second: Leaf) -> tuple[float, float]:
            bottoms, tops = zip(self.span[first], self.span[second], strict=True)
            return max(bottoms), min(tops)

        # The main pair is thicker than the gears that time it.
        meshes = sorted(mechanism.meshes, key=lambda m: -np.ptp(shared(m.turning[0], m.held)))
        pairs = [
            *((contact.track, contact.followers[0]) for contact in mechanism.contacts),
            *((mesh.turning[0], mesh.held) for mesh in meshes),
            *((leaf, leaf) for leaf in moving if leaf.part.surfaces),
        ]
        found: list[tuple[str, float]] = []
        for track, follower in pairs:
            bottom, top = shared(track, follower)
            if bottom < top and not any(bottom < z < top for _, z in found):
                # Halfway up a gear with a hub there may be no teeth.
                stated = (m.level for m in meshes if track in (m.held, *m.turning))
                z = next((z for z in stated if bottom < z < top), None)
                z = self.fullest(bottom, top, moving) if z is None else z
                found.append(((track if track in moving else self.carrier(follower, z)).name, z))
        otherwise = [(x.name, sum(self.span[x]) / 2) for x in (moving or mechanism.leaves)[:1]]
        return found[:_MOST_LEVELS] or otherwise

    def fullest(self, bottom: float, top: float, moving: Sequence[Leaf]) -> float:
        """Return the middle height, unless another cuts more moving bought parts and side holes."""
        features: list[tuple[object, float, float]] = [
            (leaf.part, *self.span[leaf]) for leaf in moving if leaf.part.source == "buy"
        ]
        for leaf, pose in self.pose.items():
            shape = leaf.part.shape
            for hole in shape.side_holes if isinstance(shape, Sculpted) else ():
                low, high = sorted(pose.z + (-z if pose.flipped else z) for z in hole.heights)
                features.append((hole, low, high))
        inside = {z for _, low, high in features for z in (low, high) if bottom < z < top}
        ends = sorted({bottom, top, *inside})
        bands = sorted(pairwise(ends), key=lambda band: band[0] - band[1])
        # The first of equals wins: the middle, and then the widest band.
        return max(
            (sum(band) / 2 for band in [(bottom, top), *bands]),
            key=lambda z: len({what for what, low, high in features if low < z < high}),
        )

    def carrier(self, leaf: Leaf, z: float) -> Leaf:
        """Return the widest leaf at this height that moves with `leaf`."""
        there = [x for x, (low, high) in self.span.items() if low < z < high]
        together = [x for x in there if x.member == leaf.member]
        return max(together, key=lambda x: reach(x.part.shape), default=leaf)

    def level(self, name: str, z: float) -> dict[str, Any]:
        """Return the picture of the cut at the height `z`.

        A member that the cut misses shows as a ghost: a faint outline of its widest part, cut
        halfway up. So does a pinion of which the cut meets only the pins, and a crank of which it
        meets only the knob.
        """
        cut = {
            leaf: shape
            for leaf, (bottom, top) in self.span.items()
            if bottom < z < top or isinstance(leaf.part.shape, Sphere)
            for shape in [self.shape(leaf, z)]
            if self.shapes[shape]
        }
        ghosts = self.ghosts(cut, z)
        self.drawn |= cut | ghosts
        balls_last = sorted(cut, key=lambda leaf: isinstance(leaf.part.shape, Sphere))
        return {
            "name": name,
            "ghosts": self.grouped(ghosts),
            "members": self.grouped({leaf: cut[leaf] for leaf in balls_last}),
            "contacts": [
                _contact(contact, cut[contact.track])
                for contact in self.mechanism.contacts
                if contact.track in cut and contact.followers[0] in cut and _is_plane(contact)
            ]
            + [
                _meshing(mesh, leaf, cut)
                for mesh in self.mechanism.meshes
                for leaf in mesh.turning
                if mesh.held in cut and leaf in cut
            ],
        }

    def ghosts(self, cut: dict[Leaf, int], z: float) -> dict[Leaf, int]:
        """Return the outlines that stand in for what a `cut` at the height `z` misses."""
        seen = Counter(leaf.member for leaf in cut)
        widest = {}
        missed = [x for x in self.span if x.member not in seen and x.part.source == "make"]
        pinions = (mesh.turning for mesh in self.mechanism.meshes)
        missed += [hub for hub, *pins in pinions if hub not in cut and cut.keys() & pins]
        for leaf in sorted(missed, key=lambda leaf: reach(leaf.part.shape)):
            widest[leaf.member] = leaf
        ghosts = {leaf: self.shape(leaf, sum(self.span[leaf]) / 2) for leaf in widest.values()}
        for leaf in cut:
            pose, knob_from = self.pose[leaf], leaf.part.knob_from
            if knob_from is not None and z > pose.z + knob_from and seen[leaf.member] == 1:
                ghosts[leaf] = self.shape(leaf, body_height(leaf, pose))
        return ghosts

    def shape(self, leaf: Leaf, z: float) -> int:
        """Return the index in `shapes` of a leaf's outline at the height `z`."""
        pose = self.pose[leaf]
        own = round((z - pose.z) * (-1 if pose.flipped else 1), 6)
        key = (leaf.part, 0.0 if isinstance(leaf.part.shape, Sphere) else own)
        if key not in self.known:
            loops = sliced(leaf.part.shape, own, self.tolerance)
            same = self.known.setdefault(b"".join(map(np.ndarray.tobytes, loops)), len(self.shapes))
            self.known[key] = same
            if same == len(self.shapes):
                self.shapes.append(loops)
        return self.known[key]

    def grouped(self, shapes: dict[Leaf, int]) -> list[dict[str, Any]]:
        """Return these outlines, grouped by the member that carries them."""
        members: dict[str, list[dict[str, Any]]] = {}
        for leaf, shape in shapes.items():
            entry = {"name": leaf.name, "shape": shape, "colour": hex_colour(leaf.part.colour)}
            members.setdefault(leaf.member, []).append(entry | {"place": _transform(leaf.place)})
        return [
            {"name": name, "pose": _transform(self.start[name]), "leaves": leaves}
            for name, leaves in members.items()
        ]

    def swept(self) -> Iterable[Points]:
        """Yield the points of all that is drawn, at angles through the cycle."""
        carried: dict[str, list[Points]] = {}
        for leaf, shape in self.drawn.items():
            for loop in self.shapes[shape]:
                carried.setdefault(leaf.member, []).append(
                    out_of_frame(leaf.place, _extremes(loop))
                )
        angles = np.array(self.mechanism.angles(_SWEEP_ANGLES))
        for member, loops in carried.items():
            centre, angle, _ = self.motion.at(member, angles)
            yield centre[:, None] + cis(angle)[:, None] * np.concatenate(loops)


def _extremes(loop: Points) -> Points:
    """Return the points that lie furthest out in a few dozen directions."""
    if len(loop) < 2 * len(_DIRECTIONS):
        return loop
    return np.asarray(loop[(_DIRECTIONS @ columns(loop).T).argmax(axis=1)])


def _is_plane(contact: Contact) -> bool:
    """Whether a plane cut shows the contact. A ball's does not: the cut misses where it touches."""
    return not isinstance(contact.followers[0].part.shape, Sphere)


def _contact(contact: Contact, shape: int) -> dict[str, Any]:
    """Return what contacts.js needs to mark where round followers touch a track."""
    spots = np.array(contact.spots)
    return {
        "track": _outline(contact.track, shape),
        "radius": contact.radius,
        "gap": contact.gap,
        "spots": [
            [leaf.member, round(spot.real, 5), round(spot.imag, 5)]
            for leaf in contact.followers
            for spot in out_of_frame(leaf.place, spots).tolist()
        ],
    }


def _meshing(mesh: GearContact, leaf: Leaf, cut: dict[Leaf, int]) -> dict[str, Any]:
    """Return what contacts.js needs to mark where two profiles touch."""
    track, other = (_outline(one, cut[one]) for one in (mesh.held, leaf))
    return {"track": track, "other": other, "gap": mesh.gap}


def _outline(leaf: Leaf, shape: int) -> dict[str, Any]:
    return {"shape": shape, "member": leaf.member, "place": place_data(leaf.place)}


def place_data(pose: Pose) -> list[float]:
    """Return x, y, angle, z, and -1 if the part is turned over or else 1."""
    values = (pose.centre.real, pose.centre.imag, pose.angle, pose.z)
    return [*(round(float(value), 6) + 0.0 for value in values), -1 if pose.flipped else 1]


def _transform(pose: Pose) -> str:
    x, y, angle, _, side = place_data(pose)
    text = f"translate({x:g} {y:g}) rotate({math.degrees(angle):.4f})"
    return text if side > 0 else f"{text} scale(1 -1)"
