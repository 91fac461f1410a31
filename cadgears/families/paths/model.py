"""The working model of a gear train: turn its carrier, and the tracer draws the path."""

import dataclasses
import math
from functools import partial
from typing import NamedTuple

from cadgears.catalog.processes import Process
from cadgears.core.claims import Drivetrain, Retention
from cadgears.core.intent import RUNNING_FIT, Member
from cadgears.core.mechanism import Mechanism, Supply
from cadgears.core.parts import COVER_COLOUR, FIXED_COLOUR, WHEEL_COLOURS, Leaf, Part, Pose, copies
from cadgears.families.paths.builder import ModelBuilder, flatted, link
from cadgears.families.paths.motion import Planet
from cadgears.families.paths.study import PathStudy
from cadgears.families.paths.train import PEG_OVER_WALL, Train
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import circle, pattern
from cadgears.geometry.shapes import Feature, Stack, hole, prism, tube
from cadgears.hardware.end_faces import top_face, underside
from cadgears.hardware.kit import DOWN, with_material

_BASE_OVERHANG = 1
"""mm; by which the base stands out beyond its pillars. A judgement."""
_KNOB_INSET = 1
"""mm, on the diameter; by which the knob is narrower than the carrier."""
_BASE_OVER_KNOB = 0.6
"""The base's radius over that of the knob's circle, so that the model stands firm. A judgement."""
_JOURNAL_OVER_SHOULDER = 6
"""The diameter of the post's journal over the width of the shoulder under the carrier. A
judgement."""
_PRODUCT_DISTANCE = 1.5
"""The distance from the model's edge to the axis of the workpiece beside it, in the workpiece's
radii."""
_FLOATING_JOINTS = 4
"""The most end floats that add up between the base and any part."""
_PLAY_MARGIN = 0.1
"""mm; added to the claimed sideways play, beyond that of the fits and the teeth."""


class _Built(NamedTuple):
    """A model that has been put together, and the `radius` that its base and carrier take up."""

    base: Leaf
    meshes: list[tuple[Leaf, Leaf]]
    """The pinion and the wheel of each of the train's pairs."""
    radius: float


def _base(model: ModelBuilder, shape: Stack, text: str, fixed: Leaf) -> Leaf:
    """Add the base, with the carrier running on it and the `fixed` wheel bonded to it."""
    base = model.kit.add(Part("base", shape, text, COVER_COLOUR), "fixed")
    model.kit.mate([model.input], base, RUNNING_FIT)
    model.bond(fixed, base, DOWN, "Lower all of it onto the base, and bond the fixed wheel there.")
    return base


def _in_ring(model: ModelBuilder) -> _Built:
    """Build a model whose planet rolls inside a fixed ring.

    The ring stands on three pillars, and the carrier is a wheel to turn between them.
    """
    train, process, wall, height = model.train, model.process, model.wall, model.height
    under, foot = model.carrier_bottom, model.base_top - height
    outer = train.fixed.radii[1] + model.rim
    wheel = outer + 2 * wall  # the carrier's radius
    pillar, peg = model.rim, wall + PEG_OVER_WALL  # diameters
    spots = pattern(3, 2 * (wheel + process.gap) + pillar)
    stub = train.post
    cuts = [model.spindle_hole(train.carrier)]
    pocket = model.collar / 2 + process.gap
    if train.carrier - pocket < stub / 2 + process.hole_allowance + wall:
        # No room for the collar beside the journal, so it goes inside a wider one.
        stub = 2 * (train.carrier + pocket + wall)
        cuts.append(tube(2 * pocket, foot, under, centre=train.carrier))
    turned: list[Feature] = [
        tube(2 * wheel, under, model.carrier_top),
        tube(stub, foot + process.gap, under),
    ]
    carrier = model.carrier(turned, cuts, "Turn it by its rim")

    ears = [prism(link(at * (outer - wall) / abs(at), at, pillar / 2), 0, height) for at in spots]
    holes = [hole(peg + process.seat_allowance, 0, height, at, (model.lead_in, 0)) for at in spots]
    ring = Stack((prism(circle(2 * outer), 0, height, [train.fixed.outline]), *ears), tuple(holes))
    fixed = model.kit.add(
        model.marked_gear("fixed_wheel", train.fixed, ring, FIXED_COLOUR, 0), "fixed"
    )
    model.kit.slide(fixed, carrier, DOWN, "Lay fixed_wheel on the carrier, dot up.")
    planet = model.solid_planet(carrier, 0.0)

    bearing = stub + process.hole_allowance
    radius = abs(spots[0]) + pillar / 2 + _BASE_OVERHANG
    solid = (
        tube(2 * radius, foot, model.base_top),
        tube(bearing + 2 * wall, model.base_top, under),
        *(tube(pillar, model.base_top, 0, centre=at) for at in spots),
        *(tube(peg, 0, height, centre=at) for at in spots),
    )
    shape = Stack(solid, (hole(bearing, foot, under, lead_in=(0, model.lead_in)),))
    base = _base(model, shape, "Base with three pillars", fixed)
    return _Built(base, [(planet, fixed)], radius)


def _ring_planet(
    model: ModelBuilder, carrier: Leaf, eccentric: float
) -> tuple[Leaf, list[complex]]:
    """Add a planet that is a ring, whose floor runs on the carrier's eccentric.

    Return it, and the centres of the pegs that join it to the arm, in the arm's frame.
    """
    train, process, height = model.train, model.process, model.height
    angle = -math.pi * float(train.planet.spin)
    outer = train.moving.radii[1] + model.rim
    pegs = [side * (outer - model.rim / 2) + 0j for side in (-1, 1)]
    turn = complex(cis(model.heading - angle))
    floor = -process.gap - model.plate
    cuts: tuple[Feature, ...] = (
        prism(train.moving.outline, -process.gap, height),
        tube(eccentric + process.hole_allowance, floor, -process.gap),
        *(
            tube(model.wall + PEG_OVER_WALL + process.seat_allowance, 0, height, centre=at * turn)
            for at in pegs
        ),
    )
    body = Stack((prism(circle(2 * outer), floor, height),), cuts)
    part = model.marked_gear("planet", train.moving, body, WHEEL_COLOURS[0], math.pi - angle)
    planet = model.kit.add(part, "planet", Pose(angle=angle))
    model.kit.mate([planet], carrier, RUNNING_FIT)
    model.kit.slide(planet, carrier, DOWN, "Put the planet on the carrier's eccentric.")
    return planet, pegs


def _idler_centre(train: Train) -> float:
    return train.fixed.pitch_radius + (train.idler.pitch_radius if train.idler else 0)


def _knob_carrier(model: ModelBuilder) -> tuple[Leaf, complex]:
    """Add a carrier that turns on a post, with a knob beyond the arm's reach.

    Return the carrier and the knob's centre.
    """
    train, wall, width = model.train, model.wall, model.train.link_radius
    under, top = model.carrier_bottom, model.carrier_top
    is_ring = model.arrangement == "peri"
    planet_radius = train.moving.radii[1] + (model.rim if is_ring else 0)
    reach = max(abs(train.arm), planet_radius) + model.arm_radius
    knob = -max(train.carrier + reach, train.fixed.radii[1]) - width - 2 * wall + 0j
    solid: list[Feature] = [
        prism(link(knob, 0j if is_ring else train.carrier + 0j, width), under, top),
        tube(2 * width - _KNOB_INSET, top, model.height + 2 * model.plate, centre=knob),
    ]
    cuts: list[Feature] = [tube(train.post_journal + model.process.hole_allowance, under, 0)]
    if is_ring:
        solid.append(tube(train.eccentric + 2 * wall, under, top, centre=train.carrier))
        solid.append(tube(train.eccentric, top, -model.process.end_float, centre=train.carrier))
    else:
        axes = [train.carrier, *([_idler_centre(train)] if train.idler else [])]
        cuts += map(model.spindle_hole, axes)
    knob_from = -model.process.end_float if is_ring else top
    return model.carrier(solid, cuts, "Turn it by its knob", knob_from), knob


def _round_sun(model: ModelBuilder) -> _Built:
    """Build a model whose planet rolls round a fixed sun, which stands on the carrier's post."""
    train, process, wall, height = model.train, model.process, model.wall, model.height
    is_ring = model.arrangement == "peri"
    carrier, knob = _knob_carrier(model)
    if is_ring:
        planet, pegs = _ring_planet(model, carrier, train.eccentric)

    sun = Stack(
        (prism(train.fixed.outline, 0, height, [flatted(train.post, process.seat_allowance)]),)
    )
    part = model.marked_gear(
        "fixed_wheel", train.fixed, sun, FIXED_COLOUR, math.pi if is_ring else 0
    )
    fixed = model.kit.add(part, "fixed")
    text = f"Lay fixed_wheel on the carrier, dot up. {model.timing_note if is_ring else ''}"
    model.kit.slide(fixed, carrier, DOWN, text.strip())
    if train.idler:
        shaft = tube(model.journal, model.collar_bottom, 0)
        body = Stack((prism(train.idler.outline, 0, height), shaft))
        part = model.gear("idler", train.idler, body, WHEEL_COLOURS[1], flipped=True)
        idler = model.kit.add(part, "idler", Pose(angle=math.pi + math.pi / train.idler.count))
        model.mount_shaft(idler, carrier)
    if is_ring:
        under_arm: list[Feature] = [
            tube(wall + PEG_OVER_WALL, 0, height + process.gap, centre=at) for at in pegs
        ]
        arm = model.arm(pegs[0], max(abs(train.arm), pegs[1].real) + 0j, under_arm)
        model.bond(arm, planet, DOWN, "Bond the pegs of tracing_arm into the planet.")
        meshes = [(fixed, planet)]
    else:
        planet = model.solid_planet(carrier, math.pi + math.pi / train.moving.count)
        meshes = [(fixed, idler), (planet, idler)] if train.idler else [(planet, fixed)]

    radius = max(_BASE_OVER_KNOB * abs(knob), train.carrier + wall)
    under, journal = model.carrier_bottom, train.post_journal
    shoulder = min(wall, journal / _JOURNAL_OVER_SHOULDER)
    post = (
        tube(2 * radius, model.base_top - height, model.base_top),
        tube(journal + process.hole_allowance + 2 * shoulder, model.base_top, under),
        tube(journal, under, 0),
        prism(flatted(train.post), 0, height),
    )
    base = _base(model, Stack(post), "Base with the post for the fixed wheel", fixed)
    return _Built(base, meshes, abs(knob) + train.link_radius)


def _motion(planet: Planet, train: Train | None, angle: float) -> dict[str, Pose]:
    """Return the pose of each member with the input at `angle` radians."""
    q = planet.drive(angle).angle
    along = complex(cis(q))
    carrier = train.carrier if train else planet.carrier
    poses = {"fixed": Pose(), "carrier": Pose(angle=float(q))}
    if train and train.idler:
        spin = 1 + train.fixed.count / train.idler.count
        poses["idler"] = Pose(_idler_centre(train) * along, spin * float(q))
    return poses | {"planet": Pose(carrier * along, float(planet.turning(q).angle))}


def mechanism(train: Train | None, study: PathStudy, process: Process) -> Mechanism:
    """Return the working model, with any workpiece beside it.

    `train` is None if there is no model. The mechanism then has the motion, and at most the
    workpiece.
    """
    product, planet = study.product, study.planet
    motion = partial(_motion, planet, train)
    cycle = math.tau * planet.turns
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
    model, process = ModelBuilder(train), train.process
    base, pairs, radius = (_in_ring if model.arrangement == "hypo" else _round_sun)(model)
    kit = model.kit
    if product:
        beside = max(radius, train.carrier + abs(train.arm) + model.arm_radius)
        beside += _PRODUCT_DISTANCE * study.figures["corner_radius"].value
        leaf = kit.add(product, "fixed", Pose(-beside, z=model.base_top - model.height))
        kit.slide(leaf, base, DOWN, f"Stand the {product.name} beside the model.")

    meshes = (
        pair.claim(f"{pinion.name} and {wheel.name}", [pinion], wheel, model.height / 2)
        for pair, (pinion, wheel) in zip(train.pairs, pairs, strict=True)
    )
    play = (
        2 * process.clearance + max(process.hole_allowance, process.seat_allowance) + _PLAY_MARGIN
    )
    lift = _FLOATING_JOINTS * process.end_float + process.gap
    return Mechanism(
        leaves=tuple(kit.leaves),
        motion=motion,
        cycle=cycle,
        contacts=(),
        drivetrain=Drivetrain(model.input, model.output, ground=base, backlash=None),
        members=members,
        frames=(
            underside("mount", base),
            top_face("input", model.input),
            top_face("output", model.output),
        ),
        joints=tuple(kit.joints),
        steps=tuple(kit.steps),
        retention=None if product else Retention(base, lift, play),
        traced_points=(("planet", train.arm),),
        supplies=(Supply("adhesive", "Epoxy or retaining compound"),),
        meshes=tuple(dataclasses.replace(m, period=math.tau / train.fixed.count) for m in meshes),
    )
