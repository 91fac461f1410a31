import json
import sys
from pathlib import Path

import pytest

import cadgears as cg
from cadgears.cli import main
from cadgears.cli.arguments import parse
from cadgears.cli.sources import folders
from cadgears.families import FAMILIES
from tests.support import Faulty, contents, example, read_report, run_python

GOOD = 'family = "turntable"\ndiameter = 40\npegs = 3\n'


@pytest.fixture
def run(turntable, tmp_path, monkeypatch, capfd):
    """Run a command in a folder that holds good.toml; return its status, output and messages."""
    monkeypatch.chdir(tmp_path)
    Path("good.toml").write_text(GOOD)

    def command(line, *more):
        return main([*line.split(), *more]), *capfd.readouterr()

    return command


def test_new_prints_a_file_that_checks(run):
    status, out, err = run("new Turntable")
    assert (status, err) == (0, "")
    Path("new.toml").write_text(out)
    status, out, err = run("check new.toml")
    assert (status, err) == (0, "")
    assert "outer_diameter  60\n" in out


def test_a_design_that_cannot_work_gives_status_1_and_its_findings(run):
    status, out, _ = run("check good.toml --bore 50 --json")
    result = json.loads(out)
    assert (status, list(result)) == (1, ["family", "ratio", "figures", "findings"])
    assert (result["figures"]["wall"], result["findings"][0]["limit"]) == (None, 40)
    status, out, _ = run("check good.toml --bore 50")
    assert (status, "nan" in out, "error: bore: The bore leaves" in out) == (1, False, True)
    status, out, err = run("build good.toml --bore 50")
    assert (status, out, "NO_WHEEL" in err, Path("exports").exists()) == (1, "", True, False)


@pytest.mark.parametrize(
    "line",
    [
        "turntable --diameter 2in --pegs 3 --duty.torque 2 --seat-allowance -0.05",
        "--diameter=50.8 --torque 2 good.toml --Seat_Allowance=-0.05",
        "turntable --girth 159.592906802 --pegs 3 --duty-torque 2 --seat-allowance -5e-2",
    ],
)
def test_flags_give_or_override_a_design(run, line):
    assert run(f"build {line} --out here --formats stl")[0] == 0
    saved = cg.load("here/design.toml")
    assert (saved.duty.torque, saved.seat_allowance) == (2, -0.05)
    assert saved.diameter == pytest.approx(50.8)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "usage:"),
        ("polish", "invalid choice"),
        ("new turntabel", "Did you mean turntable?"),
        ("check", "DESIGN"),
        ("check good", "Did you mean good.toml?"),
        ("check turntabel", "Did you mean turntable?"),
        ("check .", "is a folder"),
        ("check turntable --pegs 3", "diameter: This key is required"),
        ("check good.toml --pegs", "needs a value"),
        ("check good.toml --pegs --json", "needs a value"),
        ("check good.toml --pegs 3 --pegs 4", "given twice"),
        ("check good.toml --torque 1 --duty.torque 20", "twice, as torque and as duty.torque"),
        ("check good.toml --duty-speed 1 --speed 1", "given twice"),
        ("build good.toml --out ~nosuchuser/x", "--out: ~nosuchuser is no user's home"),
        ("build good.toml turntable --out ~nosuchuser", "./~nosuchuser"),
        ("analyse good.toml --plots ~nosuchuser/x", "--plots: ~nosuchuser is no"),
        ("size cycloidal --ratio 9 --torque 1 --out ~nosuchuser/x", "no user's home"),
        ("check path --carrier-angles 0,5;90", "decimal comma"),
        ("check path --carrier-angles 90", "must be a list of at least 2"),
        ("check path --carrier-angles 0,x", "'x' must be a number"),
        ("check good.toml --pegs [3]", "[3] must be a whole number"),
        ("check good.toml --radius 5", "diameter = 10"),
        ("check good.toml --pegs.x 5", "pegs"),
        ("check good.toml --finish [/bold]", "'[/bold]'"),
        ("check good.toml --\x1b[2m 1", r"\x1b[2m"),
        ("build good.toml --format step", "did you mean --formats?"),
        ("build good.toml --formats obj", "Choose from step, stl"),
        ("build good.toml --parts lid", "Choose from base, wheel, peg"),
        ("build good.toml --out good.toml/x", "not a folder"),
        ("build good.toml --out=", "Name a folder"),
        ("build *.tml", "no such file"),
    ],
)
def test_a_mistake_gives_status_2_and_a_message(run, line, words):
    status, out, err = run(line)
    assert (status, out, set(contents("."))) == (2, "", {"good.toml"})
    assert words in err


def test_build_prints_its_files_and_nothing_else(run):
    status, out, err = run("build good.toml")
    assert (status, {*map(Path, out.splitlines())}) == (0, {*Path("exports/good").iterdir()})
    assert "measuring wheel" in err
    assert "does not describe wheel.step" in run("build good.toml --bore 9 --parts wheel")[2]


def test_a_name_is_not_markup_on_a_terminal(run, monkeypatch):
    Path("[").mkdir()
    Path("[/b].toml").write_text(GOOD)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status, _, err = run("build [/b].toml --parts peg")
    assert (status, "[/b].toml: Every measurement" in err) == (0, True)


def test_one_bad_design_does_not_stop_the_rest(run, monkeypatch):
    Path("a.toml").write_text(GOOD + "bore = 50")
    Path("b.toml").write_text("what?")
    Path("c.toml").write_text(GOOD + "bore = 7")
    Path("other").mkdir()
    Path("other/c.toml").write_text(GOOD + "bore = 9")
    Path("d.toml").write_text(GOOD + "bore = 6")
    monkeypatch.setitem(FAMILIES, "turntable", Faulty)
    status, _, err = run("build *.toml --out all other/c.toml good.toml --formats stl --jobs 2")
    assert status == 2
    assert "c.toml: error: cadgears failed with ZeroDivisionError" in err
    assert "d.toml: error: The CAD kernel crashed" in err
    assert "Built 2 of 6 designs. Not built: a.toml, b.toml, c.toml, d.toml." in err
    assert {p.parent.name: cg.load(p).bore for p in Path("all").glob("*/design.toml")} == {
        "good": 8,
        "other-c": 9,
    }


@pytest.mark.parametrize(
    ("bore", "status", "words"),
    [(6, 1, "The CAD kernel crashed. Nothing was written."), (5, 2, "likely for lack of memory")],
)
def test_a_single_build_that_dies_is_reported(tmp_path, bore, status, words):
    program = (
        "import sys; from cadgears.cli import main; from tests.support import Faulty\n"
        "from cadgears.families import FAMILIES; FAMILIES['turntable'] = Faulty\n"
        "sys.exit(main(sys.argv[1:]))"
    )
    flags = ["--diameter", 40, "--pegs", 3, "--bore", bore, "--out", tmp_path / "out"]
    result = run_python("-c", program, "build", "turntable", *flags)
    assert (result.returncode, contents(tmp_path)) == (status, {})
    assert words in result.stderr


def test_a_crash_outside_the_worker_says_so_and_where():
    program = (
        "import os; from cadgears.cli import commands, main\n"
        "commands.template = lambda family: os.abort(); main()"
    )
    result = run_python("-c", program, "new", "disc")
    assert result.returncode != 0
    assert "Fatal Python error: Aborted" in result.stderr
    assert "commands.py" in result.stderr


def test_a_model_that_is_asked_for_and_not_written_earns_a_warning(run):
    status, out, err = run("build good.toml --formats urdf,mjcf,csv")
    assert (status, "model." in out) == (0, False)
    assert "warning: There is no URDF or MJCF model" in err
    assert "warning" not in run("build good.toml --formats csv")[2]


@pytest.mark.parametrize("formats", ["step,stl", "stl,3mf,glb,dxf,svg"])
def test_a_build_that_is_shared_writes_the_same_bytes_as_export(turntable, tmp_path, formats):
    """Only the worker loads the kernel, and only for files of solids."""
    program = (
        "import sys; from cadgears.cli import main; from tests.support import Turntable\n"
        "from cadgears.families import FAMILIES; FAMILIES['turntable'] = Turntable\n"
        "status = main(sys.argv[1:]); sys.exit(status or 'OCP' in sys.modules)"
    )
    flags = ["--diameter", 40, "--pegs", 3, "--formats", formats, "--out", tmp_path / "shared"]
    result = run_python("-c", program, "build", "turntable", *flags)
    assert result.returncode == 0, result.stderr
    turntable.export(tmp_path / "alone", formats)
    assert contents(tmp_path / "shared") == contents(tmp_path / "alone")
    taken = read_report(tmp_path / "shared")["verification"]["measurements"]
    checks = [each["check"] for each in taken]
    assert (checks.count("volume"), "overlap" in checks) == (3, True)
    assert ("valid_solid" in checks) is ("step" in formats)


def test_lack_of_memory_is_not_called_a_bug(run, monkeypatch):
    monkeypatch.setattr("cadgears.cad.solids.feature_solid", lambda *_: bytearray(2**62))
    status, _, err = run("build good.toml --bore 11")
    assert (status, "The memory ran out" in err, "report" in err) == (2, True, False)


@pytest.mark.parametrize(
    "words",
    [["0, 90, 180"], ["0,90,180"], ["(0 90 180)"], ["0,", "90,", "180"], ["[0,", "90,180]"]],
)
def test_a_list_is_read_however_it_is_typed(words):
    flags = parse(["check", "path", "--carrier-angles", *words]).flags
    assert example(cg.PlanetMechanism, **flags).carrier_angles == (0, 90, 180)


def test_designs_with_one_stem_get_a_folder_each():
    sources = ["a/x.toml", "b/X.toml", "c/a/x.toml", "b-x.toml", "...toml"]
    names = [folder.name for folder in folders(sources, None)]
    assert names == ["a-x", "b-X-2", "a-x-2", "b-x", "design"]


def test_help_lists_a_familys_flags_with_units(run):
    status, out, _ = run("check turntable --help")
    assert status == 0
    assert "--diameter VALUE Of the wheel. [mm] (required)" in " ".join(out.split())
    assert "--girth" in out
    assert "--duty.torque" in out


def test_the_module_runs_as_a_program():
    assert run_python("-m", "cadgears", "--version").stdout.startswith("cadgears 0.")
    assert run_python("-m", "cadgears", "check", "absent.toml").returncode == 2
