"""The assembly steps of every family are enough to build from, with the parts list beside them."""

import re
from collections import Counter
from dataclasses import replace

import pytest

import cadgears as cg
from benchmarks.designs import KINDS, random_design
from cadgears.design.derived import mechanism_of
from cadgears.export.bom import bom, part_rows
from cadgears.export.instructions import instructions, pressed_in, short_description
from cadgears.families import FAMILIES
from tests.support import ROOT, example

OPTIONS = [
    ("cycloidal", {"discs": 1, "process": "cnc"}),
    ("cycloidal", {"discs": 3, "pin_style": "roller", "fastening": "nut", "process": "fdm"}),
    ("cycloidal", {"discs": 3, "process": "cnc"}),
    ("cycloidal", {"profile": "hypo", "output": "ring", "process": "cnc"}),
    ("cycloidal", {"enclosure": "flat", "process": "fdm", "motor": "nema17"}),
    ("compound", {"process": "cnc"}),
    ("compound", {"process": "fdm", "pin_style": "roller"}),
    ("ball", {"process": "fdm"}),
    ("gerotor", {"process": "fdm"}),
    ("wankel", {"process": "cnc"}),
]
DESIGNS = {
    **{path.stem: cg.load(path) for path in sorted(ROOT.glob("assemblies/*.toml"))},
    **{name: example(family) for name, family in FAMILIES.items()},
    **{f"{name}-{k}": example(FAMILIES[name], **keys) for k, (name, keys) in enumerate(OPTIONS)},
}


def faults(mechanism):
    rows, steps = part_rows(mechanism), mechanism.steps
    known = {row["name"] for row in rows} | {supply.name for supply in mechanism.supplies}
    words = {word for step in steps for word in re.findall(r"\w+", step.text)}
    for word in sorted(words - known):
        if "_" in word:
            yield f"{word} is not in the parts list"
    for row in rows:
        if steps and row["source"] == "make" and row["name"] not in words:
            yield f"no step names {row['name']}"
    for supply in ("grease", "thread locker", "glue", "sealant"):
        listed = " ".join(f"{one.name} {one.description}" for one in mechanism.supplies).lower()
        wanted = any(supply in step.text.lower() for step in steps)
        if wanted and supply not in listed.replace("adhesive", "glue"):
            yield f"{supply} is not in the parts list"
    if len(known) < len(rows) + len(mechanism.supplies):
        yield "a name stands twice in the parts list"
    for step in steps:
        said = step.text.lower()
        forced = re.search("press|push", said) and not re.search(r"\bslid", said)
        if pressed_in(step, mechanism) and not forced:
            yield f"a press fit is not pressed: {step.text}"
    for part in mechanism.parts:
        is_shim = re.search("shim|washer|spacer", part.name) and part.source == "make"
        if is_shim and not re.search(r"[\d.]+ mm (thick|long)", short_description(part)):
            yield f"{part.name} has no thickness"


@pytest.mark.parametrize("name", DESIGNS)
def test_steps_and_parts_list_agree(name):
    mechanism = mechanism_of(DESIGNS[name])
    assert list(faults(mechanism)) == []
    taken = Counter()
    for told in instructions(mechanism):
        taken.update({item.name: item.quantity for item in told.parts})
    if mechanism.steps:
        assert taken == {row["name"]: row["quantity"] for row in part_rows(mechanism)}


@pytest.mark.parametrize("kind", KINDS)
def test_random_designs_are_as_well_told(kind):
    designs = (random_design(kind, seed) for seed in range(12))
    mechanisms = [mechanism_of(design) for design in designs if design._works()]
    assert mechanisms
    assert [fault for mechanism in mechanisms for fault in faults(mechanism)] == []


def test_careless_steps_are_caught():
    mechanism = mechanism_of(DESIGNS["machined_steel"])
    steps = tuple(
        replace(step, text="Slide ring_pin_1 in, with sealant.") for step in mechanism.steps
    )
    found = " ".join(faults(replace(mechanism, steps=steps)))
    for fault in (
        "ring_pin_1 is not in",
        "sealant is not in",
        "no step names disc_1",
        "a press fit is not pressed",
    ):
        assert fault in found


def test_a_step_gives_its_screws_and_the_ring_to_push_on():
    mechanism = mechanism_of(DESIGNS["printed_nema17"])
    told = instructions(mechanism)
    (screws,) = (item for one in told for item in one.parts if item.name == "motor_screw")
    assert screws.quantity == 4
    assert re.search(r"ISO 4762 M3 x \d", screws.size)
    notes = " ".join(note for one in told for note in one.presses)
    assert "disc_bearing with disc_1; load its outer ring only" in notes
    assert "its inner ring only" in notes


def test_the_motor_s_shaft_is_neither_bought_nor_put_in():
    mechanism = mechanism_of(DESIGNS["printed_nema17"])
    assert "motor_shaft" in [part.name for part in mechanism.parts]
    assert b"motor_shaft" not in bom(mechanism)
    assert not any(step.leaves[0].name == "motor_shaft" for step in mechanism.steps)


def test_a_step_gives_a_made_parts_whole_description_and_none_of_its_notes():
    disc = next(part for part in mechanism_of(DESIGNS["cycloidal"]).parts if part.name == "disc_1")
    part = replace(disc, description="Disc; left", notes=()).with_notes("", "deburr it")
    assert short_description(part) == "Disc; left"
    assert part.full_description == "Disc; left; deburr it"
