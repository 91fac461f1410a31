import math

import pytest

import cadgears as cg
from cadgears.cad.meshes import mesh
from cadgears.design.derived import part_of
from tests.support import codes

PAIR = {"module": 2, "pinion_teeth": 12, "wheel_teeth": 30, "thickness": 6}
ARCS = {"kind": "full_arc", "module": 10, "pinion_teeth": 4, "wheel_teeth": 5}
BESIDE = ARCS | {"wheel_teeth": 4}
RING = {"kind": "internal", "outer_rolling_diameter": 12, "inner_rolling_diameter": 12}
LANTERN = {"kind": "lantern", "pinion_teeth": 8}


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("RING_TOO_SMALL", {"kind": "internal", "wheel_teeth": 12}),
        ("TEETH_COLLIDE", RING | {"wheel_teeth": 23}),
        ("TEETH_COLLIDE", BESIDE | {"pinion_arches": "epi", "wheel_arches": "epi"}),
        ("TEETH_COLLIDE", ARCS | {"pinion_arches": "epi", "wheel_arches": "hypo"}),
        ("CANNOT_DRIVE", BESIDE | {"pinion_arches": "hypo", "wheel_arches": "hypo"}),
        ("CANNOT_DRIVE", ARCS | {"pinion_arches": "hypo", "wheel_arches": "epi"}),
        ("CANNOT_DRIVE", ARCS | {"wheel_teeth": 6, "contact": "internal"}),
        ("CANNOT_DRIVE", {"addendum": 0.6}),
        ("CANNOT_DRIVE", LANTERN | {"addendum": 1}),
        ("FLANKS_UNREACHED", {"outer_rolling_diameter": 0.8}),
        ("FLANKS_UNREACHED", {"pinion_teeth": 2, "addendum": 2}),
        ("FLANKS_CROSS", {"addendum": 4}),
        ("FLANKS_CROSS", {"thinning": 3}),
        ("FLANKS_CROSS", LANTERN | {"addendum": 4}),
        ("TIPS_HIT_ROOTS", {"addendum": 2, "dedendum": 2, "clearance": 0.1}),
        ("TIPS_HIT_ROOTS", LANTERN | {"dedendum": 1.5}),
        ("PINS_OVERLAP", LANTERN | {"pin_diameter": 6.5}),
        ("ARCHES_DO_NOT_CLOSE", ARCS | {"outer_rolling_diameter": 6, "inner_rolling_diameter": 6}),
        ("LOBES_LOST", ARCS | {"pinion_arches": "epi", "cusp_radius": 3}),
        ("NO_BODY", BESIDE | {"pinion_teeth": 2, "pinion_arches": "hypo"}),
        ("TIMING_TOO_FINE", BESIDE | {"module": 1.2, "process": "fdm"}),
        ("NOT_IN_PHASE", BESIDE | {"wheel_bore_shape": "round"}),
        ("NO_BLOWER", BESIDE | {"wheel_teeth": 6, "casing": True}),
        ("NO_ROOM_FOR_BORE", {"pinion_bore": 18}),
        ("NO_ROOM_FOR_BORE", {"pinion_bore": 4, "pinion_bore_shape": "keyway"}),
        ("NO_ROOM_FOR_BORE", LANTERN | {"pinion_bore": 10}),
        ("NO_ROOM_FOR_BORE", BESIDE | {"module": 0.1, "pinion_teeth": 2}),
        ("HUB_TOO_WIDE", {"pinion_hub_diameter": 22}),
        ("HUB_TOO_SHORT", {"pinion_hub_length": 3, "set_screw": "m3"}),
        ("SCREW_TOO_LARGE", {"pinion_bore": 3, "set_screw": "m4"}),
        ("NO_ROOM_FOR_FILLETS", {"root_radius": 3}),
        ("NO_ROOM_FOR_FILLETS", {"kind": "internal", "roots": "round", "dedendum": 2.05}),
        ("RACK_TOO_SHORT", {"kind": "rack", "wheel_teeth": 2}),
        ("RIM_TOO_NARROW", {"kind": "internal", "rim": 2, "mounting_holes": 4}),
        ("TOO_MANY_HOLES", {"kind": "rack", "mounting_holes": 90}),
    ],
)
def test_a_pair_is_refused_with_the_reason_and_a_fix_that_works(code, changes):
    pair = cg.CycloidalGears(**PAIR | changes)
    (finding,) = pair.check()
    assert (finding.code, finding.severity) == (code, "error")
    assert all(map(math.isfinite, pair.figures().values()))
    assert not codes(pair.replace(**finding.changes).check())
    with pytest.raises(cg.DesignError):
        pair.part("pinion")


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("UNUSED_KEY", {"pin_diameter": 2}),
        ("UNUSED_KEY", {"hole_allowance": 0.2}),
        ("UNUSED_KEY", {"press_allowance": 0.2}),
        ("UNUSED_KEY", {"roots": "round", "root_radius": 0.3}),
        ("UNUSED_KEY", {"pinion_bore": 0, "set_screw": "m3"}),
        ("UNUSED_KEY", {"kind": "rack", "pinion_bore": 0, "set_screw": "m3"}),
        ("UNUSED_KEY", {"kind": "rack", "mounting_holes": 0, "mounting_screw": "m3"}),
        ("NO_MOUNTING_HOLES", {"kind": "internal", "rim": 4, "mounting_screw": "m5"}),
        ("THIN_WALLS", {"process": "cnc", "pinion_bore": 17, "wall": 8}),
        ("THIN_WALLS", {"pinion_bore": 8, "pinion_hub_diameter": 10}),
        ("THIN_WALLS", {"kind": "internal", "rim": 0.5}),
        ("LOW_CONTACT_RATIO", LANTERN | {"addendum": 2.5}),
        ("LOW_CONTACT_RATIO", LANTERN | {"pinion_teeth": 6}),
        ("FINE_TEETH", {"module": 0.7, "process": "fdm"}),
        ("CUTTER_TOO_WIDE", {"module": 0.7, "process": "cnc"}),
        ("SHARP_CUSPS", ARCS | {"pinion_arches": "hypo", "cusp_radius": 0, "process": "cnc"}),
        ("NO_STOCK_DOWEL", LANTERN | {"pin_style": "dowel", "pin_diameter": 2.8}),
    ],
)
def test_a_remark_goes_with_its_fix(code, changes):
    pair = cg.CycloidalGears(**PAIR | changes)
    (finding,) = pair.check()
    assert (finding.code, codes([finding])) == (code, set())
    assert pair.replace(**finding.changes).check() == []


def test_the_smallest_ring_for_these_circles_has_24_teeth():
    assert cg.CycloidalGears(**PAIR | RING | {"wheel_teeth": 24}).check() == []
    (finding,) = cg.CycloidalGears(**PAIR | RING | {"wheel_teeth": 20}).check()
    assert finding.changes == {"wheel_teeth": 24}


def rated(**changes):
    return cg.CycloidalGears(**PAIR | changes, duty={"torque": 1}).analyse()


def test_a_thin_wall_behind_the_roots_raises_their_stress():
    """ISO 6336-3 gives 1.6 ln(2.242 h / s) in a gear, and 1.15 ln(8.324 m / s) in a ring."""
    solid, bored = (rated(pinion_bore=bore)["pinion_bending_stress"] for bore in (0, 17))
    assert bored / solid == pytest.approx(1.6 * math.log(2.242 * 4.5 / 1))
    stout, thin = (rated(kind="internal", rim=rim)["wheel_bending_stress"] for rim in (9, 4))
    assert thin / stout == pytest.approx(1.15 * math.log(8.324 * 2 / 4))


@pytest.mark.parametrize(("pin", "strength"), [(1.5, 1600), (1.4, 450)])
def test_a_lanterns_pins_are_rated_as_hardened_only_if_they_are_stock_dowels(pin, strength):
    keys = PAIR | LANTERN | {"pin_style": "dowel", "pin_diameter": pin, "process": "cnc"}
    pair = cg.CycloidalGears(**keys, duty={"torque": 1, "material": "steel"})
    assert ("hardened" in part_of(pair, "pinion_pin").description) == (strength == 1600)
    found = pair.analyse()
    assert found["rated_torque"] == pytest.approx(0.4 * strength / found["pinion_bending_stress"])


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"pinion_bore_shape": "keyway"},
        LANTERN | {"pin_style": "dowel"},
        BESIDE | {"module": 20},
    ],
)
def test_a_chamfer_takes_a_lead_in_off_the_bore(changes):
    plain = cg.CycloidalGears(**PAIR | changes)
    before, after = (
        mesh(part_of(pair, "pinion").shape, 0.002).volume()
        for pair in (plain, plain.replace(chamfer=0.3))
    )
    both_ends = 2 * math.pi * (plain.figures()["pinion_bore"] + 0.2) * 0.3**2 / 2
    if changes:
        assert before - after > 0.7 * both_ends
    else:
        assert before - after == pytest.approx(both_ends, rel=0.03)
