import itertools
import json
import random
from functools import cache
from pathlib import Path

import pytest

import cadgears as cg
from cadgears.cli import main
from cadgears.design.derived import faults_of
from cadgears.design.request import Request
from cadgears.designfile import loads
from cadgears.families.common.gearbox import actuator_of
from cadgears.sizing import cautions
from tests.support import read_report

DUTY = ("torque", "peak_torque", "tilting_moment", "radial_load", "axial_load")


def size(family, ratio, torque=None, **wishes):
    return _size(family, Request(ratio=ratio, torque=torque, **wishes))


@cache
def _size(family, request):
    return cg.size(family, **request.model_dump(exclude_unset=True))


def assert_meets(found, ratio, torque=None, warnings=(), **wishes):
    assert found[0].merits[0] == "best"
    assert sum(len(candidate.merits) for candidate in found) == 4
    assert "longest life" in max(found, key=lambda candidate: candidate.life).merits
    wishes |= {"torque": torque}
    for candidate in found:
        drive, figures = candidate.design, candidate.design.figures()
        assert {found.code for found in drive.check() if found.severity != "info"} == set(warnings)
        assert max(margin.share for margin in actuator_of(drive).capacity.margins) <= 1
        assert drive.process != "exact"
        assert ratio in (drive.ratio, abs(drive.ratio))
        assert [getattr(drive.duty, key) for key in DUTY] == [wishes.get(key) for key in DUTY]
        assert (drive.duty.speed, drive.duty.life) == (
            wishes.get("speed", 1000),
            wishes.get("life"),
        )
        assert candidate.duty_cycle == (drive.duty.duty_cycle or 1)
        assert figures["outer_diameter"] == candidate.outer_diameter
        assert candidate.outer_diameter <= wishes.get("max_diameter", 5000)
        assert figures["length"] <= wishes.get("max_length", 5000)
        for key in wishes.keys() & {"motor", "through_bore", "process", "enclosure"}:
            assert getattr(drive, key) == wishes[key]
    best, analysis = found[0], found[0].design.analyse()
    assert analysis["rated_torque"] == best.rated_torque >= (torque or 0)
    assert analysis["momentary_torque"] == best.momentary_torque >= wishes.get("peak_torque", 0)
    assert analysis["bearing_life"] == best.life >= wishes.get("life", 1000)
    assert (analysis["efficiency"], analysis["mass"]) == (best.efficiency, best.mass)


LEG = {"ratio": 11, "peak_torque": 155, "max_diameter": 90, "max_length": 37}
ARM = {"ratio": 33, "torque": 75, "speed": 2000, "life": 6000, "max_diameter": 85}
PRINTED_LEG = {"ratio": 11, "peak_torque": 31, "max_diameter": 104, "max_length": 40}
STEPPER = {"ratio": 25, "peak_torque": 5, "max_diameter": 70, "max_length": 35, "motor": "nema17"}
FDM = {"process": "fdm"}


@pytest.mark.parametrize(
    ("asked", "grams"), [(LEG, 800), (ARM, 1700), (PRINTED_LEG | FDM, 800), (STEPPER | FDM, 300)]
)
def test_it_finds_the_drives_of_real_joints(asked, grams):
    found = size("cycloidal", **asked)
    assert_meets(found, **asked)
    assert (found[0].design.enclosure, found[0].mass <= grams) == ("flat", True)


def test_a_drive_that_cannot_stay_cool_says_how_long_it_may_run():
    best = size("cycloidal", **ARM)[0]
    assert best.duty_cycle < 0.2
    assert "No drive found stays cool" in cautions(Request(**ARM), best)[0]
    longer = best.design.replace(**{"duty.duty_cycle": 1.05 * best.duty_cycle})
    assert "TOO_HOT" in {finding.code for finding in longer.check()}


def test_a_cool_drive_comes_before_a_smaller_hot_one():
    best, *others = found = size("compound", 100, 10, speed=1500)
    assert_meets(found, 100, 10, speed=1500)
    assert (best.duty_cycle, cautions(Request(ratio=100, torque=10), best)) == (1, [])
    (smallest,) = (each for each in others if "smallest" in each.merits)
    assert smallest.duty_cycle < 1


def test_a_stall_is_borne_unless_the_peak_says_that_the_current_is_limited():
    assert size("cycloidal", **STEPPER | FDM)[0].momentary_torque > 1.4 * STEPPER["peak_torque"]
    asked = {"ratio": 144, "peak_torque": 3, "motor": "nema17", "process": "sls"}
    assert_meets(size("compound", **asked), warnings=["STALL"], **asked)


@pytest.mark.parametrize(
    ("seed", "enclosure", "process"),
    [(0, "flat", "fdm"), (1, "covers", "edm"), (2, "cantilever", "cnc"), (3, "plates", "laser")],
)
def test_every_result_holds_a_whole_duty_and_builds(seed, enclosure, process, tmp_path):
    pick = random.Random(seed).choice
    torque = pick([8, 20, 40] if process in ("cnc", "edm") else [0.3, 1])
    asked = {"ratio": pick([11, 14.5, -17]), "torque": torque, "peak_torque": 3 * torque}
    asked |= {"tilting_moment": torque, "axial_load": 10 * torque, "speed": pick([100, 300])}
    asked |= pick([{"through_bore": 12}, {"life": 8000}, {"duty_cycle": 0.5}])
    asked |= {"enclosure": enclosure, "process": process}
    found = size("cycloidal", **asked)
    assert_meets(found, **asked)
    if enclosure == "flat":
        pick(found).design.export(tmp_path, ["stl"])
        assert read_report(tmp_path)["verification"]["passed"]


def test_each_goal_has_its_way():
    asked = {"ratio": 15, "torque": 3, "speed": 300, "process": "fdm"}
    narrow, short, light = (
        size("cycloidal", **asked, goal=goal)[0] for goal in ("diameter", "length", "mass")
    )
    assert narrow.outer_diameter < short.outer_diameter
    assert short.length < narrow.length
    assert light.mass <= min(narrow.mass, short.mass)


@pytest.mark.parametrize(
    ("wishes", "binding"),
    [
        ({"max_diameter": 60, "duty_cycle": 1}, {"max_diameter", "torque", "duty_cycle"}),
        ({"enclosure": "plates"}, {"enclosure"}),
        ({"ambient_temperature": 90}, {"ambient_temperature"}),
        ({"ratio": 20.2}, {"ratio"}),
        ({"ratio": 0, "max_diameter": 5}, {"ratio"}),
        ({"through_bore": 400}, {"through_bore"}),
        ({"through_bore": 10, "motor": "nema17"}, {"motor"}),
    ],
)
def test_where_nothing_fits_the_advice_works(wishes, binding):
    request = {"ratio": 20, "torque": 10, "process": "cnc"} | wishes
    with pytest.raises(cg.DesignError) as caught:
        size("cycloidal", **request)
    assert {finding.field for finding in caught.value.findings} == binding
    for finding in caught.value.findings:
        eased = {k: v for k, v in (request | finding.changes).items() if v is not None}
        assert size("cycloidal", **eased)[0].rated_torque >= eased["torque"]


def test_the_process_follows_the_material():
    assert Request(ratio=10, torque=1, material="PA12").design_keys("flat")["process"] == "sls"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(["size", *line.split()]), *capsys.readouterr())


@cache
def grid():
    """Return the diameter, length and momentary torque of plain 11:1 drives, by brute force."""
    found = []
    for circle, throw, thickness, cam, shaft in itertools.product(
        (56, 62, 68), (0.024, 0.033), (4, 8), (None, "K14x18x10", "K20x24x10"), ("6901", "6001")
    ):
        drive = cg.CycloidalDrive(
            pins=12,
            pin_circle_diameter=circle,
            pin_diameter=8,
            eccentricity=throw * circle,
            thickness=thickness,
            disc_bearing=cam,
            input_bearing=shaft,
            pin_style="integral",
            enclosure="flat",
            screw="m3",
            process="cnc",
        )
        if all(fault.severity == "info" for fault in faults_of(drive)):
            actuator, figures = actuator_of(drive), drive.figures()
            peak = actuator.model(100, 1000)
            most = 100 / peak.as_peak(peak.service).worst.share
            found.append((figures["outer_diameter"], figures["length"], most))
    return found


def test_the_limits_that_it_reports_are_the_true_ones():
    asked = {"ratio": 11, "peak_torque": 120, "max_diameter": 72, "max_length": 34}
    with pytest.raises(cg.DesignError) as refused:
        size("cycloidal", **asked)
    limits = {finding.field: finding for finding in refused.value.findings}
    assert "disc_bearing's load sets that" in limits["peak_torque"].message
    most, shortest = limits["peak_torque"].limit, limits["max_length"].limit
    assert max(peak for d, length, peak in grid() if d <= 72 and length <= 34) <= most < 120
    assert min(length for d, length, peak in grid() if d <= 72 and peak >= 120) >= shortest > 34
    for key in ("peak_torque", "max_length"):
        eased = asked | limits[key].changes
        assert_meets(size("cycloidal", **eased), **eased)
    with pytest.raises(cg.DesignError):
        size("cycloidal", **asked | {"peak_torque": 1.02 * most})
    narrowest = size("cycloidal", ratio=11, peak_torque=120, goal="diameter")[0].outer_diameter
    assert min(d for d, _, peak in grid() if peak >= 120) >= narrowest


ASK = "cycloidal --ratio 20 --torque 30 --max-diameter 8cm"


def test_the_command_prints_or_writes_the_best(run):
    best = size("cycloidal", 20, 30, max_diameter=80)[0]
    status, out, err = run(ASK)
    assert "No drive found stays cool" in err
    assert (status, loads(out), out.isascii()) == (0, best.design, True)
    status, out, _ = run(f"{ASK} --json --out new/drive.toml")
    assert (status, cg.load("new/drive.toml")) == (0, best.design)
    first = json.loads(out)["candidates"][0]
    assert first["design"].pop("family") == "cycloidal"
    assert (cg.CycloidalDrive(**first["design"]), first["life"]) == (best.design, best.life)
    assert first["mass"] == best.mass


def test_an_edited_file_is_never_lost(run):
    path = Path("drive.toml")
    for _ in range(2):
        assert run(f"{ASK} --out drive.toml")[0] == 0
    assert list(Path().iterdir()) == [path]
    for kept in ("drive.toml.bak", "drive.toml.bak1"):
        path.write_text(edited := f"{path.read_text()}# {kept}\n")
        assert kept in run(f"{ASK} --out drive.toml")[2]
        assert Path(kept).read_text() == edited


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("cycloidal --ratio 20 --torque 30 --max-diameter 20 --out a.toml", 1, "max_diameter to"),
        ("cycloidal --ratio 20", 2, "torque: This key is required"),
        ("cycloidal --ratio 20 --torque nan", 2, "torque"),
        ("cycloidal --ratio 20 --torque 1 --process exact", 2, "cnc"),
        ("cycloidal --ratio 20 --torque 1 --max-radius 40", 2, "max_diameter = 80"),
        ("cycloidal --ratio 20 --torque 1 --out .", 2, "folder"),
        ("cycloidal --ratio 20 --peak-torque 1 --goal cheap", 2, "mass"),
        ("ball --ratio 8 --torque 1 --enclosure flat", 1, "cantilever or covers"),
        ("wankel --ratio 3 --torque 1", 2, "cycloidal"),
    ],
)
def test_the_command_refuses(run, line, status, words):
    found, out, err = run(line)
    assert (found, out, list(Path().iterdir())) == (status, "", [])
    assert words in err
