import pickle

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from cadgears.core.findings import above, below, refusal, setting
from cadgears.core.words import a_size


@given(st.floats(1e-4, 1e5))
@example(100.0)
@example(0.3)
@example(999.9)
def test_rounded_limits_are_close_and_on_the_safe_side(limit):
    assert 0.989 * limit < below(limit) < limit < above(limit) < 1.011 * limit


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pins": 12}, "Set pins to 12"),
        ({"a": 1234.5678, "b": "x", "c": None}, 'Set a to 1234.5678, set b to "x" and leave c out'),
        ({"hollow": True, "steps": (1, 2)}, "Set hollow to true and set steps to [1, 2]"),
    ],
)
def test_changes_are_worded_as_they_are_typed(changes, words):
    assert setting(changes) == words


def test_an_error_keeps_its_findings_between_processes():
    error = pickle.loads(pickle.dumps(refusal("CODE", "pins", 2, "Too few.", "Add one.")))
    assert str(error) == "pins: Too few. Add one."
    assert error.findings[0].value == 2


def test_a_size_takes_the_article_of_its_spoken_number():
    for length in (8, 8.5, 11, 11.2, 18, 80, 86, 800):
        assert a_size(length) == f"an {length} mm"
    for length in (0.8, 1, 1.8, 5, 28, 110, 180):
        assert a_size(length) == f"a {length} mm"
    assert a_size(7.99999, digits=4) == "an 8 mm"
