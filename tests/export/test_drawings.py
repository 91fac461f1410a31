"""What the PDF drawings say, against the design's numbers and published tables."""

import io
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from manifold3d import Manifold
from pypdf import PdfReader
from scipy.optimize import brentq

import cadgears as cg
from cadgears.catalog.fits import limits
from cadgears.core.parts import FIXED_COLOUR, Part
from cadgears.design.derived import mechanism_of, part_of, product_of
from cadgears.designfile import loads, template
from cadgears.export.drawing.assembly import assembly_drawing
from cadgears.export.drawing.callouts import callouts
from cadgears.export.drawing.gauging import over_pins
from cadgears.export.drawing.part import part_drawing
from cadgears.export.drawing.views import axial_section, top_view
from cadgears.export.drawing.walls import walls
from cadgears.export.profiles import profiles
from cadgears.families import FAMILIES
from cadgears.geometry.numeric import cis
from cadgears.geometry.outline import Arc, Line, Loop, circle, pattern, polygon
from cadgears.geometry.shapes import Stack, prism, tube
from cadgears.hardware.keying import flatted, keyed

NUMBERS = {"pin_circle_diameter": 90, "pin_diameter": 8, "eccentricity": 2.5, "thickness": 8}
DRIVE = cg.CycloidalDrive(pins=12, process="cnc", disc_bearing="6903", **NUMBERS)


def lettering(data):
    """Return each text on each sheet. All must lie on the A3 paper."""
    sheets = []
    for page in PdfReader(io.BytesIO(data)).pages:
        assert [round(side / 72 * 25.4) for side in page.mediabox[2:]] == [420, 297]
        sheets.append([])
        for operands, operator in page.get_contents().operations:
            if operator == b"Tm":
                assert 0 <= operands[4] < 420 and 0 <= operands[5] < 297  # noqa: PT018
            elif operator == b"Tj":
                sheets[-1].append(operands[0].original_bytes.decode("cp1252"))
    return sheets


def words(design, name):
    (sheet,) = lettering(part_drawing(product_of(design), part_of(design, name)))
    return "\n".join(sheet).replace("\u00d8", "D").replace("\u00d7", "x").replace("\u00b0", "deg")


def test_a_discs_drawing_has_its_fits_holes_profile_and_title():
    text = words(DRIVE, "disc_1")
    wanted = ["D30 N7", "29.972 to 29.993", "Seat of disc_bearing", "Runs with output_pin"]
    wanted += ["D76.94, D86.94", "disc_1", "hardened steel (100Cr6)", "S-S", "8", "11"]
    assert set(wanted) <= set(text.splitlines())
    assert re.search(r"6x D[\d.]+ \+0.016/-0 THRU\nON D[\d.]+ PCD, EVERY 60deg FROM 0deg", text)
    assert f"M = {over_pins(*profiles(part_of(DRIVE, 'disc_1'))).size:.3f}" in text


def test_journals_pressed_holes_and_threads_are_called_out():
    text = words(DRIVE, "output_carrier")
    assert re.search(r"k5\n.*\nJournal for main_bearing", text)
    assert re.search(r"6x D\d+ M7, [\d.]+ DEEP FROM BELOW", text)
    assert re.search(r"x TAP M\d-6H, DRILL D[\d.]+, [\d.]+ DEEP\n", text)


def test_fine_teeth_get_an_enlarged_detail():
    fine = cg.CycloidalDrive(
        pins=40, pin_circle_diameter=90, pin_diameter=3, eccentricity=0.7, thickness=8
    )
    assert re.search(r"Z \(\d+(\.5)?:1\)", words(fine, "disc_1"))


def test_a_printed_part_has_its_allowance_and_no_iso_fit():
    text = words(DRIVE.replace(process="fdm"), "disc_1")
    assert "D30.15\nSeat of disc_bearing" in text
    assert not re.search(r"\b[HKMhkp][67]\b|ISO", text)


@pytest.mark.parametrize(
    ("size", "grade", "microns"),
    [
        (3, "K7", (-10, 0)),
        (8, "M7", (-15, 0)),
        (10, "k6", (1, 10)),
        (18, "H7", (0, 18)),
        (25, "p6", (22, 35)),
        (47, "K7", (-18, 7)),
        (100, "h6", (-22, 0)),
        (200, "K7", (-33, 13)),
    ],
)
def test_limits_are_those_of_iso_286(size, grade, microns):
    assert (np.array(limits(size, grade)) - size) * 1000 == pytest.approx(microns)


@pytest.mark.parametrize(("pins", "profile"), [(12, "epi"), (13, "epi"), (12, "hypo")])
def test_the_size_over_pins_is_that_of_the_equations(pins, profile):
    design = cg.CycloidalDrive(pins=pins, profile=profile, **NUMBERS)
    side, name = (1, "disc_1") if profile == "epi" else (-1, "ring")
    gauge, lobes = over_pins(*profiles(part_of(design, name))), pins - side
    t = np.linspace(0, math.pi / lobes, 20001)
    path = 45 * cis(t) - side * 2.5 * cis(side * pins * t)
    outward = 45 * cis(t) - pins * 2.5 * cis(side * pins * t)
    flank = path - side * 4 * outward / np.abs(outward)

    def size(stock):
        def room(x):
            return np.abs(flank - x).min() - gauge.diameter / 2 - stock

        centre = brentq(room, flank[0].real, flank[0].real + side * 30)
        return 2 * centre * math.sin(lobes // 2 * math.pi / lobes) + side * gauge.diameter

    assert gauge.seated
    assert gauge.size == pytest.approx(size(0), abs=2e-4)
    assert gauge.gain == pytest.approx((size(0.01) - size(0)) / 0.01, rel=0.02)


@pytest.mark.parametrize(
    ("cuts", "lines"),
    [
        ([prism(flatted(10, 4), 0, 10)], ["FLAT 4 FROM THE AXIS, THRU"]),
        ([prism(keyed(10, 3, 6.4), 2, 10)], ["KEYWAY 3 WIDE, 11.4 ACROSS, HEIGHT 2 TO 10"]),
        (
            [prism(polygon([12j + at for at in pattern(6, 8)]), 7, 10)],
            ["HEXAGON 6.928 A/F, HEIGHT 7 TO 10", "12 OFF THE AXIS, AT 90\u00b0"],
        ),
        (
            [tube(4, 0, 3, centre=12), tube(4, 8, 10, centre=12)],
            ["\u00d84, 3 DEEP FROM BELOW", "\u00d84, 2 DEEP", "12 OFF THE AXIS, AT 0\u00b0"],
        ),
        (
            [tube(8, 6, 10, centre=21 * 1j**k) for k in range(4)],
            ["4\u00d7 \u00d88, 4 DEEP", "ON \u00d842 PCD, EVERY 90\u00b0 FROM 0\u00b0"],
        ),
        (
            [tube(3, 0, 10, centre=9 + 4j), tube(6, 0, 2, centre=9 + 4j)],
            ["\u00d83 THRU", "C'BORE \u00d86, 2 DEEP FROM BELOW", "AT X9 Y4"],
        ),
    ],
)
def test_callouts_name_what_is_cut(cuts, lines):
    part = Part("hub", Stack((prism(circle(40), 0, 10),), tuple(cuts)), "Hub", FIXED_COLOUR)
    assert [list(note.lines) for note in callouts(part, {}, 0)] == [lines]


def test_two_ports_on_one_circle_are_not_called_a_bore():
    start, end = complex(cis(0.2)), complex(cis(2.9))
    sides = Arc(1, 1 + 15 * start, 2.7), Line(1 + 15 * end, 1 + 10 * end)
    port = Loop((*sides, Arc(1, 1 + 10 * end, -2.7), Line(1 + 10 * start, 1 + 15 * start)))
    cuts = prism(port, 6, 10), prism(port.placed(math.pi, 2), 6, 10)
    part = Part("body", Stack((prism(circle(40), 0, 10),), cuts), "Body", FIXED_COLOUR)
    assert [wall.diameter for wall in walls(part)] == [40]


def test_a_blind_hole_is_hidden_from_one_side_and_shown_in_section():
    body = Manifold.cube((20, 20, 10), True) - Manifold.cube((4, 4, 10), True).translate((5, 0, -6))
    view = top_view([body], with_hidden=True)
    assert sum(np.abs(np.diff(line)).sum() for line in view.visible) == pytest.approx(80)
    assert min(np.abs(line - (3 + 2j)).min() for line in view.hidden) < 1e-6
    rings = axial_section([body], 0, math.pi).cuts[0]
    assert sum((r[:-1].conj() * r[1:]).imag.sum() / 2 for r in rings) == pytest.approx(200 - 16)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_draws_its_working_parts_and_balloons_each_item(family):
    design = loads(template(FAMILIES[family]))
    mechanism = mechanism_of(design)
    for part in [part for part in mechanism.parts if part.surfaces][:2]:
        assert part.name in lettering(part_drawing(product_of(design), part))[0]
    data = assembly_drawing(product_of(design))
    assert {part.name for part in mechanism.parts} <= {t for s in lettering(data) for t in s}
    streams = b"".join(page.get_contents().get_data() for page in PdfReader(io.BytesIO(data)).pages)
    balloons = re.findall(rb" 4 Tf [^()]* Tm \((\d+)\) Tj", streams)
    assert sorted(map(int, balloons)) == list(range(1, len(mechanism.parts) + 1))


@pytest.mark.parametrize("formats", [["pdf"], ["pdf", "step"], ["pdf", "csv", "dxf"]])
def test_a_drawing_cites_only_files_that_are_written(formats):
    product = replace(product_of(DRIVE), formats=formats)
    (sheet,) = lettering(part_drawing(product, part_of(DRIVE, "disc_1")))
    assert set(re.findall(r"disc_1\.(\w+)", " ".join(sheet))) == set(formats) - {"pdf"}
