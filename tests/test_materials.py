"""Each group of a gearbox's parts is made of its own material, with the fits that suit it."""

import csv
import io
import zipfile
from typing import get_args

import pytest

import cadgears as cg
from cadgears.catalog.materials import MaterialName, material
from cadgears.catalog.processes import ProcessName
from cadgears.catalog.tables import table
from cadgears.design.derived import mechanism_of
from cadgears.designfile import dumps, loads
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.rating.mass import mass, part_mass
from cadgears.verify.motion import measurements
from tests.support import codes, example

MESH = {"pins": 20, "pin_circle_diameter": 56, "pin_diameter": 4, "eccentricity": 0.9}


def flat(**keys):
    usual = {"thickness": 6, "process": "fdm", "motor": "nema17", "enclosure": "flat"}
    return cg.CycloidalDrive(**MESH | usual | keys)


def parts(design):
    return {part.name: part for part in mechanism_of(design).parts}


def made_of(design, *names):
    return [(parts(design)[name].material, parts(design)[name].process) for name in names]


def failures(design):
    return [found.message for found in measurements(mechanism_of(design)) if not found.passed]


def limits(design):
    """Return what each part is allowed to bear, by its name and the kind of load."""
    demands = design._analysis().tables["limits"].rows
    return {(part, what): allowed for part, what, _, allowed, *_ in demands}


def test_every_material_has_a_name_and_a_way_to_be_made():
    assert set(get_args(MaterialName)) == set(table("materials"))
    for name in get_args(MaterialName):
        row = material(name)
        assert row.made_by
        assert set(row.made_by) <= set(get_args(ProcessName))
        assert row.metal == (row.hardness > 0) == (row.density > 2) == (row.modulus > 5e4)
        assert row.light_alloy == (row.metal and row.density < 5)


def test_a_machined_flat_drive_is_hard_where_it_works_and_light_elsewhere():
    drive = flat(process="cnc")
    light = ("input_cover", "output_cover", "input_carrier", "output_carrier")
    assert made_of(drive, *light) == [("al7075", "cnc")] * 4
    hardened = {name for name, part in parts(drive).items() if part.hardened}
    assert hardened == {"disc_1", "disc_2", "pin_wheel", "output_pin"}
    steel = drive.replace(duty={"material": "steel"})
    assert made_of(steel, *light) == [("c45", "cnc")] * 4
    assert mass(mechanism_of(drive)) < 0.8 * mass(mechanism_of(steel))
    for each, diameters in ((drive, 1.5), (steel, 1.0)):
        thread = each._layout().flange.pattern.thread
        assert thread.engagement == diameters * thread.size.diameter
    assert made_of(drive.replace(enclosure="covers"), "input_cover") == [("c45", "cnc")]


def test_an_aluminium_housing_leaves_the_discs_alone():
    drive = flat(process="cnc", materials={"housing": "AL6061"})
    found = made_of(drive, "input_cover", "pin_wheel", "disc_1")
    assert [name for name, _ in found] == ["al6061", "al6061", "steel"]
    assert loads(dumps(drive)) == drive


def test_mass_follows_each_groups_density():
    usual, nylon = parts(flat()), parts(flat(materials={"discs": "pa12"}))
    for name, ratio in (("disc_1", 1.01 / 1.24), ("pin_wheel", 1)):
        assert part_mass(nylon[name], 0.15) / part_mass(usual[name], 0.15) == pytest.approx(ratio)


def test_a_metal_shaft_in_a_printed_flat_drive_is_clamped_and_has_no_core():
    assert {"set_screw", "cam_1"} <= set(parts(flat()))
    drive = flat(materials={"shaft": "al7075"})
    assert made_of(drive, "eccentric_shaft", "disc_1") == [("al7075", "cnc"), ("pla", "fdm")]
    assert "shaft_clamp" in parts(drive)
    assert "set_screw" not in parts(drive)
    shaft = drive._layout().shaft
    assert 2 * shaft.input_mount.journal_radius == shaft.shaft_bearing.bore
    assert 2 * shaft.input_mount.seat_radius == pytest.approx(shaft.shaft_bearing.diameter + 0.15)


@pytest.mark.parametrize(
    ("design", "materials"),
    [
        (flat(), {"housing": "al6061", "shaft": "42crmo4"}),
        (flat(output="ring"), {"carrier": "al7075", "discs": "pom"}),
        (flat(enclosure="covers"), {"carrier": "stainless", "shaft": "c45"}),
        (example(cg.CompoundDrive), {"housing": "al6061", "discs": "steel"}),
        (example(cg.BallDrive), {"carrier": "al7075", "shaft": "steel"}),
    ],
    ids=["flat", "flat with a turning ring", "covers", "compound", "ball"],
)
def test_machined_and_printed_groups_fit_each_other(design, materials):
    mixed = design.replace(materials=materials)
    groups = {part.group: part.process for part in parts(mixed).values() if part.group}
    assert {group for group, process in groups.items() if process == "cnc"} == set(materials)
    assert len(groups) == 4
    assert failures(mixed) == []


def test_a_machined_cover_with_a_printed_seat_is_caught(monkeypatch):
    def loose(mount):
        return (mount.bearing.diameter + mount.process.of(None).seat_allowance) / 2

    monkeypatch.setattr(BearingMount, "seat_radius", property(loose))
    drive = flat(thickness=6.25, materials={"housing": "al6061"})
    assert any("main_bearing_1 and input_cover" in message for message in failures(drive))


def test_screws_go_into_what_suits_each_group():
    def threads(**materials):
        layout = flat(enclosure="covers", materials=materials)._layout()
        return layout.casing.thread.kind, layout.carrier.pattern.thread.kind

    assert threads() == ("insert", "insert")
    assert threads(housing="al6061") == ("tapped", "insert")
    assert threads(carrier="al6061") == ("insert", "tapped")
    asked = flat(enclosure="covers", fastening="insert", materials={"carrier": "al6061"})
    assert "INSERTS_DO_NOT_MELT" in [finding.code for finding in asked.check()]


def test_each_part_is_rated_in_its_own_material():
    materials = {"discs": "steel", "housing": "petg", "carrier": "al6061"}
    allowed = limits(flat(pin_style="integral", materials=materials))
    assert allowed["disc_1", "contact stress on the lobes"] == 1800
    assert allowed["pin_wheel", "contact stress on the pins"] < 50
    usual = limits(flat())
    pressure = ("output_carrier", "pressure under the pins")
    assert usual[pressure] < 50 < allowed[pressure] == pytest.approx(0.8 * 276)
    assert ("pin_wheel", "pressure in the sockets") in limits(flat(materials=materials))


@pytest.mark.parametrize("family", [cg.CompoundDrive, cg.BallDrive])
def test_the_weakest_group_sets_the_rating(family):
    def rated(**materials):
        drive = example(family, process="cnc", materials=materials)
        return drive.analyse()["rated_torque"]

    assert max(rated(carrier="pom"), rated(discs="pom")) < 0.7 * rated()
    allowed = limits(example(family, process="cnc", materials={"shaft": "al6061"}))
    assert [
        limit for (part, _), limit in allowed.items() if part in ("input_shaft", "eccentric_shaft")
    ] == [pytest.approx(0.8 * 276)]


@pytest.mark.parametrize(
    ("process", "materials", "code"),
    [
        ("cnc", {"housing": "petg"}, "MATERIAL_NOT_MADE"),
        ("fdm", {"discs": "resin"}, "MATERIAL_NOT_MADE"),
        ("fdm", {"shaft": "pom"}, "PLASTIC_SHAFT"),
    ],
)
def test_what_cannot_be_made_is_refused_with_a_fix(process, materials, code):
    drive = flat(process=process, materials=materials)
    (finding,) = drive.check()
    assert (finding.code, finding.field) == (code, f"materials.{next(iter(materials))}")
    assert not codes(drive.replace(**finding.changes).check())


def test_an_overloaded_light_carrier_is_offered_a_stronger_one():
    drive = cg.CycloidalDrive(
        pins=30,
        pin_circle_diameter=90,
        pin_diameter=5,
        eccentricity=1.1,
        thickness=9,
        process="cnc",
        enclosure="flat",
        materials={"carrier": "al6061"},
        output_pin_diameter=5,
    )
    drive = drive.replace(duty={"speed": 10})
    drive = drive.replace(**{"duty.torque": 1.1 * drive.analyse()["rated_torque"]})
    (finding,) = (found for found in drive.check() if found.code == "OVERLOAD")
    assert "output_carrier" in finding.message
    assert drive.replace(**finding.changes) == drive.replace(materials={"carrier": "42crmo4"})


def test_the_files_tell_the_materials_apart(tmp_path):
    flat(materials={"discs": "nylon", "shaft": "al7075"}).export(tmp_path, "3mf")

    def on_plate(name):
        model = zipfile.ZipFile(tmp_path / name).read("3D/3dmodel.model").decode()
        return {part for part in ("disc_1", "pin_wheel", "eccentric_shaft") if part in model}

    assert (on_plate("plate.3mf"), on_plate("plate_nylon.3mf")) == ({"pin_wheel"}, {"disc_1"})
    rows = csv.DictReader(io.StringIO((tmp_path / "bom.csv").read_text("utf-8-sig")))
    listed = {row["part"]: row["material"] for row in rows}
    assert (listed["disc_1"], listed["eccentric_shaft"]) == ("nylon", "aluminium 7075-T6")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert all(text in page for text in ("Discs: nylon", "Housing: PLA", "Shaft: aluminium"))
