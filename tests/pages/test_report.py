"""report.html and the notebook's view, as a browser shows them."""

import cmath
import math
import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

import cadgears as cg
from cadgears.core.mechanism import Supply
from cadgears.design.derived import mechanism_of, product_of
from cadgears.export.pages.report import drafted_report
from cadgears.verify.result import Measurement
from tests.support import ROOT, Turntable, example, heavy_imports, read_report, run_python

DRIVE = "cg.CycloidalDrive(**cg.CycloidalDrive._example, duty={'torque': 3, 'speed': 300})"
PAINTED = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [orange, any] = [0, 0];
  for (let k = 0; k < data.length; k += 4) {
    any += data[k + 3] > 0;
    orange += data[k] > data[k + 2] + 100;
  }
  return [orange, any];
}"""


def show(page, folder, html):
    (folder / "report.html").write_bytes(html)
    page.goto((folder / "report.html").as_uri())
    page.wait_for_selector("html[data-drawn]")


def dots(page):
    numbers = re.findall(r"M(\S+) (\S+?)h0", page.locator(".contacts").get_attribute("d"))
    return np.array([complex(float(x), float(y)) for x, y in numbers])


def test_a_build_reports_what_it_measured(page, turntable, tmp_path):
    turntable.export(tmp_path)
    show(page, tmp_path, (tmp_path / "report.html").read_bytes())
    measured = read_report(tmp_path)["verification"]["measurements"]
    told = page.locator("#verification td:last-child").all_text_contents()
    assert sorted(told) == sorted(measurement["message"] for measurement in measured)
    expect(page.locator("[data-figure=outer_diameter] dd")).to_have_text("60 mm")
    expect(page.locator(".bom tbody th")).to_have_text(["base", "wheel", "peg", "grease"])


def test_a_gearbox_turns_and_is_pictured_step_by_step_from_one_file(page, tmp_path):
    design = eval(DRIVE)
    html = drafted_report(product_of(design), "")([])
    assert len(html) < 600_000
    show(page, tmp_path, html)
    assert [url for url in page.requested if not url.startswith("data:")] == [page.url]
    assert page.locator("#analysis .chart").count() == len(list(design._plots()))
    assert page.locator("#precision .chart").count() >= 2

    steps = mechanism_of(design).steps
    expect(page.locator(".steps p")).to_have_text([step.text for step in steps])
    painted = [canvas.evaluate(PAINTED) for canvas in page.locator(".steps canvas").all()]
    assert len(painted) == len(steps)
    assert all(300 < orange < everything - 300 for orange, everything in painted)

    # Each ring pin touches the disc on the line from its centre to the pitch point.
    page.get_by_label("Input angle", exact=True).fill("50")
    pitch_point = cmath.rect(12 * 3, math.radians(50))
    pins = 45 * np.exp(1j * math.tau * np.arange(12) / 12)
    touching = pins + 5.1 * (pitch_point - pins) / np.abs(pitch_point - pins)
    assert np.abs(dots(page)[:, None] - touching).min(axis=0).max() < 0.4
    page.get_by_label("Cut through").select_option("disc_2")
    assert np.abs(dots(page)[:, None] - touching).min(axis=0).max() > 2


@pytest.mark.parametrize("name", ["clock_lantern", "roots_blower"])
def test_the_cut_passes_through_the_teeth_and_not_the_hubs(page, tmp_path, name):
    design = cg.load(ROOT / "assemblies" / f"{name}.toml")
    show(page, tmp_path, drafted_report(product_of(design), "")([]))
    page.get_by_label("Input angle", exact=True).fill("20")
    assert len(dots(page)) > 0
    wheel = page.locator("[data-level='0'] > [data-member] > [data-leaf=wheel]")
    outline = page.locator(wheel.get_attribute("href")).get_attribute("d")
    radii = np.hypot(*np.array(re.findall(r"-?[\d.]+", outline), float).reshape(-1, 2).T)
    assert 2 * radii.max() == pytest.approx(design.figures()["wheel_tip_diameter"], abs=0.05)


def test_unrolled_balls_stay_on_every_groove(page, tmp_path):
    show(page, tmp_path, drafted_report(product_of(example(cg.BallDrive)), "")([]))
    page.get_by_label("Input angle", exact=True).fill("200")
    misses = page.evaluate("""() => {
      const shift = (group) => group.transform.baseVal[0].matrix;
      const grooves = [...document.querySelectorAll("[data-groove]")];
      return [0, 3].map((lift) => [...document.querySelectorAll("[data-ball]")].flatMap((ball) =>
        grooves.filter((groove) => {
          const path = groove.querySelector("path");
          path.setAttribute("stroke-width", 0.3);
          return ![...groove.querySelectorAll("use")].some((copy) => path.isPointInStroke({
            x: shift(ball).e - shift(groove).e - copy.x.baseVal.value, y: shift(ball).f + lift,
          }));
        })).length);
    }""")
    assert page.locator("[data-groove]").count() == 3
    assert misses[0] == 0 < misses[1]


def test_text_stays_text_and_a_failure_shows(page, tmp_path):
    odd = "</script><i>&amp;"

    class Odd(Turntable):
        def _mechanism(self):
            whole = super()._mechanism()
            leaves = tuple(replace(leaf, name=leaf.name + odd) for leaf in whole.leaves)
            return replace(whole, leaves=leaves, supplies=(Supply("oil", odd),))

    results = [Measurement("gap", "a", k, 2, "mm", k < 2, f"{odd} {k}") for k in (1.9, 3, 1)]
    show(page, tmp_path, drafted_report(product_of(example(Odd)), "")(results))
    assert page.locator("i").count() == 0
    expect(page.locator(".bom").last).to_contain_text(odd)
    expect(page.locator("summary")).to_contain_text(f"Failed Gap {odd} 3")
    expect(page.locator(".facts .error")).to_have_text("2 of 3 measurements passed")


def test_the_bytes_repeat_and_need_neither_kernel_nor_matplotlib(tmp_path, monkeypatch):
    def code(name):
        return (
            "import cadgears as cg\nfrom cadgears.export.pages.report import drafted_report\n"
            "from cadgears.design.derived import product_of\n"
            f"page = drafted_report(product_of({DRIVE}), '')\n"
            f"open({str(tmp_path / name)!r}, 'wb').write(page([]))"
        )

    monkeypatch.setenv("PYTHONHASHSEED", "1")
    assert not heavy_imports(code("a")) & {"cadquery", "OCP", "matplotlib"}
    monkeypatch.setenv("PYTHONHASHSEED", "2")
    assert run_python("-c", code("b")).returncode == 0
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


@pytest.mark.parametrize("bore", [8, 50])
def test_a_notebook_shows_a_design_whether_or_not_it_works(page, turntable, bore):
    page.set_content(turntable.replace(bore=bore)._repr_html_())
    expect(page.get_by_role("row", name="Outer diameter")).to_contain_text("60")
    if bore == 50:
        expect(page.locator("p")).to_contain_text("The bore leaves no wheel.")
        assert page.locator("iframe").count() == 0
        return
    frame = page.frame_locator("iframe")
    frame.get_by_label("Input angle", exact=True).fill("90")
    wheel = frame.locator("[data-member=input]")
    assert float(
        re.search(r"rotate\((.*)\)", wheel.get_attribute("transform"))[1]
    ) == pytest.approx(90)
