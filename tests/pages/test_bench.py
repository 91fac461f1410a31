"""The report at the bench: on a phone, in the dark, and with all that a builder needs."""

import numpy as np
import pytest
from playwright.sync_api import expect

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.cli import main
from cadgears.design.derived import mechanism_of, product_of
from cadgears.export.instructions import instructions
from cadgears.export.pages.bodies import bodies
from cadgears.export.pages.printing import prints
from cadgears.export.pages.report import drafted_report
from cadgears.families import FAMILIES
from cadgears.verify.result import Measurement
from tests.support import ROOT, example

OFF_SCREEN = """() => [...document.querySelectorAll("body *")].filter((item) =>
  !item.closest("svg *, .scroll *, .unseen") && item.checkVisibility() &&
  (item.getBoundingClientRect().right > innerWidth ||
    (item.matches("td, th, p, li, pre") && item.scrollWidth > item.clientWidth + 1)))
  .map((item) => item.outerHTML.slice(0, 80))"""
CONTRAST = """(canvas) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const greens = data.filter((_, k) => k % 4 === 1 && data[k + 2] === 255);
  const [, green, , alpha = 1] = getComputedStyle(canvas).backgroundColor.match(/[\\d.]+/g);
  return alpha * green - greens.reduce((sum, value) => sum + value, 0) / greens.length;
}"""


def test_a_printed_drive_can_be_built_from_a_phone_in_the_dark(page, tmp_path):
    design = cg.load(ROOT / "assemblies/printed_nema17.toml")
    name = "<i>" + "wrist_joint" * 6
    subject = "eccentric_shaft_and_the_input_bearing_1"
    measured = [Measurement("solid_deviation", subject, 1.2e-7, 1e-3, "mm", True, subject * 2)]
    (tmp_path / "report.html").write_bytes(drafted_report(product_of(design), name)(measured))
    page.emulate_media(color_scheme="dark")
    page.goto((tmp_path / "report.html").as_uri())
    page.wait_for_selector("html[data-drawn]")
    page.click("#verification summary")
    expect(page.locator("h1")).to_have_text(name)

    for width in (390, 360):
        page.set_viewport_size({"width": width, "height": 740})
        assert page.evaluate(OFF_SCREEN) == []
        assert page.locator(".bom td:nth-child(4)").first.bounding_box()["width"] > 200
        assert page.locator(".columns-3 > div").first.bounding_box()["width"] > 280
    for black in ("motor", "motor_screw"):
        assert page.locator(f"[data-picture={black}] canvas").evaluate(CONTRAST) > 80

    mechanism = mechanism_of(design)
    listed = [
        f"{item.quantity} \u00d7 {item.name} {item.size}"
        for told in instructions(mechanism)
        for item in told.parts
    ]
    expect(page.locator(".takes li")).to_have_text(listed)
    printed = sum(part.process == "fdm" for part in mechanism.parts)
    expect(page.locator("#printing canvas")).to_have_count(printed)
    expect(page.locator("#printing")).to_contain_text("four or more walls")
    page.add_style_tag(content=".bom { width: 500px }")
    assert page.evaluate(OFF_SCREEN)


@pytest.mark.parametrize(("process", "walls"), [("fdm", True), ("sls", False), ("cnc", None)])
def test_printing_advice_suits_the_process(process, walls):
    html = drafted_report(product_of(example(cg.CycloidalGears, process=process)), "")([]).decode()
    assert ('id="printing"' in html) is (walls is not None)
    assert ("four or more walls" in html) is bool(walls)


def test_each_part_is_said_to_lie_as_its_stl_does(turntable):
    mechanism = mechanism_of(example(FAMILIES["gerotor"], process="fdm"))
    meshes = bodies(mechanism, 2e-3, 2e-4)
    found = {one.name: one for one in prints(mechanism, meshes)}
    assert (found["inner_rotor"].solid, found["body"].solid) == (True, False)
    assert "dowel" not in found
    (body,) = (part for part in mechanism.parts if part.name == "body")
    box = mesh(body.shape, 0.1).bounding_box()
    assert found["body"].height == pytest.approx(box[5] - box[2], abs=0.01)
    assert found["body"].way_up == "Is fitted this way up"

    engine = mechanism_of(cg.load(ROOT / "assemblies/printed_wankel.toml"))
    lying = {one.name: one.way_up for one in prints(engine, bodies(engine, 2e-3, 2e-4))}
    assert lying["apex_seal"] == "Lies on its side"
    assert lying["front_plate"] == "Is fitted the other way up"

    flipped = bodies(mechanism_of(turntable), 2e-3, 2e-4)["parts"][1]
    assert (flipped["name"], np.diag(flipped["bed"]["axes"]).tolist()) == ("wheel", [1, -1, -1])


def test_the_command_heads_the_report_with_the_file_s_name(turntable, tmp_path):
    source = tmp_path / "a & b.v2.toml"
    source.write_text('family = "turntable"\ndiameter = 40\npegs = 3')
    assert main(["build", str(source), "--out", str(tmp_path / "out"), "--formats", "stl"]) == 0
    assert "<h1>a &amp; b.v2</h1>" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
