"""The forces that the studio draws, against virtual work and the parts' own outlines."""

import math

import numpy as np
import pytest
import shapely

import cadgears as cg
from cadgears.design.derived import mechanism_of
from cadgears.export.pages.slices import heights, sliced
from cadgears.geometry.numeric import cis
from tests.support import example

DUTY = {"torque": 2}
ANGLES = np.linspace(0.01, 9, 23)
GEARS = {
    "external": {},
    "internal": {"kind": "internal", "wheel_teeth": 40},
    "rack": {"kind": "rack"},
    "lantern": {"kind": "lantern"},
    "arches in a ring": {"kind": "full_arc", "module": 8, "pinion_teeth": 5, "wheel_teeth": 6},
    "blower": {"kind": "full_arc", "module": 20, "pinion_teeth": 2, "wheel_teeth": 2},
}
TRAINS = {
    "hypo": {},
    "epi": {"arrangement": "epi"},
    "idler": {"arrangement": "idler", "carrier_length": 60},
    "peri": {"arrangement": "peri", "carrier_length": 20, "fixed_teeth": 2, "planet_teeth": 3},
}


def gears(name, process="exact"):
    return example(cg.CycloidalGears, **GEARS[name], process=process, duty=DUTY)


def placed(design, angle):
    mechanism = mechanism_of(design)
    return {x.name: (x, at) for x, at in zip(mechanism.leaves, mechanism.poses(angle), strict=True)}


def net(design, angle, *names):
    """Return the sum of the forces on some leaves, and their moment about the first one's axis."""
    centre = placed(design, angle)[names[0]][1].centre
    forces = [force for force in design._forces(angle) if force.on in names]
    moment = sum(((force.at - centre).conjugate() * force.vector).imag for force in forces)
    return sum(force.vector for force in forces), moment


def power(design, angle, forces, step=1e-6):
    """Return the work that forces do on their leaves in a radian of the input."""
    now, then = placed(design, angle), placed(design, angle + step)
    total = 0
    for force in forces:
        a, b = now[force.on][1], then[force.on][1]
        moved = b.centre + (force.at - a.centre) * cis(b.angle - a.angle) - force.at
        total += (force.vector.conjugate() * moved).real / step
    return total


def off_axis(design, angle):
    """Return the forces but for those of shafts and eccentrics."""
    at = placed(design, angle)
    return [f for f in design._forces(angle) if abs(f.at - at[f.on][1].centre) > 1e-9]


def on_the_wall(design, angle, force, slack, sense=1):
    """Whether the force acts on its leaf's outline, and pushes into the leaf."""
    leaf, pose = placed(design, angle)[force.on]
    z = sum(heights(leaf, pose)) / 2
    stated = (m.level for m in mechanism_of(design).meshes if leaf in (m.held, *m.turning))
    z = (next(stated, z) - pose.z) * (-1 if pose.flipped else 1)
    body = shapely.Polygon()
    for loop in sliced(leaf.part.shape, z, 1e-3):
        points = pose.centre + cis(pose.angle) * (loop.conj() if pose.flipped else loop)
        body = body.symmetric_difference(shapely.Polygon(np.c_[points.real, points.imag]))
    ahead = force.at + sense * 1.5 * slack * force.vector / abs(force.vector)
    near = body.boundary.distance(shapely.Point(force.at.real, force.at.imag)) < slack
    return near and body.contains(shapely.Point(ahead.real, ahead.imag))


@pytest.mark.parametrize("process", ["exact", "fdm"])
@pytest.mark.parametrize("name", GEARS)
def test_teeth_pass_the_torque_on_without_loss(name, process):
    pair, suffix = gears(name, process), "_timing_gear" * (name == "blower")
    driving = 1000 * pair.analyse()["input_torque"]
    for angle in ANGLES:
        teeth = off_axis(pair, angle)
        assert {force.on for force in teeth} == {f"wheel{suffix}"}
        assert sum((f.at.conjugate() * f.vector).imag for f in teeth) == pytest.approx(driving)
        if name not in ("internal", "rack", "arches in a ring"):
            assert abs(net(pair, angle, f"wheel{suffix}")[0]) < 1e-9
    passed = [power(pair, angle, pair._forces(angle)) for angle in ANGLES]
    # Clearance spoils the conjugate action a little, most of all between pins.
    assert np.mean(passed) == pytest.approx(driving, rel=0.01 if process == "exact" else 0.05)
    assert not list(pair.replace(duty=None)._forces(1.0))


@pytest.mark.parametrize("name", GEARS)
def test_teeth_push_into_each_other_where_they_touch(name):
    pair = gears(name)
    for angle in ANGLES[:6]:
        force = max(off_axis(pair, angle), key=lambda force: abs(force.vector))
        assert on_the_wall(pair, angle, force, 0.02)
        assert not on_the_wall(pair, angle, force, 0.02, sense=-1)


@pytest.mark.parametrize("arches", ["epi", "hypo", "both"])
def test_a_crest_that_only_grazes_the_ring_takes_no_load(arches):
    keys = {"pinion_teeth": 2, "wheel_teeth": 3, "pinion_arches": arches, "pinion_bore": 0}
    pair = gears("arches in a ring").replace(**keys, cusp_radius=0.5 if arches == "hypo" else None)
    largest = max(abs(force.vector) for force in pair._forces(0.0))
    assert largest < 4 * pair.analyse()["tangential_force"]


def test_a_light_load_on_loose_teeth_is_carried_by_fewer():
    def pairs(design):
        return np.mean([len(off_axis(design, angle)) for angle in ANGLES])

    exact = gears("external")
    assert pairs(exact) == pytest.approx(exact.figures()["contact_ratio"], abs=0.25)
    assert pairs(gears("external", "cnc").replace(duty={"torque": 0.001})) < 1.05


@pytest.mark.parametrize("teeth", [4, 6, 9])
def test_a_pump_takes_its_torque_from_the_shaft(teeth):
    pump = example(
        cg.Gerotor, teeth=teeth, pin_diameter=7, eccentricity=1.8, process="exact", duty=DUTY
    )
    angles = np.linspace(0, math.tau / teeth, 200, endpoint=False) + 0.001
    forces, moments = np.array([net(pump, angle, "inner_rotor") for angle in angles]).T
    assert np.abs(forces).max() < 1e-9
    assert moments.real.mean() == pytest.approx(-2000, rel=1e-3)
    analysis = pump.analyse()
    assert np.ptp(moments.real) / 20 == pytest.approx(analysis["flow_ripple"], rel=0.05)
    for angle in ANGLES[:4]:
        assert all(on_the_wall(pump, angle, force, 0.05) for force in off_axis(pump, angle))
        *_, shaft = pump._forces(angle)
        assert -shaft.vector.imag == pytest.approx(analysis["side_load"], rel=0.15)


@pytest.mark.parametrize(
    ("keys", "sense"),
    [({}, 1), ({"rotors": 2}, 1), ({"apexes": 4, "eccentricity": 4.5}, -1)],
    ids=["engine", "two rotors", "pump"],
)
def test_the_gas_does_the_duty_s_work_on_the_rotors(keys, sense):
    engine = example(cg.WankelEngine, **keys, compression_ratio=None, process="exact", duty=DUTY)
    angles = np.linspace(0, math.tau, 360, endpoint=False) + 0.001
    work = [power(engine, angle, off_axis(engine, angle)) for angle in angles]
    assert np.mean(work) == pytest.approx(sense * 2000, rel=1e-3)
    suffix = "_2" * ("rotors" in keys)
    for angle in ANGLES:
        force, moment = net(engine, angle, f"rotor{suffix}", f"rotor_gear{suffix}")
        assert (abs(force), moment) == pytest.approx((0, 0), abs=1e-6)
    gas = [(a, f) for a in ANGLES[:8] for f in off_axis(engine, a) if "gear" not in f.on]
    assert gas
    assert all(on_the_wall(engine, angle, force, 0.1) for angle, force in gas)


def test_the_gas_pushes_on_the_side_without_ports():
    engine = example(cg.WankelEngine, duty=DUTY)
    timing = {row["event"]: row["shaft_angle"] for row in engine.analyse()["port_timing"]}

    def pushed(degrees):
        """Whether the flank after the apex on +X is."""
        angle = math.radians(degrees)
        pose = placed(engine, angle)["rotor"][1]
        gas = (f.at for f in off_axis(engine, angle) if f.on == "rotor")
        return any(0 < np.angle((at - pose.centre) * cis(-pose.angle)) < 2 for at in gas)

    assert pushed(timing["exhaust opens"] - 10)
    assert not any(pushed(timing[event]) for event in timing if event != "exhaust opens")


@pytest.mark.parametrize("name", TRAINS)
def test_a_carrier_does_the_work_that_the_planet_gives_up(name):
    model = example(cg.PlanetMechanism, **TRAINS[name], process="exact", duty=DUTY)
    for angle in ANGLES[:10]:
        force, moment = net(model, angle, "planet")
        assert (abs(force), moment) == pytest.approx(
            (0, math.copysign(2000, model.ratio)), abs=1e-6
        )
        teeth = off_axis(model, angle)
        carried = [force for force in model._forces(angle) if force not in teeth]
        driving = 1000 * model.analyse()["input_torque"]
        assert power(model, angle, carried) == pytest.approx(driving, rel=0.02)
        assert on_the_wall(model, angle, max(teeth, key=lambda force: abs(force.vector)), 0.02)
    assert not list(model.replace(model=False)._forces(1.0))


@pytest.mark.parametrize("layout", ["face", "caged"])
@pytest.mark.parametrize("keys", [{}, {"periods": 6, "group": "same", "amplitude": 5}])
def test_a_ball_is_pushed_only_where_it_touches(layout, keys):
    drive = example(cg.BallDrive, **keys, layout=layout, process="cnc", duty=DUTY)
    mechanism = mechanism_of(drive)
    for angle in ANGLES:
        members, loaded = mechanism.motion(angle), 0
        for ball in mechanism.contacts[0].followers:
            forces = [force for force in drive._forces(angle) if force.on == ball.name]
            flat = [(f.vector / f.at * 20).imag + 1j * f.axial for f in forces]
            assert abs(sum(flat)) < 1e-9
            pose = members[ball.member]
            by_contact = [
                c.flanks.toward(np.array([pose.angle - members[c.track.member].angle]))[0]
                for c in mechanism.contacts
            ]
            ways = np.hstack(by_contact)
            for force, push in zip(forces, flat, strict=True):
                touch = 20 * np.angle(force.at / pose.centre) + 1j * (force.z - pose.z)
                assert touch == pytest.approx(-4 * push / abs(push))
                assert np.nanmin(np.abs(4 * ways - touch)) < 1e-6
            loaded += len(forces) == 3
        assert loaded
