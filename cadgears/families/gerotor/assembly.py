"""Every piece of a pump in its place, in the order in which it is put together."""

import math
from dataclasses import replace

from cadgears.core.claims import Contact, Drivetrain, Joint, Opening, Porting
from cadgears.core.intent import RUNNING_FIT, Fit
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import Leaf, Pose
from cadgears.families.common.layered_parts import claimed_end_float, mounting_face
from cadgears.families.gerotor import parts
from cadgears.families.gerotor.casing import Pump
from cadgears.families.gerotor.rotors import BODY, MEMBERS, RING, SHAFT
from cadgears.geometry.outline import circle
from cadgears.hardware.end_faces import top_face
from cadgears.hardware.kit import DOWN, Kit
from cadgears.hardware.seals import lip_seal_part, o_ring_part


def whole_pump(pump: Pump) -> Mechanism:
    """Return the pump's parts in their places, with their motion and the claims about them."""
    rotors, gear = pump.rotors, pump.rotors.gear
    kit = Kit(rotors.process)
    body = kit.add(parts.body(pump), BODY)
    prepared = pump.clamp.prepare(kit, body, pump.pocket_depth)
    shaft, outer, inner = _put_in_moving_parts(kit, pump, body)
    groove_floor = Pose(z=pump.pocket_depth - pump.o_ring.groove_depth)
    o_ring = kit.add(o_ring_part(pump.o_ring), BODY, groove_floor)
    kit.slide(o_ring, body, DOWN, "Lay the O-ring in its groove.")
    cover = kit.add(parts.cover(pump), BODY, Pose(z=pump.pocket_depth))
    pump.clamp.close(kit, cover, pump.cover_thickness, prepared, "cover_screw")
    _press_in_seal(kit, pump, cover)
    kit.mate([shaft, outer], body, RUNNING_FIT)
    kit.mate([shaft], cover, RUNNING_FIT)
    kit.members += MEMBERS
    kit.face(top_face("input", shaft))
    _declare_connections(kit, pump, body)
    kit.supplies.append(Supply("sealant", "Thread sealant"))

    mesh = rotors.contact(inner, outer)
    play = rotors.process.hole_allowance / 2
    pocket = Contact(
        "outer_rotor in body",
        track=body,
        followers=(outer,),
        radius=rotors.diameter / 2,
        gap=play,
        least=1,
        clearance=play,
    )
    whole = kit.mechanism(
        motion=rotors.poses,
        cycle=rotors.cycle,
        contacts=(mesh, pocket),
        drivetrain=Drivetrain(shaft, outer, body, pump.backlash, (mesh,)),
        ground=body,
        end_float=claimed_end_float(pump.end_float),
    )
    porting = Porting(
        body=body,
        floor=0.0,
        ports=pump.pipe_centres,
        rotors=(inner, outer),
        gap=gear.clearance,
        period=math.tau / gear.lobes,
    )
    return replace(whole, porting=porting)


def _put_in_moving_parts(kit: Kit, pump: Pump, body: Leaf) -> tuple[Leaf, Leaf, Leaf]:
    """Return the shaft, the outer rotor and the inner one. A stepped shaft goes in last."""
    place = Pose(z=pump.end_float / 2)
    shaft = kit.add(parts.shaft(pump), SHAFT)
    outer = kit.add(pump.rotors.outer_part(), RING, place)
    inner = kit.add(pump.rotors.inner_part(), SHAFT, place)
    if not pump.shaft.stepped:
        kit.slide(shaft, body, DOWN, "Oil the shaft, and stand its short end in the body.")
    kit.slide(outer, body, DOWN, "Oil outer_rotor, and drop it into its pocket.")
    if pump.shaft.stepped:
        kit.slide(inner, body, DOWN, "Oil inner_rotor, and drop it in, over the shaft's hole.")
        text = "Oil the shaft, and pass its thin end through inner_rotor, flat to flat."
        kit.slide(shaft, body, DOWN, text)
    else:
        kit.slide(inner, body, DOWN, "Oil inner_rotor, and slide it over the shaft's collar.")
    return shaft, outer, inner


def _press_in_seal(kit: Kit, pump: Pump, cover: Leaf) -> None:
    if size := pump.shaft.seal:
        place = Pose(z=pump.pocket_depth + pump.boss_top - size.width)
        seal = kit.add(lip_seal_part(size), BODY, place)
        squeeze = max(0, -kit.process.press_allowance / 2)
        kit.joints.append(Joint("bond", seal, cover, squeeze, fit=Fit("seal seat", hole="H8")))
        text = "Tape over the shaft's flat. Press the seal in with sealant, its open side first."
        kit.slide(seal, cover, DOWN, text)


def _declare_connections(kit: Kit, pump: Pump, body: Leaf) -> None:
    """Declare what the user builds onto: the mounting face and the two pipes."""
    underside = -pump.floor_thickness
    kit.face(mounting_face(BODY, underside, pump.clamp.thread.size, pump.mounting_centres))
    for name, at in zip(("inlet", "outlet"), pump.pipe_centres, strict=True):
        ends = (at, underside), (at, -kit.process.wall)
        section = circle(pump.pipe_diameter)
        kit.openings.append(Opening(name, body, section, *ends, pump.pipe_thread))
