"""Faults that the sweep of random designs has found, each in the plainest design that shows it."""

from dataclasses import replace

import pytest

import cadgears as cg
from benchmarks.designs import mended
from cadgears.cad.solids import solid
from cadgears.design.derived import mechanism_of
from cadgears.verify.clashes import measure_clashes
from cadgears.verify.contacts import measure_contact
from cadgears.verify.leaks import measure_leaks
from cadgears.verify.scene import Scene
from tests.support import codes

MESH = {"pins": 12, "pin_circle_diameter": 83, "pin_diameter": 8, "eccentricity": 2, "thickness": 6}


@pytest.mark.parametrize("keys", [{}, {"profile": "hypo", "pin_style": "integral"}], ids=str)
def test_a_thin_disc_with_a_long_hub_is_measured_at_its_lobes(keys):
    thin = MESH | {"thickness": 1, "disc_bearing": "6802", "enclosure": "flat", "process": "sla"}
    mechanism = mechanism_of(cg.CycloidalDrive(**thin, **keys))
    scene = Scene(mechanism, mechanism.angles(3))
    for contact in mechanism.contacts:
        assert measure_contact(scene, contact).passed
        assert not measure_contact(scene, replace(contact, radius=contact.radius - 0.5)).passed


def test_a_fix_does_not_trade_a_lack_of_room_for_a_short_zone():
    """A wider circle makes room, but also lowers the lobes that a cut leaves."""
    mesh = {"pins": 120, "pin_circle_diameter": 37.6, "pin_diameter": 0.785, "eccentricity": 0.07}
    sheet = {"enclosure": "plates", "process": "laser", "sheet_thickness": 10, "thickness": 10}
    rest = {"output": "ring", "pin_style": "integral", "active_steps": 16, "clearance": 0.0233}
    assert len(mended(cg.CycloidalDrive(**mesh, **sheet, **rest))[1]) == 1


def test_pointed_lobes_that_let_go_of_every_pin_are_refused():
    mesh = {"pins": 4, "pin_circle_diameter": 78, "pin_diameter": 2.58, "eccentricity": 0.42}
    rest = {"profile": "hypo", "tooth_difference": 2, "pin_style": "integral", "process": "sls"}
    design = cg.CycloidalDrive(**mesh, **rest, thickness=6, clearance_kind="shift")
    assert codes(design.check()) == {"LOBES_SLIP"}
    assert mended(design)[0].figures()["backlash"] < 60  # degrees; one lobe


def test_ears_whose_fillets_nearly_meet_join_their_cover():
    mesh = {"pins": 28, "pin_circle_diameter": 197.2, "pin_diameter": 17.01, "eccentricity": 2.347}
    ears = {"mounting_holes": 8, "mounting_circle_diameter": 359, "mounting_screw": "m8"}
    rest = {"thickness": 10.9, "pin_style": "integral", "process": "edm", "flange_holes": 12}
    parts = mechanism_of(cg.CompoundDrive(**mesh, **ears, **rest)).parts
    assert solid(next(part for part in parts if part.name == "output_cover").shape).isValid()


def clashes(design):
    """Return the messages on parts that overlap."""
    mechanism = mechanism_of(design)
    found = measure_clashes(Scene(mechanism, mechanism.angles(2)))
    return [each.message for each in found if not each.passed]


SLIM_CAMS = MESH | {"pin_circle_diameter": 140, "process": "cnc", "disc_bearing": "6802"}


def test_the_collar_of_a_large_input_bearing_turns_inside_the_washers():
    keys = SLIM_CAMS | {"eccentricity": 1.8, "enclosure": "flat", "input_bearing": "6904"}
    assert not clashes(cg.CycloidalDrive(**keys))


def test_a_journal_that_the_washers_cannot_pass_is_refused():
    design = cg.CycloidalDrive(**SLIM_CAMS, enclosure="cantilever", input_bearing="6805")
    assert "NO_BEARING_FITS" in codes(design.check())
    assert not clashes(mended(design)[0])


def test_the_thick_floor_of_a_large_sealed_cover_is_bored_through():
    mesh = {"pins": 20, "pin_circle_diameter": 145, "pin_diameter": 8, "eccentricity": 1}
    rest = {"enclosure": "flat", "process": "cnc", "thickness": 6, "seals": True, "wall": 5}
    assert not clashes(cg.CycloidalDrive(**mesh, **rest))


def test_the_housings_inserts_keep_out_of_the_o_rings_groove():
    mesh = {"pins": 20, "pin_circle_diameter": 119.1, "pin_diameter": 8.04, "eccentricity": 2.504}
    rest = {"enclosure": "cantilever", "process": "edm", "thickness": 5.7, "profile": "hypo"}
    assert not clashes(cg.CycloidalDrive(**mesh, **rest, seals=True, fastening="insert"))


def test_inserts_inside_the_o_ring_are_sealed_and_leave_its_groove_whole():
    pins = {"pin_style": "screw", "pin_diameter": 4, "eccentricity": 1, "fastening": "insert"}
    keys = MESH | pins | {"enclosure": "flat", "process": "edm", "seals": True}
    mechanism = mechanism_of(cg.CycloidalDrive(**keys))
    assert all(each.passed for each in measure_leaks(Scene(mechanism, [0.0]), mechanism.sealing))
    assert "NO_SCREW_PINS" in codes(cg.CycloidalDrive(**keys | {"pin_circle_diameter": 88}).check())
