"""Ratings for a life, for a moment, and for loads from outside."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

import cadgears as cg
from cadgears.catalog.bearings import bearing_named
from cadgears.catalog.materials import material
from cadgears.design.derived import analysis_of, faults_of, mechanism_of
from cadgears.export.bom import bom
from cadgears.mechanics import bedding
from cadgears.mechanics.pinmesh import orbiting_radius
from cadgears.rating.loading import rated_torque
from cadgears.rating.search import rated_torques
from cadgears.rating.strength import BulkStrength, Life, SurfaceStrength, heat_share
from cadgears.rating.structure import Outside
from cadgears.rating.study import Study
from tests.support import ROOT, example

MESH = {"pins": 20, "pin_circle_diameter": 70, "pin_diameter": 5, "eccentricity": 1.1}
MESH |= {"thickness": 6}
STEEL = cg.CycloidalDrive(**MESH, process="cnc", enclosure="flat")
PRINTED = cg.load(ROOT / "assemblies/flat_nema17.toml").replace(duty=None)
SHARP = {"pins": 16, "pin_circle_diameter": 90, "pin_diameter": 11, "thickness": 8}
SHARP |= {"pin_style": "integral", "clearance": 0}
EVERY_KIND = {
    "covers": STEEL.replace(enclosure="covers", motor="nema17"),
    "flat": PRINTED,
    "cantilever": STEEL.replace(enclosure="cantilever"),
    "plates": PRINTED.replace(enclosure="plates", process="laser", duty={"material": "pom"}),
    "printed pins": PRINTED.replace(output_pin_style="integral"),
    "hypo": STEEL.replace(profile="hypo", pin_style="integral", output="ring"),
    "compound": example(cg.CompoundDrive, enclosure="covers"),
    "short compound": example(cg.CompoundDrive, enclosure="cantilever", process="cnc"),
    "ball": example(cg.BallDrive, enclosure="covers", process="cnc"),
    "short ball": example(cg.BallDrive, enclosure="cantilever"),
}


def with_duty(design, **duty):
    return design.replace(**{f"duty.{key}": value for key, value in duty.items()})


def study(design, **duty):
    design = with_duty(design, **duty)
    return Study(design, design._loads())


def warned(design):
    return {f.code for f in faults_of(design) if f.field.startswith("duty.")}


def cycles(count, temperature=20):
    return Life(count / 60_000, 1000, temperature)


def test_limits_against_published_values():
    pla, steel = material("pla"), material("steel")
    assert SurfaceStrength(pla).limits(Life())[1] == pytest.approx(115, abs=0.5)
    assert SurfaceStrength(steel).limits(Life()) == pytest.approx((1800, 3700), rel=2e-3)
    assert SurfaceStrength(steel).limits(cycles(1e5))[0] == pytest.approx(1.6 * 1800, rel=2e-3)
    assert SurfaceStrength(steel, roundness=1).limits(Life())[1] == 4200
    pa66 = SurfaceStrength(replace(material("nylon"), strength=85))
    flanks = [pa66.limits(cycles(count))[0] for count in (1e5, 1e6, 1e7, 1e8)]
    assert flanks == pytest.approx([124, 90, 69, 56], abs=0.5)
    coupons = [BulkStrength(pla).limits(cycles(count))[0] for count in (4e4, 5e5)]
    assert coupons == pytest.approx([16, 11], rel=0.1)


def test_heat_weakens_a_plastic_and_no_metal():
    left = [heat_share(material("pla"), at) for at in (-20, 20, 35, 50, 80)]
    assert left[0] == left[1] == 1 > left[2] > left[3] > 0.4 > 0.01 > left[4]
    assert heat_share(material("al6061"), 80) == 1
    cool, warm = (study(PRINTED, ambient_temperature=air) for air in (10, 40))
    assert warm.rated.torque < 0.6 * cool.rated.torque
    assert warm.momentary.torque < 0.8 * cool.momentary.torque
    assert study(PRINTED, duty_cycle=0.1).rated.torque > 1.2 * study(PRINTED).rated.torque


def test_one_rule_ranks_the_materials_of_a_ball_drive():
    drive = example(cg.BallDrive, process="cnc", enclosure="covers")
    rated = {name: study(drive, material=name).rated.torque for name in ("pa12", "al7075", "c45")}
    assert rated["pa12"] < rated["al7075"] < rated["c45"]


@pytest.mark.parametrize("design", [STEEL, PRINTED], ids=["steel", "printed"])
def test_the_life_plot_has_the_rating_for_each_number_of_hours(design):
    (panel,) = study(design).life_plot().panels
    curve = dict(zip(panel.series[0].x.round(6), panel.series[0].y, strict=True))
    assert panel.log_x
    for hours in (1, 100, 100_000):
        assert curve[hours] == pytest.approx(study(design, life=hours).rated.torque, rel=2e-3)


@pytest.mark.parametrize("name", EVERY_KIND)
def test_each_rating_is_where_its_warning_starts(name):
    design = EVERY_KIND[name]
    idle, names = study(design), {*design.part_names(), "motor_shaft"}
    rated, peak = rated_torque(idle.rated), rated_torque(idle.momentary)
    assert 0 < rated < peak
    assert idle.rated.life >= 999.9
    brief, long = rated_torques(idle.model, idle.rated, [1, 1e5])
    assert brief >= rated
    assert long <= 1.00001 * idle.rated.torque
    assert {d.part for d in (*idle.rated.demands, *idle.rated.under(Outside()))} <= names
    for key, limit, code in (
        ("torque", rated, "OVERLOAD"),
        ("peak_torque", peak, "PEAK_OVERLOAD"),
        ("tilting_moment", idle.tilting, "OUTSIDE_OVERLOAD"),
    ):
        assert not warned(with_duty(design, **{key: limit})), key
        assert warned(with_duty(design, **{key: 1.02 * limit})) == {code}


def test_a_steel_drive_is_rated_by_its_bearings_life():
    xw3 = cg.load(ROOT / "tests/saved/format_1/published_xw3.toml")
    short, long = (study(xw3, life=hours).rated for hours in (2000, 16_000))
    assert (short.life, long.life) == pytest.approx((2000, 16_000), rel=1e-4)
    assert short.torque / long.torque == pytest.approx(2, rel=0.1)
    assert study(xw3, life=2000).momentary.torque == pytest.approx(study(xw3).momentary.torque)
    crawling = study(xw3, speed=1).rated.worst
    rating = crawling.strength.bearing.static_rating
    assert (crawling.what, crawling.value) == ("load", pytest.approx(rating / 2))


def test_the_main_bearings_against_hand_statics():
    def load(design, *outside):
        demands = study(design).steady.under(Outside(*outside))
        return next(d.value for d in demands if (d.part, d.what) == ("main_bearing", "load"))

    layout = STEEL._layout()
    rear, front = (start + layout.carrier.main.width / 2 for start in layout.main_bearings)
    face = layout.housing.envelope.output_face
    assert load(STEEL, 1e4, 0, 0) == pytest.approx(1e4 / (front - rear), rel=1e-4)
    assert load(STEEL, 0, 100, 0) == pytest.approx(100 * (face - rear) / (front - rear), rel=1e-4)
    assert load(STEEL, 0, 0, 100) == pytest.approx(200)
    # Kaydon gives this bearing a static moment of 158 N m.
    hung = STEEL.replace(enclosure="cantilever", main_bearing="K05008XP0")
    assert load(hung, 158e3, 0, 0) == pytest.approx(bearing_named("K05008XP0").static_rating, 0.01)


def test_the_motors_flat_is_judged():
    """0.4 N m on a 5 mm shaft's flat, 3 mm wide and 12 long, is 12 T / (w^2 l) = 44 MPa."""
    (plug,) = PRINTED.replace(enclosure="covers")._layout().structure.couplings
    assert plug.demands(400)[0].value == pytest.approx(44.4, abs=0.1)


@pytest.mark.parametrize(
    ("design", "duty", "code"),
    [
        (PRINTED, {"peak_torque": 16}, "PEAK_OVERLOAD"),
        (STEEL, {"torque": 10, "peak_torque": 130}, "PEAK_OVERLOAD"),
        (STEEL, {"torque": 30, "life": 50_000, "speed": 2000}, "SHORT_LIFE"),
        (STEEL, {"tilting_moment": 90}, "OUTSIDE_OVERLOAD"),
        (
            EVERY_KIND["cantilever"],
            {"radial_load": 2000, "tilting_moment": 70, "torque": 5},
            "OUTSIDE_OVERLOAD",
        ),
        (STEEL, {"radial_load": 1e7, "axial_load": 1e7}, "OUTSIDE_OVERLOAD"),
    ],
)
def test_both_ways_out_of_a_finding_work(design, duty, code):
    design = with_duty(design, **duty)
    (finding,) = (found for found in design.check() if found.code == code)
    fixed = design.replace(**finding.changes)
    assert fixed._works()
    assert not warned(fixed)
    hopeless = "axial_load" in duty
    assert (fixed.duty != design.duty) == hopeless
    assert hopeless or code not in warned(design.replace(**{finding.field: finding.limit}))


def test_the_least_ratings_just_carry_the_duty():
    drive = with_duty(STEEL, torque=10, peak_torque=40, life=3000)
    found = drive.analyse()
    rows = {row["part"]: row for row in found["bearing_ratings"]}
    assert rows.keys() == {"disc_bearing", "input_bearing", "main_bearing"}
    row = rows["input_bearing"]
    life = found["input_bearing_life"] * (row["least_dynamic_rating"] / row["dynamic_rating"]) ** 3
    assert life == pytest.approx(3000, rel=0.01)
    (peak,) = (r["value"] for r in found["peak_limits"] if r["part"] == "input_bearing")
    assert row["least_static_rating"] == math.ceil(peak)
    listed = bom(mechanism_of(drive), analysis_of(drive)).decode().splitlines()
    (line,) = (line for line in listed if line.startswith("input_bearing,"))
    assert f"C0 {math.ceil(peak)} N" in line


@pytest.mark.parametrize("process", ["fdm", "cnc"])
def test_bedding_in_against_a_linear_programme(process):
    """Each contact may lose up to its depth, and the pressure that is left is to be least."""
    drive = cg.CycloidalDrive(**SHARP, eccentricity=2.54, process=process)
    loaded = drive._loads()(10 if process == "fdm" else 100, 100).meshes[0]
    mesh, (flank, levers, _) = loaded.mesh, loaded.mesh.sweep
    load, metal = loaded.load * mesh.turns / mesh.wheels, process == "cnc"
    sharp = np.maximum(1 - 2 * flank.radius / mesh.gear.pin_radius, 0)
    depths = math.radians(1 / 120 if metal else 0.05) * orbiting_radius(mesh.gear)
    depths = depths * (sharp if metal else np.ones_like(sharp))
    areas = math.pi * mesh.pair.compliance * mesh.width * (flank.radius + 8 * depths * sharp)
    springs = mesh.stiffness(flank, np.maximum(loaded.forces, 1e-6 * load))
    squares = []
    for lever, depth, area, spring in zip(levers, depths, areas, springs, strict=True):
        # The unknowns are the square of the pressure, the travel, and each contact's loss.
        forces = np.column_stack([0 * lever, spring * lever, -np.diag(spring)])
        excess = forces - np.outer(area, np.eye(len(lever) + 2)[0])
        bounds = [(0, None), (0, None), *((0, most) for most in depth)]
        limits = np.vstack([excess, -forces]), np.zeros(2 * len(lever))
        squares.append(
            linprog(np.eye(len(bounds))[0], *limits, [lever @ forces], [load], bounds).fun
        )
    found = bedding.bedded_stress(loaded, metal)
    assert found == pytest.approx(math.sqrt(max(squares)), rel=1e-3)
    assert found < 0.7 * loaded.stresses.max()


def ratings(design):
    found = study(design)
    return np.array([found.rated.torque, found.momentary.torque])


def test_a_flank_that_nears_undercut_keeps_its_rating():
    found = [
        ratings(cg.CycloidalDrive(**SHARP, eccentricity=e, process="fdm", enclosure="flat"))
        for e in (2.40, 2.44, 2.48, 2.52, 2.54)
    ]
    assert all(np.abs(np.log(b / a)).max() < 0.05 for a, b in pairwise(found))


@pytest.mark.parametrize("seed", range(3))
def test_no_rating_jumps_with_a_small_change_of_a_size(seed):
    """The same stock parts are kept, for a larger bearing is a step that is meant."""
    dice, compared = random.Random(seed), 0
    while compared < 8:
        pins, circle = dice.choice([9, 12, 16, 24, 36]), dice.uniform(60, 120)
        keys = {"pins": pins, "pin_circle_diameter": circle, "thickness": dice.uniform(5, 10)}
        keys |= {"eccentricity": dice.uniform(0.5, 0.93) * circle / (2 * pins)}
        keys |= {"pin_diameter": dice.uniform(1, 2) * circle / pins, "pin_style": "integral"}
        keys |= {"process": dice.choice(["fdm", "cnc"]), "clearance": dice.choice([0, None])}
        key = dice.choice(["pin_circle_diameter", "thickness", "eccentricity", "pin_diameter"])
        pair = [cg.CycloidalDrive(**keys | {key: k * keys[key]}) for k in (1, 1.005)]
        if all(each._works() for each in pair) and stock(pair[0]) == stock(pair[1]):
            compared += 1
            assert np.abs(np.log(ratings(pair[1]) / ratings(pair[0]))).max() < 0.08, (keys, key)


def stock(design):
    layout = design._layout()
    crank, output, carrier = layout.crank, layout.stage.output, layout.carrier
    bearings = crank.bearing, crank.rows, crank.shaft_bearing, carrier.bearing
    return bearings, output.count, output.diameter, carrier.pin, carrier.pattern.count


def test_the_plot_of_life_passes_through_the_rating():
    found = study(PRINTED, torque=0.5, life=100)
    (panel,) = found.life_plot().panels
    rated, momentary, duty = panel.series
    assert np.interp(100, rated.x, rated.y) == pytest.approx(found.rated.torque, rel=1e-4)
    assert (np.diff(rated.y) < 0).all()
    assert rated.y[0] <= momentary.y[0]
    assert duty.y[0] == 0.5


def test_the_examples_carry_their_duties():
    for path in sorted(ROOT.glob("assemblies/*.toml")):
        assert not warned(cg.load(path)), path.name
    assert cg.load(ROOT / "assemblies/flat_nema17.toml").duty.torque


@pytest.mark.parametrize("path", sorted(ROOT.glob("assemblies/*.toml")), ids=lambda path: path.stem)
def test_an_example_warns_only_of_what_its_comment_explains(path):
    text = path.read_text(encoding="utf-8")
    found = [finding.code for finding in cg.load(path).check() if finding.severity != "info"]
    assert [code for code in found if f"the warning {code}" not in text] == []
