"""The steps of assembly that put a `Crank` and its discs into a housing."""

import cmath
import math
from collections.abc import Sequence

from cadgears.core.parts import Leaf, Pose
from cadgears.hardware.bearing_mounts import CAM, BearingMount
from cadgears.hardware.bought import bearing_part
from cadgears.hardware.input_end import ShaftEnd
from cadgears.hardware.kit import DOWN, UP, Kit
from cadgears.stages.pin import crank_parts
from cadgears.stages.pin.crank import SHAFT, Crank


def stack_crank(
    kit: Kit,
    crank: Crank,
    base: Leaf,
    discs: Sequence[Leaf],
    spacers: Sequence[Leaf],
    shaft_end: ShaftEnd,
    aligned: Sequence[str],
) -> Leaf:
    """Add the shaft's parts, pile them and the discs onto `base`, and return the shaft.

    `base` already holds the lower input bearing. There is one of the `spacers` under each disc,
    and one over the last. `aligned` says in words, for each disc, how it must be turned.
    """
    shaft = kit.add(crank_parts.shaft_part(crank, shaft_end), SHAFT)
    bearings = _add_bearings(kit, crank)
    top_washer, *bottom_washers = _add_end_washers(kit, crank)
    cam_washers = _add_cam_washers(kit, crank)
    weights = _add_weights(kit, crank)
    mount = BearingMount(crank.bearing, crank.process, "turns with shaft", between=CAM)
    boss_up = "" if crank.snug else ", boss up"
    each = "each" if crank.rows > 1 else "a"

    def lower(leaf: Leaf, text: str) -> None:
        kit.slide(leaf, base, DOWN, text)

    lower(spacers[0], f"Lay {spacers[0].part.name} in place.")
    if not crank.one_piece:
        lower(shaft, f"Push {shaft.name} into its bearing, collar down.")
    if weights:
        lower(weights[0], f"Slide a {weights[0].part.name} over the shaft's flat{boss_up}.")
    for j, (disc, row) in enumerate(zip(discs, bearings, strict=True)):
        kit.slide(row, disc, DOWN, f"Press {each} disc_bearing into the middle of {disc.name}.")
        cam = shaft if crank.one_piece else _add_loose_cam(kit, crank, j, disc)
        mount.install(kit, row, disc, cam)
        if crank.one_piece and j == 0:
            text = f"Push {disc.name} onto the cam at the input end of {shaft.name}."
            kit.slide(disc, shaft, UP, text)
            (washer,) = bottom_washers
            kit.slide(washer, shaft, UP, f"Follow it with a {washer.part.name}, flange first.")
        text = f"Push {disc.name} down into place, {_where_it_lies(j, crank.phases)}. {aligned[j]}"
        lower(disc, text.strip())
        if j < len(cam_washers):
            lower(cam_washers[j], f"Put a {cam_washers[j].part.name} on the shaft.")
        lower(spacers[j + 1], f"Lay {spacers[j + 1].part.name} on {disc.name}.")
    lower(top_washer, f"Put {top_washer.part.name} on the shaft, flange down.")
    if weights:
        lower(weights[1], f"Slide the other {weights[1].part.name} over the shaft's flat{boss_up}.")
        if crank.snug:
            place = Pose(z=crank.top - crank.process.gap - crank.process.end_float / 2)
            lower(kit.add(crank_parts.front_washer(crank), SHAFT, place), "Put shaft_washer on it.")
    return shaft


def _station_starts(crank: Crank) -> list[float]:
    return [j * crank.pitch - crank.gap / 2 for j in range(len(crank.phases))]


def _add_bearings(kit: Kit, crank: Crank) -> list[list[Leaf]]:
    """Add the discs' bearings, and return those of each disc."""
    width, rows = crank.bearing.width, crank.rows
    places = [
        Pose(cmath.rect(crank.eccentricity, phase), z=start + crank.collar_length + row * width)
        for phase, start in zip(crank.phases, _station_starts(crank), strict=True)
        for row in range(rows)
    ]
    bearings = kit.add_copies(bearing_part("disc_bearing", crank.bearing), SHAFT, places)
    return [bearings[first : first + rows] for first in range(0, len(bearings), rows)]


def _add_end_washers(kit: Kit, crank: Crank) -> list[Leaf]:
    """Add the washer over the last bearing and, on a one-piece shaft, one under the first."""
    starts, play = _station_starts(crank), crank.process.end_float / 2
    places = [Pose(z=starts[-1] + crank.pitch - crank.collar_length + play)]
    if crank.one_piece:
        places.append(Pose(z=starts[0] + crank.collar_length - play, flipped=True))
    part = crank_parts.bearing_washer(crank, "shaft_spacer", crank_parts.boss_length(crank))
    return kit.add_copies(part, SHAFT, places)


def _add_cam_washers(kit: Kit, crank: Crank) -> list[Leaf]:
    """Add a washer between each two loose cams."""
    starts = [] if crank.one_piece else _station_starts(crank)[1:]
    places = [Pose(z=z - crank.collar_length + crank.process.end_float / 2) for z in starts]
    return kit.add_copies(crank_parts.bearing_washer(crank, "cam_washer"), SHAFT, places)


def _add_weights(kit: Kit, crank: Crank) -> list[Leaf]:
    """Add the lower and the upper counterweight, if the crank has any."""
    if not crank.weight:
        return []
    lower = crank.bottom + crank.gap / 2
    upper = _station_starts(crank)[-1] + crank.pitch + crank_parts.boss_length(crank)
    part = crank_parts.weight_part(crank, crank.weight)
    return kit.add_numbered(part, SHAFT, [Pose(z=lower), Pose(z=upper)])


def _add_loose_cam(kit: Kit, crank: Crank, j: int, disc: Leaf) -> Leaf:
    """Add the cam of disc j, and push it into that disc's bearing."""
    cam = kit.add(crank_parts.cam_part(crank, j), SHAFT, Pose(z=_station_starts(crank)[j]))
    dotted = f" ({j + 1} dot{'s' if j else ''})" if crank_parts.cam_marks(crank, j) else ""
    text = f"Push {cam.name}{dotted} into that bearing from below, up to its collar."
    kit.slide(cam, disc, UP, text)
    return cam


def _where_it_lies(j: int, phases: Sequence[float]) -> str:
    """Return words for the direction of disc j's cam, relative to the first disc's."""
    if j == 0:
        return "meshing on the side that its cam points to"
    turn = round(math.degrees(phases[j] - phases[0])) % 360
    words = {0: "the same way as", 180: "opposite"}.get(turn, f"{turn} degrees anticlockwise of")
    return f"with its cam {words} the first"
