"""`precision` against reference values from true geometry, and as a user meets it."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest

import cadgears as cg
from cadgears.cli import main
from cadgears.design.derived import precision_of
from cadgears.export.pages.precision import precision_html
from tests.precision.drives import ASSEMBLIES, PRINTED, STEEL, TO_SIZE, fresh, one_drive
from tests.support import example

_WAVE = 6 * np.pi * np.arange(20) / 20
WAVY = (0.03 * np.c_[np.cos(_WAVE), np.sin(_WAVE)]).tolist()
SINGLE = STEEL.replace(discs=1)
ELEVEN = cg.CycloidalDrive(
    pins=11, pin_circle_diameter=90, pin_diameter=10, eccentricity=3, thickness=8, clearance=0.1
)
THICK = {"pin_diameter": 0.008, "pin_circle_diameter": -0.01, "stock": 0.005}
CASES = [
    (STEEL, {}, 266.7, 1.50, 0.02039, 0.02039),
    (STEEL, THICK, 105.0, 0.957, 0.00799, 0.00799),
    (STEEL, {"eccentricity": 0.02}, 198.5, 4.34, 0.01, 0.01),
    (SINGLE, {"position": [0.01, 0]}, 265.8, 130.6, 0.01039, 0.01814),
    (SINGLE, {"position": [[0, 0.035]] + [[0, 0]] * 29}, 269.7, 6.04, -0.00526, 0.00756),
    (STEEL, {"stock": 0.015, "pin_circle_diameter": -0.03}, None, None, -0.00481, -0.00481),
    (PRINTED, {"stock": 0.03, "eccentricity": -0.02, "position": WAVY}, 1411.9, 486.2, 0.02, 0.02),
    (ELEVEN, {}, 1385.0, 6.81, 0.1, 0.1),
    # The inverse arch: 0.05 mm of equidistant, with the pins 0.03 mm nearer than it was drawn for.
    (
        STEEL.replace(pin_circle_diameter=90.06, clearance=0.05, clearance_kind=None),
        {"pin_circle_diameter": -0.06},
        *(383.0, 0.213, 0.02, 0.02),
    ),
]


@pytest.mark.parametrize(("design", "errors", "backlash", "error", "gap", "room"), CASES)
def test_one_drive_has_the_reference_values(design, errors, backlash, error, gap, room):
    built = one_drive(design, errors)
    assert built["jams"] == (room < 0)
    assert (built["least_gap"], built["room"]) == pytest.approx(
        (gap, room), abs=3e-4 if design is PRINTED else 5e-5
    )
    assert built["mesh_backlash"] == (backlash and pytest.approx(backlash / 3600, rel=2e-3))
    assert built["transmission_error"] == (error and pytest.approx(error, rel=0.02))
    if error == 6.04:
        assert built["reversed_transmission_error"] == pytest.approx(167.4, rel=0.01)


def test_a_long_throw_jams_the_output_pins_before_the_mesh():
    built = one_drive(STEEL, {"eccentricity": 0.02})
    assert (built["jams"], built["output_pins_jam"]) == (False, True)
    assert built["output_room"] == pytest.approx(0.015 - 0.02, abs=1e-6)
    assert (built["backlash"], built["lost_motion"], built["loop"]) == (None, None, [])


@pytest.mark.parametrize(
    ("design", "jams", "backlash", "error"),
    [(STEEL, (0, 0), (244, 311), (39, 57)), (PRINTED, (0.01, 0.04), (2100, 2980), (358, 589))],
)
def test_the_scatter_has_the_reference_values(design, jams, backlash, error):
    scatter = design.replace(**TO_SIZE).precision()["scatter"]
    low, high = scatter["jam_share_interval"]
    assert jams[0] <= scatter["jam_share"] <= jams[1]
    assert low <= scatter["jam_share"] < high < low + 0.02
    for key, wanted, scale, share in (
        ("mesh_backlash", backlash, 3600, 0.04),
        ("transmission_error", error, 1, 0.08),
    ):
        found = scale * scatter[key]["median"], scale * scatter[key]["p95"]
        assert found == pytest.approx(wanted, rel=share)


def test_twice_the_tolerances_jam_an_eighth_of_the_drives():
    usual = {"stock": 8, "pin_diameter": 4, "pin_circle_diameter": 10, "position": 10}
    doubled = {key: 0.002 * size for key, size in (usual | {"eccentricity": 5}).items()}
    assert fresh(STEEL.replace(tolerances=doubled), drives=700)[0] == pytest.approx(0.12, abs=0.03)


def test_a_gain_is_what_the_same_drives_lose_without_that_error():
    def scatter(**tolerances):
        loose = PRINTED.replace(clearance=0.15, tolerances=tolerances)
        return loose._precision(None, 150).values["scatter"]

    usual, placed = scatter(), scatter(position=0)
    gains = {row["error"]: row for row in usual["ranking"]}
    saved = usual["transmission_error"]["p95"] - placed["transmission_error"]["p95"]
    assert gains["position"]["transmission_error"] == pytest.approx(saved, rel=1e-3)
    assert list(gains).index("stock") < list(gains).index("pin_diameter")
    assert "position" not in [row["error"] for row in placed["ranking"]]


def test_oversize_dowels_close_the_scattered_drives():
    usual, to_size = (STEEL.replace(**k)._precision(None, 50).values for k in ({}, TO_SIZE))
    medians = [each["scatter"]["mesh_backlash"]["median"] for each in (usual, to_size)]
    assert 3600 * (medians[1] - medians[0]) == pytest.approx(8 * 6.5, rel=0.04)
    assert usual["as_built"] == to_size["as_built"]


def test_under_load_a_perfect_drive_agrees_with_the_analysis():
    smooth = STEEL.replace(**{"duty.friction": 0})
    built, analysis = one_drive(smooth), smooth.analyse()
    assert built["peak_contact_stress"] == pytest.approx(analysis["peak_contact_stress"], rel=0.05)
    assert built["lost_motion"] == pytest.approx(analysis["lost_motion"], rel=0.02)


def test_the_loaded_error_becomes_the_unloaded_one_as_the_torque_goes():
    errors = {"position": WAVY}
    light, heavy = (one_drive(PRINTED.replace(duty={"torque": t}), errors) for t in (1e-5, 30))
    assert light["loaded_transmission_error"] == pytest.approx(light["transmission_error"], 1e-2)
    assert heavy["loaded_transmission_error"] != pytest.approx(heavy["transmission_error"], 5e-2)


@pytest.mark.parametrize("friction", [0, 0.1])
def test_the_catalogue_figures_can_be_read_off_the_loop_which_only_friction_opens(friction):
    built = one_drive(PRINTED.replace(duty={"friction": friction}))
    torque, twist = np.array([[p["torque"], p["twist"]] for p in built["loop"]]).T

    def at(share):
        return twist[np.isclose(torque, share * torque.max())]

    assert at(0.03).mean() - at(-0.03).mean() == pytest.approx(built["lost_motion"])
    slope = torque.max() / (at(1)[0] - at(0.5)[0] - at(-1)[0] + at(-0.5)[0])
    assert slope == pytest.approx(built["catalogue_stiffness"], rel=1e-3)
    assert np.ptp(at(0)) > built["backlash"]
    growing, falling = at(0.5)
    assert falling > growing + 1e-5 if friction else falling == pytest.approx(growing)


def test_exact_parts_neither_jam_nor_scatter():
    found = ELEVEN.replace(clearance=None).precision()
    assert not found["as_built"]["jams"]
    assert found["as_built"]["mesh_backlash"] < 1e-4
    assert (found["scatter"]["drives"], found["scatter"]["jam_share"]) == (1, 0)
    assert not any(found["limits"].values())


@pytest.mark.parametrize(
    ("errors", "field", "words"),
    [
        ({"stok": 0.01}, "stok", "stock"),
        ({"pin_diameter": 5.008}, "pin_diameter", "size made less the size drawn"),
        ({"stock": float("nan")}, "stock", "finite"),
        ({"position": 0.01}, "position", "[x, y]"),
        ({"position": [[0, 0]] * 3}, "position", "30 of these pins"),
        ([0.01], "errors", "table"),
    ],
)
def test_bad_errors_are_refused_by_name(errors, field, words):
    with pytest.raises(cg.DesignError) as caught:
        STEEL.precision(errors)
    assert caught.value.findings[0].field == field
    assert words in str(caught.value)


def test_other_families_say_which_have_a_precision():
    pump = example(cg.Gerotor)
    for call in (pump.precision, pump.tuned):
        with pytest.raises(cg.DesignError, match="Use this on a cycloidal"):
            call()
    assert precision_html(precision_of(pump, 10)) == ""


def test_a_note_accounts_for_the_greater_backlash_among_the_designs_figures():
    found = PRINTED._precision(None, 2).values
    loose_fits = float(re.search(r"plus ([\d.]+) degrees", " ".join(found["notes"]))[1])
    here, stated = found["as_built"]["backlash"], PRINTED.figures()["backlash"]
    assert here + loose_fits < stated < 1.03 * (here + loose_fits)
    assert stated > 1.03 * here


def test_the_pages_show_four_plots():
    page = precision_html(precision_of(PRINTED, 50))
    for name in ("loop", "transmission_error", "scatter", "ranking"):
        assert f'data-plot="{name}"' in page
    assert ">output hole diameter<" in page
    assert "nan" not in page


def test_the_command_prints_a_verdict_and_json_without_the_kernel(capsys):
    path = str(ASSEMBLIES / "printed_nema17.toml")
    assert main(["precision", path, "--process", "exact", "--error", "stock=0.01"]) == 0
    assert capsys.readouterr().out.startswith("With these errors the mesh jams, by 0.01 mm.")
    assert main(["precision", path, "--error", "stock"]) == 2
    assert main(["precision", path, "--eccentricity", "5"]) == 1
    words = ["precision", path, "--json", "--process=exact"]
    script = (
        f"import sys; from cadgears.cli import main; main({words!r});"
        "assert not {'OCP', 'scipy'} & set(sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert json.loads(run.stdout)["precision"] == PRINTED.replace(process="exact").precision()
