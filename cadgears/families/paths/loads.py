"""The loads in a working model while its carrier drives anticlockwise, without friction.

The torque, in N m, resists the planet's turning.
"""

from collections.abc import Iterator

from cadgears.catalog.materials import Material
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Figure, Force
from cadgears.families.paths.train import Train
from cadgears.mechanics.statics import moment
from cadgears.rating.demand import Demand
from cadgears.stages.teeth.loads import tooth_forces
from cadgears.stages.teeth.strength import LEWIS, tooth_demand


def demands(train: Train, body: Material, torque: float) -> list[Demand]:
    """Return the bending stress in the teeth of each gear."""
    load = 1000 * torque / train.moving.pitch_radius / train.thickness
    return [
        tooth_demand(name, teeth, load, body, train.rims[name])
        for name, teeth in train.gears.items()
    ]


def figures(train: Train, body: Material, torque: float) -> dict[str, Figure]:
    force = 1000 * torque / train.moving.pitch_radius
    driving = torque * abs(float(train.planet.spin))
    worst = max(demands(train, body, torque), key=lambda demand: demand.value)
    lewis = f"in the weakest tooth. {LEWIS}"
    return {
        "tangential_force": Figure(force, "N", "torque on the planet over its pitch radius"),
        "input_torque": Figure(driving, "N\u00b7m", "on the carrier, without friction"),
        "bending_stress": Figure(worst.value, "MPa", lewis, worst.share),
    }


def forces(
    train: Train, model: Mechanism, body: Material, torque: float, angle: float
) -> Iterator[Force]:
    """Yield the forces of the teeth and of the carrier on the planet, and on any idler."""
    poses = dict(zip(model.leaves, model.poses(angle), strict=True))
    last = model.meshes[-1]
    gear = next(leaf for leaf in (last.turning[0], last.held) if leaf.member == "planet")
    load = 1000 * torque * (-1 if train.planet.spin > 0 else 1)
    acting: list[tuple[complex, complex]] = []
    # From the planet inward, each mesh balances the moment that already acts on one gear.
    for pair, mesh in zip(train.pairs[::-1], model.meshes[::-1], strict=True):
        pinion, wheel, centre = mesh.turning[0], mesh.held, poses[gear].centre
        on_pinion = load
        if gear is wheel:
            on_pinion *= pair.pinion.count / pair.wheel.count * (-1 if pair.ring else 1)
        places = poses[pinion], poses[wheel]
        points, vectors = tooth_forces(pair, body, train.thickness, places, on_pinion)
        held = list(zip(points.tolist(), vectors.tolist(), strict=True))
        # Scale the tooth forces so that their moment about the gear's axis cancels `load` exactly.
        scale = -load / sum(moment(at - centre, vector) for at, vector in held)
        held = [(at, scale * vector) for at, vector in held]
        acting += held
        yield from (Force(gear.name, at, vector) for at, vector in acting)
        yield Force(gear.name, centre, -sum(vector for _, vector in acting))
        # The reactions load the other gear of this mesh.
        gear = pinion if gear is wheel else wheel
        acting = [(at, -vector) for at, vector in held]
        load = sum(moment(at - poses[gear].centre, vector) for at, vector in acting)
