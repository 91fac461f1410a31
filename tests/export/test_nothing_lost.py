"""Whatever stops a build, the earlier export stays whole. The mishaps are real, in mishaps.py."""

import json
import shutil
import signal
import sys

import pytest

import cadgears as cg
from cadgears.design.derived import mechanism_of
from cadgears.export.folder import STAGE, mend
from cadgears.export.report import strays
from cadgears.export.step import assembly_step
from tests.support import Turntable, contents, example, read_report, read_step, read_stl, run_python

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and POSIX signals")

STATUSES = {
    **dict.fromkeys(["full_disk_for_step", "full_disk", "unwritable"], 2),
    **dict.fromkeys(["ctrl_c_building", "ctrl_c_writing", "ctrl_c_renaming"], 130),
    **dict.fromkeys(["killed_building", "killed_writing", "killed_renaming"], -9),
    "terminated_renaming": -signal.SIGTERM,
    "crash": -signal.SIGSEGV,
}


@pytest.fixture(scope="module")
def aftermath(tmp_path_factory):
    root = tmp_path_factory.mktemp("mishaps")
    example(Turntable).export(root / "first", "all")
    shutil.copytree(root / "first", root / "earlier")
    (root / "earlier" / "notes.txt").write_text("mine")
    (root / "earlier" / "base.stl").unlink()
    for name in [*STATUSES, "race"]:
        shutil.copytree(root / "earlier", root / name)
    result = run_python("-m", "tests.export.mishaps", root)
    assert result.returncode == 0, result.stderr
    (root / "unwritable").chmod(0o755)
    return root, json.loads(result.stdout)


def finals(folder):
    return {name: data for name, data in contents(folder).items() if not name.startswith(STAGE)}


def test_the_earlier_export_stays_whole(aftermath):
    root, statuses = aftermath
    assert {name: statuses[name] for name in STATUSES} == STATUSES
    for name in STATUSES.keys() - {"killed_renaming"}:
        left = finals(root / name) if name == "killed_writing" else contents(root / name)
        assert left == contents(root / "earlier"), name


def test_a_kill_between_two_renames_leaves_whole_files_and_is_undone(aftermath, tmp_path):
    root, statuses = aftermath
    folder = shutil.copytree(root / "killed_renaming", tmp_path / "killed")
    assert statuses["killed_renaming"] == -9
    assert strays(folder) == ["assembly.step", "base.step", "wheel.step"]
    assert all(map(read_step, folder.glob("[bw]*.step")))
    assert all(map(read_stl, folder.glob("*.stl")))

    def give_up(stage):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        example(Turntable).export(folder, progress=give_up)
    assert contents(folder) == contents(root / "earlier")


def test_what_was_changed_after_a_kill_is_not_undone(aftermath, tmp_path):
    root, _ = aftermath
    folder = shutil.copytree(root / "killed_renaming", tmp_path / "killed")
    (folder / "base.step").write_text("edited")
    mend(folder)
    assert contents(folder) == contents(root / "earlier") | {"base.step": b"edited"}


def test_two_builds_into_one_folder_take_turns(aftermath):
    root, statuses = aftermath
    folder = root / "race"
    assert statuses["race"] == [0, 0]
    assert "diameter = 30" in (folder / "design.toml").read_text()
    assert strays(folder) == read_report(folder)["leftover_files"]
    assert "wheel.step" in strays(folder)
    assert read_step(folder / "wheel.step").BoundingBox().xlen == pytest.approx(35)
    assert not (folder / STAGE).exists()


def test_another_process_writes_the_same_bytes_in_every_format(aftermath):
    root, _ = aftermath
    first, again = contents(root / "first"), contents(root / "again")
    assert first.keys() == again.keys()
    assert {name for name in first if first[name] != again[name]} == set()


def test_an_assembly_repeats_and_keeps_each_parts_colour(turntable, tmp_path):
    import cadquery as cq

    parts = {leaf.name: leaf.part for leaf in mechanism_of(turntable).leaves}
    assemblies = [turntable.assembly() for _ in range(8)]
    (data,) = {assembly_step(assembly, {}) for assembly in assemblies}
    (tmp_path / "all.step").write_bytes(data)
    children = cq.Assembly.load(str(tmp_path / "all.step")).children
    assert len(children) == len(parts)
    for child in children:
        assert child.color.toTuple()[:3] == pytest.approx(parts[child.name].colour, abs=1e-5)


def test_an_error_in_the_kernel_is_a_finding(turntable, tmp_path, monkeypatch):
    from OCP.Standard import Standard_Failure

    def fail(*_):
        raise Standard_Failure("BRep_API: command not done")

    monkeypatch.setattr("cadgears.cad.solids.feature_solid", fail)
    with pytest.raises(cg.DesignError, match="base could not be built"):
        turntable.export(tmp_path / "new")
    assert contents(tmp_path) == {}
