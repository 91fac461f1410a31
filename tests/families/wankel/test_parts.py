"""The solids, their motion, and the files that are written."""

import dataclasses
import math
import runpy

import cadquery as cq
import numpy as np
import pytest
import shapely

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.core.parts import Pose
from cadgears.design.derived import mechanism_of, part_of
from cadgears.geometry.numeric import cis, columns
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import prism
from cadgears.verify.contacts import measure_contact
from cadgears.verify.meshing import measure_gears
from cadgears.verify.motion import measure_motion
from cadgears.verify.run import build_part, measure_part
from cadgears.verify.scene import Scene
from tests.support import ROOT, example, read_step

ASSEMBLIES = ROOT / "assemblies"
MAZDA = cg.WankelEngine(generating_radius=102, eccentricity=15, width=80, parallel_shift=3)
MODEL = example(cg.WankelEngine)


def section(solid, z, count=25):
    """Return the wires of a cut through a solid as points, the longest wire first."""

    def at(edge):
        return np.linspace(*edge.bounds(), count)

    faces = cq.Workplane(obj=solid).section(z).faces().vals()
    wires = sorted((wire for face in faces for wire in face.Wires()), key=lambda w: -w.Length())
    return [
        np.array(
            [complex(p.x, p.y) for edge in wire for p in edge.positions(at(edge), "parameter")]
        )
        for wire in wires
    ]


def starlike(points):
    return shapely.Polygon(columns(points[np.argsort(np.angle(points))]))


def surface_error(engine, name, solid, z):
    [surface] = part_of(engine, name).surfaces
    flat = np.concatenate(section(solid, z))
    points = np.column_stack([columns(flat), np.full(len(flat), z)])
    covered = surface.covers(points)
    assert covered.sum() >= 24
    return surface.error(points[covered]).max()


def failures(mechanism):
    return [result.message for result in measure_motion(mechanism) if not result.passed]


@pytest.mark.parametrize(
    ("name", "z", "wrong"),
    [
        ("housing", 5.8, {"parallel_shift": 1.503}),
        ("rotor", 10, {"clearance": 0.103}),
        ("eccentric_shaft", 12, {"eccentricity": 6.003}),
        ("fixed_gear", 2, {"eccentricity": 6.003}),
        ("rotor_gear", 2, {"clearance": 0.103}),
    ],
)
def test_a_surface_tells_a_part_from_one_that_is_3_um_off(name, z, wrong):
    solid = MODEL.part(name)
    assert surface_error(MODEL, name, solid, z) < 1e-3
    assert surface_error(MODEL.replace(**wrong), name, solid, z) > 2e-3


def test_the_bore_surface_knows_which_side_the_shift_is_on():
    [surface] = part_of(MAZDA, "housing").surfaces
    points = np.array([[120.0, 0, 40], [114, 0, 40], [0, -90, 40], [0, -84, 40]])
    assert surface.error(points) == pytest.approx([0, 6, 0, 6], abs=1e-4)


@pytest.mark.parametrize(
    ("radius", "shift", "e", "width", "areas", "displacement"),
    [
        (102, 3, 15, 80, (36851.39, 23143.43), 654.242),
        (120, 0, 17.5, 76, (48125.27, 29821.87), 829.306),
        (100, 2, 14, 67, (34588.44, 22216.39), 496.924),
    ],
    ids=["13B", "8C", "NSU"],
)
def test_displacement_measured_from_the_solids(radius, shift, e, width, areas, displacement):
    engine = cg.WankelEngine(
        generating_radius=radius, parallel_shift=shift, eccentricity=e, width=width
    )
    housing, rotor = engine.part("housing"), engine.part("rotor")
    box = housing.BoundingBox()
    assert (box.zmin, box.zmax) == pytest.approx((0, width), abs=1e-5)
    assert rotor.BoundingBox().xmax == pytest.approx(radius + shift, abs=1e-3)
    bore, outline = starlike(section(housing, width / 2, 600)[1]), section(rotor, width / 2, 300)[0]
    assert (bore.area, starlike(outline).area) == pytest.approx(areas, abs=0.1)

    def chamber(q):
        """Cut the chamber out between the lines from the pitch point through two apexes."""
        apexes = e * cis(q) + radius * cis(q / 3 + np.radians([0, 60, 120]))
        pitch = -2 * e * cis(q)
        wedge = shapely.Polygon(columns(np.r_[pitch, pitch + 9 * (apexes - pitch)]))
        return ((bore - starlike(e * cis(q) + outline * cis(q / 3))) & wedge).area * width / 1000

    assert chamber(math.tau) - chamber(math.pi / 2) == pytest.approx(displacement, abs=0.005)


def test_the_exported_pockets_give_the_compression_ratio(tmp_path):
    engine = MODEL.replace(apex_seals=False, compression_ratio=8, process="exact", clearance=0.1)
    engine.export(tmp_path, "step", ["rotor"])
    bare, exact = (engine.replace(compression_ratio=None, clearance=c) for c in (0.1, 0))
    lost = (exact.part("rotor").Volume() - read_step(tmp_path / "rotor.step").Volume()) / 3000
    figures = exact.figures()
    ratio = 1 + figures["displacement"] / (figures["min_chamber_volume"] + lost)
    assert ratio == pytest.approx(8, abs=0.005) == engine.figures()["compression_ratio"]
    for z in (0.5, 19.5):
        assert np.allclose(*(starlike(section(e.part("rotor"), z)[0]).area for e in (engine, bare)))


@pytest.mark.parametrize("changes", [{}, {"intake_opens": 70, "exhaust_opens": 80}, {"apexes": 2}])
def test_the_ports_open_and_close_when_the_analysis_says(changes):
    engine = MODEL.replace(**changes)
    n, e = engine.apexes, engine.eccentricity
    housing = mesh(part_of(engine, "housing").shape, 0.002)
    rings = housing.slice(0.29 * 20).to_polygons()
    pieces = shapely.MultiLineString([np.r_[ring, ring[:1]] for ring in rings])

    def over_a_port(angle, apex):
        q = math.radians(angle)
        centre = e * cis(q) + 42 * cis((q + math.tau * apex) / n)
        return pieces.distance(shapely.Point(centre.real, centre.imag)) > 1.5 + 0.003

    events = {row["event"]: row["shaft_angle"] for row in engine.analyse()["port_timing"]}
    if n == 3:
        assert events["intake opens"] == 630 - changes.get("intake_opens", 90)
        assert events["exhaust opens"] == 360 - changes.get("exhaust_opens", 60)
    assert len(events) == 4
    for event, angle in events.items():
        apex = event.endswith("opens")
        assert [over_a_port(angle + step, apex) for step in (-1, 1)] == [not apex, apex], event


def test_the_timing_gears_mesh_on_minus_x():
    fixed, ring = (
        part_of(MODEL, name).shape.add[0].region for name in ("fixed_gear", "rotor_gear")
    )
    for loop, reach in ((fixed.outer, 12 + 1.5), (ring.holes[0], 18 + 1.875)):
        points = loop.points(1e-3)
        assert abs(points[np.argmax(-points.real / abs(points))]) == pytest.approx(reach)


@pytest.mark.parametrize("turn", [0.01, -0.01])
def test_a_gear_out_of_phase_is_caught(turn):
    mechanism = mechanism_of(MODEL)

    def early(angle):
        poses = mechanism.motion(angle)
        return poses | {"rotor": poses["rotor"].carrying(Pose(angle=turn))}

    [gap], _ = measure_gears(dataclasses.replace(mechanism, motion=early), mechanism.meshes[0])
    assert "overlap" in gap.message


@pytest.mark.parametrize("changes", [{}, {"parallel_shift": 0}, {"apex_seals": False}])
def test_a_lost_apex_is_caught(changes):
    mechanism = mechanism_of(MODEL.replace(**changes))
    [contact] = mechanism.contacts
    part = contact.followers[0].part
    chip = prism(circle(1.0, contact.spots[0] + contact.radius), -1, 21)
    shape = dataclasses.replace(part.shape, cut=(*part.shape.cut, chip))
    part = dataclasses.replace(part, shape=shape)
    chipped = tuple(dataclasses.replace(leaf, part=part) for leaf in contact.followers)
    both = dataclasses.replace(mechanism, leaves=(*mechanism.leaves, *chipped))
    scene = Scene(both, both.angles(31))
    assert measure_contact(scene, contact).passed
    assert not measure_contact(scene, dataclasses.replace(contact, followers=chipped)).passed


@pytest.mark.parametrize(
    "changes",
    [
        {"rotors": 2, "gear_teeth": 14, "process": "sls"},
        {"apexes": 2, "width": 7, "parallel_shift": 0, "process": "cnc"},
        {"apexes": 5, "eccentricity": 3, "process": "exact", "compression_ratio": 6},
    ],
    ids=["twin", "two apexes", "five apexes"],
)
def test_other_forms_fit_together_and_turn(changes):
    engine = MODEL.replace(**changes)
    assert failures(mechanism_of(engine)) == []
    for name in ("housing", "rotor", "eccentric_shaft"):
        results = measure_part(build_part(part_of(engine, name), 0.01), 0.01)
        assert [result.message for result in results if not result.passed] == []


def test_a_second_rotor_is_half_a_turn_ahead():
    mechanism = mechanism_of(MODEL.replace(rotors=2))
    poses = dict(zip((leaf.name for leaf in mechanism.leaves), mechanism.poses(0.3), strict=True))
    assert poses["rotor_2"].centre == pytest.approx(-6 * cis(0.3))
    assert poses["rotor_2"].angle == pytest.approx(poses["rotor_1"].angle + math.pi / 3)


def test_the_script_and_the_design_file_are_one_engine(monkeypatch):
    monkeypatch.setattr(cg.WankelEngine, "assembly", lambda *_, **__: None)
    script = runpy.run_path(str(ASSEMBLIES / "mazda_13b.py"))
    assert script["engine"] == cg.load(ASSEMBLIES / "mazda_13b.toml")
