"""Sealed drives: their inside is closed, their seats have fits, and others are refused."""

from dataclasses import replace

import pytest

import cadgears as cg
from benchmarks.mutation import objection
from cadgears.design.derived import mechanism_of
from cadgears.export.drawing.fits import fits
from cadgears.verify.leaks import measure_leaks
from cadgears.verify.scene import Scene
from tests.support import codes, example

MESH = {"pins": 20, "pin_circle_diameter": 56, "pin_diameter": 4, "eccentricity": 0.9}
PLAIN = cg.CycloidalDrive(**MESH, thickness=6, process="cnc", enclosure="flat")
FLAT = PLAIN.replace(seals=True, motor="nema17")
HOLLOW = PLAIN.replace(seals=True, enclosure="cantilever", through_bore=5)


def is_closed(mechanism):
    (found,) = measure_leaks(Scene(mechanism, [0.0]), mechanism.sealing)
    return found.passed


@pytest.mark.parametrize("drive", [FLAT, HOLLOW], ids=["flat", "hollow cantilever"])
def test_a_sealed_drive_passes_every_proof(drive):
    assert mechanism_of(drive).sealing
    assert objection(mechanism_of(drive)) is None


@pytest.mark.parametrize(
    ("drive", "name"),
    [
        *((FLAT, name) for name in ("input_seal", "output_seal", "o_ring_2", "carrier_screw_1")),
        *((HOLLOW, name) for name in ("bore_seal", "o_ring_2", "inner_clamp")),
    ],
    ids=lambda value: value if isinstance(value, str) else value.enclosure,
)
def test_it_leaks_where_a_seal_or_sealant_is_only_a_dry_contact(drive, name):
    mechanism = mechanism_of(drive)
    claim = mechanism.sealing
    assert name in claim.tight
    dry = replace(claim, tight=claim.tight - {name}, walls=claim.walls | {name})
    assert not is_closed(replace(mechanism, sealing=dry))


def test_an_o_ring_that_is_not_squeezed_leaks():
    mechanism = mechanism_of(FLAT)
    leaves = [
        replace(leaf, place=replace(leaf.place, z=leaf.place.z - 0.1))
        if leaf.name == "o_ring_2"
        else leaf
        for leaf in mechanism.leaves
    ]
    assert not is_closed(replace(mechanism, leaves=tuple(leaves), joints=()))


def test_seats_tracks_and_grooves_have_their_fits():
    mechanism = mechanism_of(HOLLOW)
    parts = {part.name: part for part in mechanism.parts}

    def classes(name):
        found = fits(mechanism, parts[name], 0.05).items()
        return {fit.purpose: (round(wall.diameter, 2), fit.grade) for wall, fit in found}

    assert parts["output_seal"].full_description.endswith("55 x 70 x 8 mm")
    assert parts["o_ring"].full_description.endswith("66.4 x 1.78 mm (ISO 3601-1 size 038)")
    assert classes("inner_clamp")["Track of output_seal"] == (55, "h11")
    cover = classes("output_cover")
    assert cover["Seat of output_seal"] == (70, "H8")
    assert cover["Groove for o_ring"] == (pytest.approx(66.4 + 2 * 1.78), "H11")
    assert "Ra 0.4" in parts["inner_clamp"].full_description
    assert "sealant" in {supply.name for supply in mechanism.supplies}


def test_the_lips_add_to_the_drag():
    lips = [(lip.diameter, lip.inner, lip.outer) for lip in HOLLOW._layout().lip_seals]
    assert lips == [(10, "input", "ground"), (55, "output", "ground"), (10, "input", "output")]
    assert FLAT.analyse()["no_load_torque"] > FLAT.replace(seals=False).analyse()["no_load_torque"]


@pytest.mark.parametrize(
    ("drive", "code"),
    [
        (FLAT.replace(process="fdm"), "NO_SEALS"),
        (FLAT.replace(enclosure="covers"), "NO_SEALS"),
        (example(cg.BallDrive, process="cnc", seals=True), "NO_SEALS"),
        (FLAT.replace(output="ring"), "NO_SEAL_FITS"),
        (FLAT.replace(input_bearing="688"), "NO_SEAL_FITS"),
    ],
    ids=["printed", "covers", "ball", "motor on the carrier", "thin shaft"],
)
def test_a_refusal_has_a_fix_that_works(drive, code):
    (error,) = (finding for finding in drive.check() if finding.severity == "error")
    assert error.code == code
    assert not codes(drive.replace(**error.changes).check())
