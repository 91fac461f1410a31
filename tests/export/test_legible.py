"""Drawings can be read: nothing hides the lettering, and no line or size misleads."""

import io
import re

import numpy as np
import pytest
import shapely
from manifold3d import Manifold
from pypdf import PdfReader
from reportlab.pdfbase.pdfmetrics import stringWidth

import cadgears as cg
from cadgears.design.derived import part_of, product_of
from cadgears.export.drawing.assembly import assembly_drawing
from cadgears.export.drawing.part import part_drawing
from cadgears.export.drawing.views import axial_section, level_section
from cadgears.geometry.numeric import columns
from tests.export.test_drawings import lettering, words
from tests.export.test_drawn_fits import BALL, ENGINE, GEARS, RACK, STEEL

CLOCK = cg.CycloidalGears(
    module=1.5,
    pinion_teeth=8,
    wheel_teeth=48,
    thickness=5,
    kind="lantern",
    wheel_bore=5,
    pin_style="dowel",
    process="sla",
)


def marks(data):
    """Yield, for each sheet, each text with the box that it fills, and all the straight strokes."""
    for page in PdfReader(io.BytesIO(data)).pages:
        texts, strokes, runs = [], [], []
        for operands, operator in page.get_contents().operations:
            if operator == b"Tf":
                font, size = page["/Resources"]["/Font"][operands[0]]["/BaseFont"][1:], operands[1]
            elif operator == b"Tm":
                turn, at = complex(*operands[:2]), complex(*operands[4:])
            elif operator == b"Tj":
                text = operands[0].original_bytes.decode("cp1252")
                width, height = stringWidth(text, font, float(size)), 0.72j * float(size)
                corners = at + turn * np.array([0, width, width + height, height])
                texts.append((text, shapely.Polygon(columns(corners))))
            elif operator == b"m":
                runs.append([operands])
            elif operator == b"l":
                runs[-1].append(operands)
            elif operator in (b"S", b"n", b"f*"):
                strokes += [np.array(run, float) for run in runs if run[1:] and operator == b"S"]
                runs = []
        yield texts, shapely.MultiLineString(strokes)


def test_no_lettering_of_an_assembly_runs_into_other_lettering_or_a_sections_mark():
    for texts, _ in (sheets := list(marks(assembly_drawing(product_of(BALL))))):
        boxes = [box for _, box in texts]
        first, second = shapely.STRtree(boxes).query(boxes, "intersects")
        assert [texts[k][0] for k in first[first != second]] == []
    texts, strokes = sheets[1]
    letters = [box for text, box in texts if text in "AC" and 20 < box.centroid.x < 280]
    assert len(letters) == 4
    assert not any(strokes.intersects(letters))


def test_the_size_over_pins_is_no_threads_name_and_hides_no_line():
    ((texts, strokes),) = marks(part_drawing(product_of(CLOCK), part_of(CLOCK, "wheel")))
    (box,) = (box for text, box in texts if re.fullmatch(r"M = [\d.]+", text))
    assert not strokes.intersects(box)


def test_gauge_pins_stand_proud_of_the_tips_at_the_limits():
    text = words(CLOCK, "wheel")
    tips = float(re.search(r"greatest circle\n.*D([\d.]+)", text)[1])
    band = float(re.search(r"normal\n.([\d.]+)", text)[1])
    size, spread = map(float, re.search(r"M = ([\d.]+) \u00b1([\d.]+)", text).groups())
    assert size - spread > tips + 2 * band


@pytest.mark.parametrize(("design", "name"), [(CLOCK, "wheel"), (STEEL, "pin_wheel")])
def test_a_detail_is_at_least_twice_as_large_as_its_view(design, name):
    text = words(design, name)
    detail, view = (float(re.search(x, text)[1]) for x in (r"Z \((.*):1", r"(.*):1 on A3"))
    assert detail >= 2 * view


def test_a_neck_is_told_from_the_journals_of_its_size():
    lines = words(ENGINE.replace(rotors=2), "eccentric_shaft").splitlines()
    assert [x for x in lines if x.startswith("D45") and x != "D45 k5"] == [
        "D45, HEIGHT 110.2 TO 141.3"
    ]


def test_no_line_crosses_a_section_to_a_hole_that_has_its_callout():
    lines = words(STEEL, "motor_plate").splitlines()
    assert "C'BORE D6, 4.5 DEEP FROM BELOW" in lines
    assert [height in lines for height in ("8", "4.5")] == [True, False]


def test_a_shallow_cut_has_its_outline():
    ball = Manifold.sphere(10, 100)
    for view in (
        level_section([ball], 9.6),
        axial_section([ball.translate((20, 9.6, 0))], 0, np.pi),
    ):
        drawn = shapely.MultiLineString([*map(columns, view.visible)])
        assert shapely.distance(drawn, shapely.points(columns(*view.cuts[0]))).max() < 1e-3


@pytest.mark.parametrize(
    ("design", "row"),
    [(GEARS, "Centre distance\n32\n"), (RACK, "From the axis to the pitch line\n12\n")],
)
def test_an_assembly_of_gears_says_how_far_apart_to_mount_them(design, row):
    assert row in "\n".join(lettering(assembly_drawing(product_of(design)))[0])


@pytest.mark.parametrize(
    ("name", "hard", "long"),
    [
        ("pin_wheel", "58 to 62", True),
        ("output_carrier", "50 to 54", False),
        ("motor_plate", "", False),
    ],
)
def test_the_notes_say_how_hard_and_how_deep_to_tap(name, hard, long):
    text = words(STEEL, name)
    assert ("".join(re.findall(r"(\d+ to \d+) HRC", text)), "3 diameters deep" in text) == (
        hard,
        long,
    )
