"""The compound drive's rings: rollers on axles, and dowels that must stay in their sockets."""

import math
from dataclasses import replace

import pytest

import cadgears as cg
from cadgears.design.derived import mechanism_of
from cadgears.families.compound import rings
from cadgears.families.compound.design import layout_of
from tests.bodies import collisions, failures
from tests.support import codes

BOUGHT = cg.CompoundDrive(
    pins=8,
    pin_circle_diameter=120,
    pin_diameter=22,
    eccentricity=3,
    thickness=10,
    process="fdm",
    pin_style="roller",
    duty={"material": "petg", "torque": 1},
)
MADE = BOUGHT.replace(pin_diameter=17.5)


@pytest.mark.parametrize(
    ("design", "source", "words"),
    [
        (BOUGHT, "buy", "x 22 x"),
        (BOUGHT.replace(roller_axle_diameter=8), "buy", "608-ZZ"),
        (BOUGHT.replace(roller_axle_diameter=12), "make", "Roller, 12.3 x 22"),
        (MADE, "make", "x 17.5 x"),
    ],
)
def test_rollers_are_bought_where_a_stock_bearing_fits(design, source, words):
    mechanism = mechanism_of(design)
    parts = {part.name: part for part in mechanism.parts}
    for name, count in (("ring_pin", 8), ("output_pin", 7)):
        assert (parts[name].source, words in parts[name].full_description) == (source, True)
        assert mechanism.quantity(parts[f"{name}_axle"]) == count


@pytest.mark.parametrize("design", [BOUGHT, MADE], ids=["bought", "made"])
def test_a_drive_on_rollers_passes_its_proofs(design):
    assert failures(design) == {}


def test_rollers_clear_the_discs_only_in_phase():
    sound = mechanism_of(BOUGHT)

    def late(angle):
        return sound.motion(angle) | {"output": sound.motion(angle + 1)["output"]}

    assert collisions(sound, 77) == []
    assert collisions(replace(sound, motion=late), 77)


def test_an_axle_bends_as_a_cantilever_under_its_rings_greatest_force():
    found, ring = BOUGHT.analyse(), layout_of(BOUGHT).fixed
    rows = {(row["part"], row["demand"]): row["value"] for row in found["limits"]}
    force = rows["ring_pin", "load"]
    assert max(force, rows["output_pin", "load"]) == pytest.approx(found["peak_pin_force"])
    lever = 5 + 1.4  # half a disc, and what a printed floor stands off it
    stress = force * lever / (math.pi * ring.dowel.diameter**3 / 32)
    assert rows["ring_pin_axle", "bending stress"] == pytest.approx(stress)


def test_bearings_lose_less_than_sleeves_and_have_less_play():
    sleeves = BOUGHT.replace(roller_axle_diameter=12)
    dowels = BOUGHT.replace(pin_style="dowel")
    lost = [1 - each.analyse()["mesh_efficiency"] for each in (BOUGHT, sleeves, dowels)]
    assert lost == sorted(lost)
    assert BOUGHT.figures()["backlash"] < sleeves.figures()["backlash"] / 1.5


def test_an_axle_that_leaves_no_wall_is_refused():
    design = BOUGHT.replace(roller_axle_diameter=21)
    (finding,) = design.check()
    assert (finding.code, finding.field) == ("THIN_ROLLERS", "roller_axle_diameter")
    assert not codes(design.replace(**finding.changes).check())


def test_check_refuses_dowels_that_would_fall_out(monkeypatch):
    design = cg.CompoundDrive(
        pins=12,
        pin_circle_diameter=80,
        pin_diameter=0.5,
        eccentricity=1.8,
        thickness=8,
        process="fdm",
    )
    (finding,) = design.check()
    assert (finding.code, finding.field) == ("PINS_FALL_OUT", "pin_diameter")
    assert failures(design.replace(**finding.changes)) == {}

    monkeypatch.setattr(rings, "_stay_in", lambda *_: True)
    assert "fall out" in " ".join(failures(design.replace(thickness=8.5)).values())
