"""The working model of a gear train: turn its carrier, and the tracer draws the path."""

import dataclasses
import math
from functools import partial

from cadgears.catalog.processes import Process
from cadgears.core.claims import Drivetrain, Retention
from cadgears.core.intent import RUNNING_FIT, Member
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import COVER_COLOUR, FIXED_COLOUR, WHEEL_COLOURS, Leaf, Part, Pose, copies
from cadgears.families.paths.bench import Bench, flatted, link
from cadgears.families.paths.motion import Planet
from cadgears.families.paths.study import PathStudy
from cadgears.families.paths.train import Train
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import circle, pattern
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube
from cadgears.hardware.end_faces import top_face, underside
from cadgears.hardware.kit import DOWN, with_material

_Meshes = list[tuple[Leaf, Leaf]]
"""The pinion and the wheel of each of the train's pairs."""


def _base(bench: Bench, shape: Stack, text: str, fixed: Leaf) -> Leaf:
    base = bench.kit.one(Part("base", shape, text, COVER_COLOUR), "fixed")
    bench.kit.mate([bench.input], base, RUNNING_FIT)
    bench.bond(fixed, base, DOWN, "Lower all of it onto the base, and bond the fixed wheel there.")
    return base


def _in_ring(bench: Bench) -> tuple[Leaf, _Meshes, float]:
    """Build a model whose planet rolls inside a fixed ring.

    The ring stands on three pillars, and the carrier is a wheel to turn between them.
    """
    train, process, wall, height = bench.train, bench.process, bench.wall, bench.height
    under, outer = bench.carrier_bottom, train.fixed.radii[1] + bench.rim
    wheel, pillar, peg = outer + 2 * wall, bench.rim, wall + 1
    spots, foot = pattern(3, 2 * (wheel + process.gap) + pillar), bench.base_top - height
    stub, cuts = train.post, [bench.spindle_hole(train.carrier)]
    pocket = bench.collar / 2 + process.gap
    if train.carrier - pocket < stub / 2 + process.hole_allowance + wall:
        # No room for the collar beside the journal, so it goes inside a wider one.
        stub = 2 * (train.carrier + pocket + wall)
        cuts.append(tube(2 * pocket, foot, under, centre=train.carrier))
    turned: list[Feature] = [
        tube(2 * wheel, under, bench.carrier_top),
        tube(stub, foot + process.gap, under),
    ]
    carrier = bench.carrier(turned, cuts, "Turn it by its rim")

    ears = [prism(link(at * (outer - wall) / abs(at), at, pillar / 2), 0, height) for at in spots]
    holes = [hole(peg + process.seat_allowance, 0, height, at, (bench.lead_in, 0)) for at in spots]
    ring = Stack((prism(circle(2 * outer), 0, height, [train.fixed.outline]), *ears), tuple(holes))
    fixed = bench.kit.one(bench.timed("fixed_wheel", train.fixed, ring, FIXED_COLOUR, 0), "fixed")
    bench.kit.slide(fixed, carrier, DOWN, "Lay fixed_wheel on the carrier, dot up.")
    planet = bench.solid_planet(carrier, 0.0)

    bearing, radius = stub + process.hole_allowance, abs(spots[0]) + pillar / 2 + 1
    solid = (
        tube(2 * radius, foot, bench.base_top),
        tube(bearing + 2 * wall, bench.base_top, under),
        *(tube(pillar, bench.base_top, 0, centre=at) for at in spots),
        *(tube(peg, 0, height, centre=at) for at in spots),
    )
    shape = Stack(solid, (hole(bearing, foot, under, lead_in=(0, bench.lead_in)),))
    return _base(bench, shape, "Base with three pillars", fixed), [(planet, fixed)], radius


def _ring_planet(bench: Bench, carrier: Leaf, eccentric: float) -> tuple[Leaf, list[complex]]:
    """Return a ring with a floor that runs on the eccentric, and its pegs in the arm's frame."""
    train, process, height = bench.train, bench.process, bench.height
    angle, outer = -math.pi * float(train.planet.k), train.moving.radii[1] + bench.rim
    pegs = [side * (outer - bench.rim / 2) + 0j for side in (-1, 1)]
    turn, floor = complex(cis(bench.heading - angle)), -process.gap - bench.plate
    cuts: tuple[Feature, ...] = (
        prism(train.moving.outline, -process.gap, height),
        tube(eccentric + process.hole_allowance, floor, -process.gap),
        *(
            tube(bench.wall + 1 + process.seat_allowance, 0, height, centre=at * turn)
            for at in pegs
        ),
    )
    body = Stack((prism(circle(2 * outer), floor, height),), cuts)
    part = bench.timed("planet", train.moving, body, WHEEL_COLOURS[0], math.pi - angle)
    planet = bench.kit.one(part, "planet", Pose(angle=angle))
    bench.kit.mate([planet], carrier, RUNNING_FIT)
    bench.kit.slide(planet, carrier, DOWN, "Put the planet on the carrier's eccentric.")
    return planet, pegs


def _idler_centre(train: Train) -> float:
    return train.fixed.pitch_radius + (train.idler.pitch_radius if train.idler else 0)


def _round_sun(bench: Bench) -> tuple[Leaf, _Meshes, float]:
    """Build a model whose planet rolls round a fixed sun.

    The carrier turns on a post under the sun, by a knob that the arm cannot reach.
    """
    train, process, wall, height = bench.train, bench.process, bench.wall, bench.height
    under, top, journal = bench.carrier_bottom, bench.carrier_top, train.post_journal
    peri, bearing = bench.kind == "peri", journal + process.hole_allowance
    reach = max(abs(train.arm), train.moving.radii[1] + bench.rim * peri) + bench.arm_radius
    width = train.link_radius
    knob = -max(train.carrier + reach, train.fixed.radii[1]) - width - 2 * wall + 0j
    solid: list[Feature] = [
        prism(link(knob, 0j if peri else train.carrier + 0j, width), under, top),
        tube(2 * width - 1, top, height + 2 * bench.plate, centre=knob),
    ]
    cuts: list[Feature] = [tube(bearing, under, 0)]
    eccentric = train.eccentric
    if peri:
        solid.append(tube(eccentric + 2 * wall, under, top, centre=train.carrier))
        solid.append(tube(eccentric, top, -process.end_float, centre=train.carrier))
    else:
        axes = [train.carrier, *([_idler_centre(train)] if train.idler else [])]
        cuts += map(bench.spindle_hole, axes)
    carrier = bench.carrier(solid, cuts, "Turn it by its knob")
    if peri:
        planet, pegs = _ring_planet(bench, carrier, eccentric)

    sun = Stack(
        (prism(train.fixed.outline, 0, height, [flatted(train.post, process.seat_allowance)]),)
    )
    part = bench.timed("fixed_wheel", train.fixed, sun, FIXED_COLOUR, math.pi if peri else 0)
    fixed = bench.kit.one(part, "fixed")
    text = f"Lay fixed_wheel on the carrier, dot up. {bench.timing if peri else ''}"
    bench.kit.slide(fixed, carrier, DOWN, text.strip())
    if train.idler:
        shaft = tube(bench.journal, bench.collar_bottom, 0)
        body = Stack((prism(train.idler.outline, 0, height), shaft))
        part = bench.gear("idler", train.idler, body, WHEEL_COLOURS[1], flipped=True)
        idler = bench.kit.one(part, "idler", Pose(angle=math.pi + math.pi / train.idler.count))
        bench.hang(idler, carrier)
    if peri:
        under_arm: list[Feature] = [
            tube(wall + 1, 0, height + process.gap, centre=at) for at in pegs
        ]
        arm = bench.arm(pegs[0], max(abs(train.arm), pegs[1].real) + 0j, under_arm)
        bench.bond(arm, planet, DOWN, "Bond the pegs of tracing_arm into the planet.")
        meshes = [(fixed, planet)]
    else:
        planet = bench.solid_planet(carrier, math.pi + math.pi / train.moving.count)
        meshes = [(fixed, idler), (planet, idler)] if train.idler else [(planet, fixed)]

    radius = max(0.6 * abs(knob), train.carrier + wall)
    post = (
        tube(2 * radius, bench.base_top - height, bench.base_top),
        tube(bearing + 2 * min(wall, journal / 6), bench.base_top, under),
        tube(journal, under, 0),
        prism(flatted(train.post), 0, height),
    )
    base = _base(bench, Stack(post), "Base with the post for the fixed wheel", fixed)
    return base, meshes, abs(knob) + width


def _motion(planet: Planet, train: Train | None, angle: float) -> dict[str, Pose]:
    q = planet.drive(angle)[0]
    along, carrier = complex(cis(q)), train.carrier if train else planet.carrier
    poses = {"fixed": Pose(), "carrier": Pose(angle=float(q))}
    if train and train.idler:
        spin = 1 + train.fixed.count / train.idler.count
        poses["idler"] = Pose(_idler_centre(train) * along, spin * float(q))
    return poses | {"planet": Pose(carrier * along, float(planet.turning(q)[0]))}


def mechanism(train: Train | None, study: PathStudy, process: Process) -> Mechanism:
    """Return the model, with what it makes standing beside it; either may be missing."""
    product, planet = study.product, study.planet
    motion, cycle = partial(_motion, planet, train), math.tau * planet.turns
    members = (
        Member("fixed", "ground"),
        Member("carrier", "input", "fixed"),
        Member("planet", "output", "carrier"),
        *([Member("idler", "idle", "carrier")] if train and train.idler else []),
    )
    if not train:
        leaves = tuple(copies(with_material(product, process), "fixed")) if product else ()
        return Mechanism(
            leaves, motion, cycle, (), traced_points=(("planet", planet.arm),), members=members
        )
    bench, process = Bench(train), train.process
    base, pairs, radius = (_in_ring if bench.kind == "hypo" else _round_sun)(bench)
    kit = bench.kit
    if product:
        beside = max(radius, train.carrier + abs(train.arm) + bench.arm_radius)
        beside += 1.5 * study.figures["corner_radius"].value
        leaf = kit.one(product, "fixed", Pose(-beside, z=bench.base_top - bench.height))
        kit.slide(leaf, base, DOWN, f"Stand the {product.name} beside the model.")

    meshes = (
        pair.claim(f"{pinion.name} and {wheel.name}", [pinion], wheel, bench.height / 2)
        for pair, (pinion, wheel) in zip(train.pairs, pairs, strict=True)
    )
    play = 2 * process.clearance + max(process.hole_allowance, process.seat_allowance) + 0.1
    return Mechanism(
        leaves=tuple(kit.leaves),
        motion=motion,
        cycle=cycle,
        contacts=(),
        drivetrain=Drivetrain(bench.input, bench.output, base, None),
        members=members,
        frames=(
            underside("mount", base),
            top_face("input", bench.input),
            top_face("output", bench.output),
        ),
        joints=tuple(kit.joints),
        steps=tuple(kit.steps),
        retention=None if product else Retention(base, 4 * process.end_float + process.gap, play),
        traced_points=(("planet", train.arm),),
        supplies=(Supply("adhesive", "Epoxy or retaining compound"),),
        meshes=tuple(dataclasses.replace(m, period=math.tau / train.fixed.count) for m in meshes),
    )
