import math

import pytest

import cadgears as cg
from tests.support import Turntable, example


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("12", 12),
        (" 12.5 mm ", 12.5),
        ("12MM", 12),
        ("1.2cm", 12),
        ("0.012 m", 12),
        ("500 um", 0.5),
        ("500 \u00b5m", 0.5),
        ("3/8 in", 9.525),
        ('1 1/2"', 38.1),
        ("1-1/2 inch", 38.1),
        (".5in", 12.7),
        ("1e1", 10),
        ("100 thou", 2.54),
    ],
)
def test_a_length_may_carry_its_unit(text, millimetres):
    assert example(Turntable, bore=text).bore == millimetres


UNREADABLE = ["", "mm", "8 ft", "1/0 in", "1,5", "1 000", "1.2.3"]
NOT_FINITE = ["nan", "1e999", math.nan, math.inf]
OUT_OF_RANGE = ["-3", 0, 5001, 10**400]
NO_NUMBERS = [True, [8]]


@pytest.mark.parametrize(
    "value", UNREADABLE + NOT_FINITE + OUT_OF_RANGE + NO_NUMBERS, ids=lambda value: str(value)[:8]
)
def test_what_is_no_length_is_refused(value):
    with pytest.raises(cg.DesignError) as caught:
        example(Turntable, bore=value)
    assert [(f.code, f.field) for f in caught.value.findings] == [("BAD_VALUE", "bore")]


@pytest.mark.parametrize("value", [4, 4.0, "4", "4.0", " 4 "])
def test_a_count_may_be_typed_in_many_ways(value):
    assert example(Turntable, pegs=value).pegs == 4


@pytest.mark.parametrize("value", [4.5, "four", True, "4,0"])
def test_a_count_is_never_rounded_or_guessed(value):
    with pytest.raises(cg.DesignError, match="pegs"):
        example(Turntable, pegs=value)


def test_choices_take_any_letter_case():
    assert example(Turntable, finish=" Polished").finish == "polished"
