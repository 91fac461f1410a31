"""Parts made to their drawings go together, and can be inspected."""

import math
import re
from pathlib import Path

import pytest
import shapely
from manifold3d import Manifold
from scipy.optimize import brentq

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.catalog.fits import limits
from cadgears.core.parts import FIXED_COLOUR, Part
from cadgears.design.derived import part_of
from cadgears.designfile import loads
from cadgears.export.drawing.callouts import callouts
from cadgears.export.drawing.fits import toleranced
from cadgears.export.drawing.pen import number
from cadgears.export.drawing.walls import walls
from cadgears.export.profiles import profiles
from cadgears.geometry.numeric import columns
from cadgears.geometry.outline import circle
from cadgears.geometry.shapes import Stack, prism, tube
from tests.export.test_drawings import words


def machined(name):
    path = Path(__file__).parents[2] / "assemblies" / f"{name}.toml"
    return loads(path.read_text(encoding="utf-8")).replace(process="cnc")


PUMP, BALL, ROOTS, FEEDER = map(
    machined, ("gerotor_pump", "ball_5_to_1", "roots_blower", "planet_feeder")
)
CAGED, STEEL = machined("ball_caged_nema17").replace(enclosure="covers"), machined("machined_steel")
ENGINE = cg.WankelEngine(
    generating_radius=102,
    eccentricity=15,
    width=80,
    parallel_shift=3,
    compression_ratio=9.4,
    process="cnc",
)
GEARS = cg.CycloidalGears(module=2, pinion_teeth=12, wheel_teeth=20, thickness=8, process="cnc")
RACK = GEARS.replace(kind="rack")


@pytest.mark.parametrize(
    ("design", "name", "wanted"),
    [
        (PUMP, "body", ["2x TAP G1/4, DRILL D11.8, 17 DEEP FROM BELOW", "D4 M7"]),
        (PUMP, "cover", ["D22 H8", "22.000 to 22.033", "D4.02 H7"]),
        (PUMP, "shaft", ["FLAT 5.25 +0/-0.018 FROM THE AXIS"]),
        (PUMP, "inner_rotor", ["FLAT 5.258 +0.018/-0 FROM THE AXIS, THRU"]),
        (GEARS.replace(set_screw="m3"), "pinion", ["D6 H7", "Bore for the shaft"]),
        (RACK, "pinion", ["D6 H7"]),
        (ROOTS, "pinion", ["D6 H7", "Bonded to pinion_shaft"]),
        (ROOTS, "cover", ["2x D3.02 H7 THRU"]),
        (FEEDER, "planet", ["D6 H7"]),
        (ENGINE, "apex_seal", ["BLADE 3 +0/-0.01 THICK, HEIGHT 0 TO 79.9"]),
        (ENGINE, "rotor", ["3x SLOT 3.03 +0.012/-0 WIDE, THRU"]),
        (ENGINE, "rotor_gear", ["LUG 10.35 +0/-0.027 WIDE, 108.675 +0/-0.1 ACROSS"]),
        (ENGINE, "rear_plate", ["KEYWAY 10.35 +0.027/-0 WIDE, 73.275 +0.1/-0 ACROSS", "D10 M7"]),
        (ENGINE, "front_plate", ["D10.02 H7"]),
        (ENGINE, "crank", ["D45 F7", "45.025 to 45.050"]),
        (BALL, "outer_cam", ["5x LUG D3.172 +0/-0.018, HEIGHT 0 TO 3"]),
        (BALL, "housing", ["5x NOTCH D3.172 +0.018/-0, HEIGHT 0 TO 3.1"]),
        (BALL, "inner_cam_lower", ["D8 H7", "8.000 to 8.015"]),
        (BALL, "cam_shim", ["D8.03 H7"]),
        (ROOTS, "casing", ["Runs with pinion", "Runs with wheel"]),
        (CAGED, "housing", ["D57.46 H11", "57.460 to 57.650", "Clears outer_cam"]),
        (CAGED, "outer_cam", ["D57.06 h11", "56.870 to 57.060", "Clears housing"]),
    ],
)
def test_what_must_fit_has_its_size_and_tolerance(design, name, wanted):
    assert set(wanted) <= set(words(design, name).splitlines())


def test_the_ring_pins_enter_their_groove_at_its_limits():
    rows = re.findall(r"([\d.]+) to ([\d.]+)\n.* ring_pin", words(STEEL, "input_cover"))
    (least_in, most_in), (least_out, most_out) = ([*map(float, row)] for row in rows)
    assert least_out - most_in >= 2 * 5.012
    assert most_out - least_in < 2 * 5.05


def test_a_printed_parts_lugs_have_a_size_and_no_tolerance():
    assert re.search(r"5x LUG D[\d.]+, HEIGHT", words(BALL.replace(process="fdm"), "outer_cam"))


@pytest.mark.parametrize("process", ["fdm", "sla", "sls", "cnc", "edm"])
def test_the_half_that_lifts_off_has_wider_dowel_holes(process):
    pump = PUMP.replace(process=process)
    (pin,) = walls(part_of(pump, "dowel"))
    body, cover = (
        min(w.diameter for w in walls(part_of(pump, name)) if w.diameter >= pin.diameter)
        for name in ("body", "cover")
    )
    assert limits(pin.diameter, "m6")[1] < cover < pin.diameter + 0.2
    assert body < cover


@pytest.mark.parametrize(("lid", "ending"), [(13.5, "D6, 8 DEEP FROM BELOW"), (14.5, "D6 THRU")])
def test_a_hole_with_a_sliver_over_its_end_is_blind(lid, ending):
    cuts = tube(6, 0, 8, centre=4), tube(lid, 8, 10)
    part = Part("body", Stack((prism(circle(40), 0, 10),), cuts), "Body", FIXED_COLOUR)
    assert callouts(part, {}, 0)[0].lines[0].replace("\u00d8", "D") == ending


@pytest.mark.parametrize(
    ("size", "grade", "text"),
    [
        (8, "G7", "8 +0.02/+0.005"),
        (45, "F7", "45 +0.05/+0.025"),
        (3, "E7", "3 +0.024/+0.014"),
        (20, "D7", "20 +0.086/+0.065"),
        (22, "H8", "22 +0.033/-0"),
        (5, "h8", "5 +0/-0.018"),
        (8, "M7", "8 +0/-0.015"),
        (5, "", "5"),
    ],
)
def test_deviations_are_those_of_iso_286(size, grade, text):
    assert toleranced(size, grade) == text


def test_noise_does_not_change_how_a_height_is_rounded():
    assert number(26.2045 - 1e-9) == number(26.2045 + 1e-9)


@pytest.mark.parametrize(
    ("design", "name", "periods"),
    [
        (BALL, "inner_cam_lower", 1),
        (BALL, "inner_cam_upper", 1),
        (BALL, "outer_cam", 4),
        (BALL.replace(surface="developed"), "outer_cam", 4),
    ],
)
def test_a_ball_rests_in_a_cams_valley_at_the_height_on_its_sheet(design, name, periods):
    text, body = words(design, name), mesh(part_of(design, name).shape, 0.002)
    assert re.findall(r"Periods.*\n(\d+)", text) == [str(periods)]
    assert ("z = 10 sin(a)" if periods == 1 else "z = 10 sin(4 a)") in text
    low, high = body.bounding_box()[2::3]
    face, side = (high, -1) if "upper" in name else (low, 1)
    assert float(re.search(r"Mid-plane.*\n(.*)", text)[1]) == pytest.approx(abs(face), abs=1e-3)
    heights = [float(x) for x in re.findall(r"^[\d.]+$", text, re.M)]
    assert len({x for x in heights if abs(x - (high - low)) < 0.01}) == 1

    valley = float(re.search(r"A valley lies at\n(.*)deg", text)[1])
    over = float(re.search(r"face\n([\d.]+) \u00b1", text)[1])
    lifted = Manifold.sphere(4, 200).translate((20, 0, face + side * (over - 4 + 0.02)))
    assert body.min_gap(lifted.rotate((0, 0, valley)), 0.1) == pytest.approx(0.02, abs=0.005)


@pytest.mark.parametrize("teeth", [20, 7])
def test_a_racks_sheet_has_its_pitch_and_height_over_a_pin(teeth):
    rack = RACK.replace(wheel_teeth=teeth)
    text = words(rack, "wheel")
    assert "Pitch\n6.2832" in text
    assert "between flats" not in text
    pin, over = map(float, re.search(r"Over a D([\d.]+) pin.*\n([\d.]+) ", text).groups())
    (profile,) = profiles(part_of(rack, "wheel"))
    outline = shapely.Polygon(columns(profile.loop.points(1e-5)))
    back, _, tip, _ = outline.bounds
    gap = math.pi * (teeth % 2)
    centre = brentq(lambda x: outline.distance(shapely.Point(x, gap)) - pin / 2, back, tip + pin)
    assert over == pytest.approx(centre + pin / 2 - back, abs=1e-3)
    assert over > tip - back


def test_the_smallest_plug_has_the_tap_drill_of_its_thread():
    small = cg.WankelEngine(generating_radius=45, eccentricity=6.5, width=25, parallel_shift=1)
    assert "to tap 1/4-32" in part_of(small, "housing").full_description
    assert [plug.width for plug in small._layout().casing.plugs] == [5.6, 5.6]
