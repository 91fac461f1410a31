"""Tolerance classes, against the tables of the Python package isofits 1.0."""

import pytest

from cadgears.catalog.fits import limits

TABLE = [
    (8, "N6", -16, -7),
    (22, "N7", -28, -7),
    (12, "R6", -31, -20),
    (70, "R6", -56, -37),
    (47, "P7", -42, -17),
    (110, "M7", -35, 0),
    (16, "G6", 6, 17),
    (60, "js6", -9.5, 9.5),
    (35, "k5", 2, 13),
    (10, "h5", -6, 0),
    (15, "g6", -17, -6),
    (32, "K7", -18, 7),
    (300, "M6", -41, -9),
]


@pytest.mark.parametrize(("size", "name", "lower", "upper"), TABLE)
def test_a_class_has_the_deviations_of_the_table(size, name, lower, upper):
    assert limits(size, name) == pytest.approx((size + lower / 1000, size + upper / 1000), abs=1e-9)


@pytest.mark.parametrize("name", ["", "H", "Z7", "K8", "h9"])
def test_a_class_that_is_not_listed_is_refused(name):
    with pytest.raises(ValueError, match="no tolerance class"):
        limits(10, name)
