"""What the kit fills in, and what it refuses."""

from dataclasses import replace

import pytest

from cadgears.catalog.processes import process
from cadgears.core.parts import STEEL_COLOUR, Part, Pose
from cadgears.geometry.shapes import Stack, tube
from cadgears.hardware.kit import Kit


def pin(length=10, **more):
    return Part("pin", Stack((tube(4, 0, length),)), "Pin", STEEL_COLOUR, **more)


def test_copies_of_an_equal_part_share_one_line_and_count_on():
    kit = Kit(process("fdm"))
    first, second = (kit.add_numbered(pin(), "fixed", [Pose()])[0] for _ in range(2))
    assert (first.name, second.name) == ("pin_1", "pin_2")
    assert first.part is second.part


@pytest.mark.parametrize(
    "other", [pin(12), pin(material="c45"), replace(pin(), description="Longer")]
)
def test_a_different_part_cannot_take_the_same_name(other):
    kit = Kit(process("fdm"))
    kit.add_numbered(pin(), "fixed", [Pose()])
    with pytest.raises(ValueError, match="two different parts are named pin"):
        kit.add_numbered(other, "fixed", [Pose()])


@pytest.mark.parametrize(
    ("made", "given", "wanted"),
    [
        ("fdm", {}, ("pla", "fdm", False)),
        ("fdm", {"material": "steel"}, ("steel", "cnc", True)),
        ("fdm", {"material": "petg"}, ("petg", "fdm", False)),
        ("edm", {}, ("steel", "edm", True)),
        ("cnc", {"hardened": False}, ("c45", "cnc", False)),
        ("cnc", {"source": "buy", "material": "brass"}, ("brass", "", False)),
    ],
)
def test_a_part_gets_its_material_and_process(made, given, wanted):
    part = Kit(process(made)).add(pin(**given), "fixed").part
    assert (part.material, part.process, part.hardened) == wanted
