"""Binary glTF: the assembly in metres with Y up, and a cycle of its motion as an animation."""

import json
import math
import struct
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from cadgears.cad.triangles import Triangles
from cadgears.core.mechanism import Mechanism
from cadgears.core.parts import Part, Pose, copies
from cadgears.geometry.numeric import Floats

SECONDS_PER_TURN = 2.0
"""How long one turn of the input takes in the animation."""

_METRES_PER_MM = 1e-3
_STRAY = 0.02
"""mm; how far a member may be from its place half way between two frames."""
_MOST_POSES = 200_000
"""The most poses in an animation: frames times members. A cycle that needs more is cut short."""
_FIRST_FRAMES_PER_TURN = 24
"""The frame rate that is tried first."""
_REFINEMENT, _MOST_REFINEMENTS = 1.5, 6
"""The factor by which too low a frame rate is raised, and the most times that it is."""
_MOST_HALF_TURN = 0.5
"""Radians that a member may turn in half a frame, well short of where its sense is ambiguous."""
_LEAP = 3
"""A move of this many times the usual one, between two frames, is a leap."""
_METALLIC, _ROUGHNESS = 0.1, 0.55
"""A satin finish, which shows a part's shape in any viewer's light."""

# Codes of the glTF 2.0 specification.
_UNSIGNED_INT, _FLOAT = 5125, 5126
_VERTEX_BUFFER, _INDEX_BUFFER = 34962, 34963
_VERSION, _HEADER_BYTES = 2, 12


class _Buffer:
    """The binary chunk of a glTF file, with the accessors that describe it."""

    def __init__(self) -> None:
        self.data = bytearray()
        self.views: list[dict[str, Any]] = []
        self.accessors: list[dict[str, Any]] = []

    def add(self, values: Any, target: int | None = None) -> int:
        """Store rows of floats, or of indices, and return their accessor."""
        is_index = values.dtype.kind == "i"
        rows = values.astype("<u4" if is_index else "<f4").reshape(len(values), -1)
        view = {"buffer": 0, "byteOffset": len(self.data), "byteLength": rows.nbytes}
        self.views.append(view | ({"target": target} if target else {}))
        self.data += rows.tobytes()
        self.accessors.append(
            {
                "bufferView": len(self.views) - 1,
                "componentType": _UNSIGNED_INT if is_index else _FLOAT,
                "count": len(rows),
                "type": f"VEC{rows.shape[1]}" if values.ndim > 1 else "SCALAR",
                "min": rows.min(axis=0).tolist(),
                "max": rows.max(axis=0).tolist(),
            }
        )
        return len(self.accessors) - 1


def glb(mechanism: Mechanism, meshes: Mapping[str, Triangles], name: str) -> bytes:
    """Return the moving assembly as a binary glTF file.

    Each leaf is a node under `<member>_motion`, and the copies of a part share one mesh.
    """
    buffer, parts = _Buffer(), mechanism.parts
    members = list(dict.fromkeys(leaf.member for leaf in mechanism.leaves))
    angles, frames = _frames(mechanism, members)
    z_up_to_y_up = [-math.sqrt(0.5), 0, 0, math.sqrt(0.5)]
    nodes: list[dict[str, Any]] = [
        {"name": name, "rotation": z_up_to_y_up, "children": list(range(1, len(members) + 1))}
    ]
    clock = cache(lambda: buffer.add(angles / math.tau * SECONDS_PER_TURN))
    samplers: list[dict[str, Any]] = []
    channels = []
    for k, member in enumerate(members):
        tracks = _tracks(frames[:, k])
        rest = {path: track[0].tolist() for path, track in tracks.items()}
        nodes.append({"name": f"{member}_motion", **rest, "children": []})
        for path, track in tracks.items():
            if np.ptp(track, axis=0).any():
                channels.append({"sampler": len(samplers), "target": {"node": k + 1, "path": path}})
                samplers.append({"input": clock(), "output": buffer.add(track)})
    for leaf in mechanism.leaves:
        nodes[members.index(leaf.member) + 1]["children"].append(len(nodes))
        tracks = _tracks(np.array([_xyz_angle(leaf.place)]), leaf.place.flipped)
        rest = {path: track[0].tolist() for path, track in tracks.items()}
        nodes.append({"name": leaf.name, "mesh": parts.index(leaf.part), **rest})
    document = {
        "asset": {"version": "2.0", "generator": "cadgears"},
        "scene": 0,
        "scenes": [{"name": name, "nodes": [0]}],
        "nodes": nodes,
        "meshes": [_mesh(buffer, part, meshes[part.name], k) for k, part in enumerate(parts)],
        "materials": [_material(part) for part in parts],
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{"byteLength": len(buffer.data)}],
    }
    if channels:
        document["animations"] = [{"name": "motion", "channels": channels, "samplers": samplers}]
    return _container(document, buffer)


def _container(document: Mapping[str, Any], buffer: _Buffer) -> bytes:
    """Return the file: a header, a chunk of JSON padded to four bytes, and the binary chunk."""
    text = json.dumps(document, separators=(",", ":"), allow_nan=False).encode()
    text += b" " * (-len(text) % 4)
    body = struct.pack("<I4s", len(text), b"JSON") + text
    body += struct.pack("<I4s", len(buffer.data), b"BIN") + buffer.data
    return struct.pack("<4sII", b"glTF", _VERSION, _HEADER_BYTES + len(body)) + body


def part_glb(part: Part, mesh: Triangles) -> bytes:
    """Return one part at rest, in its own frame."""
    alone = Mechanism(tuple(copies(part, "fixed")), lambda _: {"fixed": Pose()}, math.tau, ())
    return glb(alone, {part.name: mesh}, "cadgears")


def _mesh(buffer: _Buffer, part: Part, mesh: Triangles, material: int) -> dict[str, Any]:
    primitive = {
        "attributes": {
            "POSITION": buffer.add(mesh.own_frame(mesh.vertices) * _METRES_PER_MM, _VERTEX_BUFFER)
        },
        "indices": buffer.add(mesh.faces.ravel(), _INDEX_BUFFER),
        "material": material,
    }
    return {"name": part.name, "primitives": [primitive]}


def _material(part: Part) -> dict[str, Any]:
    # glTF's colours are linear. This is the sRGB curve, without its straight piece near black.
    linear = [round(((share + 0.055) / 1.055) ** 2.4, 4) for share in part.colour]
    finish = {
        "baseColorFactor": [*linear, 1],
        "metallicFactor": _METALLIC,
        "roughnessFactor": _ROUGHNESS,
    }
    return {"name": part.name, "pbrMetallicRoughness": finish}


def _xyz_angle(pose: Pose) -> tuple[float, float, float, float]:
    return pose.centre.real, pose.centre.imag, pose.z, pose.angle


def _frames(mechanism: Mechanism, members: Sequence[str]) -> tuple[Floats, Floats]:
    """Return input angles, and the x, y, z and angle of each member at each."""

    def at(angles: Floats) -> Floats:
        poses = map(mechanism.motion, angles.tolist())
        return np.array([[_xyz_angle(pose[member]) for member in members] for pose in poses])

    # A viewer moves in straight lines between frames, and turns the short way round.
    step = min(math.tau, mechanism.cycle) / _FIRST_FRAMES_PER_TURN
    for _ in range(_MOST_REFINEMENTS):
        # Some frames, and the places half way between them.
        probe = at(np.arange(2 * _FIRST_FRAMES_PER_TURN + 1) * step / 2)
        stray = np.abs((probe[:-2:2] + probe[2::2]) / 2 - probe[1::2])[..., :3].max()
        turn = np.abs(np.diff(np.unwrap(probe[..., 3], axis=0), axis=0)).max()
        if stray <= _STRAY / 2 and turn < _MOST_HALF_TURN:
            break
        step /= _REFINEMENT
    count = math.ceil(mechanism.cycle / step - 1e-9)
    angles = np.linspace(0, mechanism.cycle, count + 1)[: _MOST_POSES // len(members)]
    frames = at(angles)
    # A rack leaps back at the end of its stroke. Frames close to either side of each leap keep the
    # viewer from showing it in between.
    moves = np.abs(np.diff(frames[..., :3], axis=0)).max(axis=(1, 2))
    leaps = np.flatnonzero(moves > _LEAP * np.median(moves) + _STRAY)
    if leaps.size:
        # The file's times are 32-bit floats, and the two ends of a leap must still differ there.
        instant = 4 * float(np.spacing(np.float32(angles[-1])))
        ends = np.ravel([_leap_between(at, angles[k], angles[k + 1], instant) for k in leaps])
        angles = np.union1d(angles, ends)
        frames = at(angles)
    return angles, frames


def _leap_between(
    at: Callable[[Floats], Floats], start: float, end: float, instant: float
) -> Floats:
    """Return two angles, `instant` to twice that apart, between which the members leap."""
    while end - start > 2 * instant:
        angles = np.linspace(start, end, 3)
        half = np.abs(np.diff(at(angles)[..., :3], axis=0)).max(axis=(1, 2)).argmax()
        start, end = angles[half : half + 2]
    return np.array([start, end])


def _tracks(rows: Floats, flipped: bool = False) -> dict[str, Floats]:
    """Return the translations in m, and the rotations as quaternions, of rows of `_xyz_angle`."""
    half = np.unwrap(rows[:, 3]) / 2
    cos, sin, zero = np.cos(half), np.sin(half), np.zeros(len(half))
    turn = (cos, sin, zero, zero) if flipped else (zero, zero, sin, cos)
    return {"translation": rows[:, :3] * _METRES_PER_MM, "rotation": np.column_stack(turn)}
