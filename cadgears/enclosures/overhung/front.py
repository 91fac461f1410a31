"""The parts that close an overhung drive at the front, and the order in which they go on."""

from collections.abc import Sequence
from dataclasses import replace

from cadgears.core.parts import COVER_COLOUR, Leaf, Part, Pose
from cadgears.core.words import a_size
from cadgears.enclosures.cantilever.clamping import clamp_material
from cadgears.enclosures.casing.housing import Casing
from cadgears.enclosures.overhung.hub import SPIGOT, OverhungHub
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Stack, prism, turned
from cadgears.hardware.kit import DOWN, Kit

_LEAST_PLAY = 0.05
"""mm, on the diameter; the cover's rim passes the outer clamp and centres on the housing."""
_WALL_OVER_LEAD_IN = 3
"""The least ratio of the spigot's wall to its chamfer. A judgement."""


def _outer_clamp(hub: OverhungHub, casing: Casing) -> Part:
    holes = [
        circle(2 * hub.main_mount.lip_radius),
        *(circle(casing.thread.size.clearance_hole, at) for at in casing.output_screws),
        *(circle(casing.mounting_screw.clearance_hole, at) for at in casing.mounting_centres),
    ]
    play = max(casing.process.hole_allowance, _LEAST_PLAY)
    body = prism(circle(casing.wheel_diameter - play), casing.top, hub.seat, holes)
    return Part(
        "outer_clamp",
        Stack((body,)),
        "Clamps the main bearing's outer ring against the lip of output_cover",
        COVER_COLOUR,
        material=clamp_material(casing.process),
        hardened=False,
        group="housing",
    )


def _inner_clamp(hub: OverhungHub) -> Part:
    """Return the inner ring's clamp, with a spigot that centres it in the output."""
    clamping, spigot, bore = hub.clamping, hub.clamp.boss, hub.opening
    face = clamping.face
    plate = clamping.inner_clamp(2 * bore)
    assert isinstance(plate.shape, Stack)
    rim = clamping.rim
    lead_in = min(hub.process.chamfer, hub.process.thin_wall / _WALL_OVER_LEAD_IN)
    corners = [(bore, face - SPIGOT), (spigot, face - SPIGOT, lead_in), (spigot, face), (rim, face)]
    body = turned([*corners, (rim, hub.end), (bore, hub.end)])
    return replace(plate, shape=replace(plate.shape, add=(body,)), print_flipped=True).with_notes(
        f"{a_size(2 * bore, 4)} pilot bore"
    )


def _cover(hub: OverhungHub, casing: Casing) -> Part:
    """Return the output cover.

    Its rim reaches over the outer clamp, which is taken as part of its thickness.
    """
    face = hub.cover_face - hub.seat
    inside = [(casing.register, face), *hub.main_mount.pocket(face, hub.lip, 0)]
    thickness = hub.cover_face - casing.top
    return casing.cover("output_cover", thickness, inside, (), plated=False, front=True)


def fit_out(kit: Kit, hub: OverhungHub, casing: Casing, output: Leaf, housing: Leaf) -> Leaf:
    """Fit the `output` with its threads, main bearing and both clamps; return the bearing.

    This is done before the output goes into the drive, so that no pressing force passes through the
    gears.
    """
    clamping, clamp = hub.clamping, hub.clamp
    hub.pattern.thread.fit(kit, output, hub.pattern.holes, clamping.face, DOWN)
    steps = len(kit.steps)
    mates = clamp.thread.fit(kit, output, clamp.centres, clamping.face, DOWN)
    kit.steps[steps:] = [
        replace(step, text=f"{step.text} These are for the screws of inner_clamp.")
        for step in kit.steps[steps:]
    ]
    plate = kit.add(_outer_clamp(hub, casing), housing.member)
    bearing = kit.add(hub.main_mount.part("main_bearing"), housing.member, Pose(z=hub.seat))
    clamping.clamp_bearing(
        kit, output, outer_clamp=plate, bearing=bearing, inner_clamp=_inner_clamp(hub), mates=mates
    )
    return bearing


def close(
    kit: Kit,
    hub: OverhungHub,
    casing: Casing,
    output: Leaf,
    housing: Leaf,
    bearing: Leaf,
    mates: Sequence[Leaf],
) -> Leaf:
    """Screw the output cover to the `housing` over the installed `output`, and return the cover."""
    hub.clamping.add_shim(kit, "outer", housing.member, output)
    cover = kit.add(_cover(hub, casing), housing.member, Pose(z=hub.cover_face, flipped=True))
    text = f"Line up the holes of outer_clamp, and press {cover.name} over the bearing."
    kit.slide(cover, housing, DOWN, text)
    hub.main_mount.install(kit, [bearing], cover, output)
    casing.fasten(kit, cover, housing, hub.cover_face - casing.top, mates)
    return cover
