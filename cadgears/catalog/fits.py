"""Limits of size: the tolerance classes of ISO 286, and the general tolerance of ISO 2768-m.

A class is a letter, which places the tolerance band, and a grade, which gives its width. Capitals
are holes.
"""

import math
import re
from bisect import bisect_left

_SIZE_RANGES = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500)
"""mm; the upper end of each range of sizes."""
_BAND_WIDTHS = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97),
    11: (60, 75, 90, 110, 130, 160, 190, 220, 250, 290, 320, 360, 400),
}
"""um; the width of the band, by grade."""
_CLEARANCE_LETTERS = {
    "d": (20, 30, 40, 50, 65, 80, 100, 120, 145, 170, 190, 210, 230),
    "e": (14, 20, 25, 32, 40, 50, 60, 72, 85, 100, 110, 125, 135),
    "f": (6, 10, 13, 16, 20, 25, 30, 36, 43, 50, 56, 62, 68),
    "g": (2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20),
    "h": (0,) * len(_SIZE_RANGES),
}
"""um; how far a shaft's band lies under the size, and a hole's over it."""
_TIGHT_LETTERS = {
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5),
    "m": (2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23),
    "n": (4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68),
}
"""um; how far a shaft's band lies over the size, in grades up to 7."""
_LETTER_R = {
    **{3: 10, 6: 15, 10: 19, 18: 23, 30: 28, 50: 34, 65: 41, 80: 43, 100: 51, 120: 54, 140: 63},
    **{160: 65, 180: 68, 200: 77, 225: 80, 250: 84, 280: 94, 315: 98, 355: 108, 400: 114},
    **{450: 126, 500: 132},
}
"""um; how far the band of an r shaft lies over the size, by the upper end of its range in mm. This
letter has finer ranges than the others."""
_GENERAL_TOLERANCES = ((6, 0.1), (30, 0.2), (120, 0.3), (400, 0.5), (math.inf, 0.8))
"""mm; up to each size, what is allowed to either side."""
_CLASS = re.compile(r"(js|JS|[d-hD-H])(5|6|7|8|11)|([kmnpr])([567])|([KMNPR])([67])")


def limits(diameter: float, tolerance_class: str) -> tuple[float, float] | None:
    """Return the least and the greatest size in mm, or None above 500 mm."""
    found = _CLASS.fullmatch(tolerance_class)
    if not found:
        raise ValueError(f"The catalogue has no tolerance class {tolerance_class!r}.")
    letter, grade = filter(None, found.groups())
    size = round(diameter, 6)
    if size > _SIZE_RANGES[-1]:
        return None
    low = _lower_deviation(size, letter, int(grade))
    width = _BAND_WIDTHS[int(grade)][bisect_left(_SIZE_RANGES, size)]
    return diameter + low / 1000, diameter + (low + width) / 1000


def standard_tolerance(size: float, grade: int) -> float:
    """Return the width of a grade's tolerance band in mm. Sizes over 500 mm get that of 500 mm."""
    return (
        _BAND_WIDTHS[grade][bisect_left(_SIZE_RANGES, min(round(size, 6), _SIZE_RANGES[-1]))] / 1000
    )


def general_tolerance(size: float) -> float:
    """Return the plus-or-minus tolerance of a size that has no tolerance class, in mm."""
    return next(band for most, band in _GENERAL_TOLERANCES if size <= most)


def _lower_deviation(size: float, letter: str, grade: int) -> float:
    """Return the lower limit of a tolerance class less the nominal size, in um."""
    row = bisect_left(_SIZE_RANGES, size)
    hole, letter = letter.isupper(), letter.lower()
    width = _BAND_WIDTHS[grade][row]
    if letter == "js":
        return -width / 2
    if letter in _CLEARANCE_LETTERS:
        return _CLEARANCE_LETTERS[letter][row] if hole else -_CLEARANCE_LETTERS[letter][row] - width
    over = (
        _TIGHT_LETTERS[letter][row]
        if letter in _TIGHT_LETTERS
        else _LETTER_R[min(k for k in _LETTER_R if size <= k)]
    )
    if not hole:
        return over
    if (letter, grade, _SIZE_RANGES[row]) == ("m", 6, 315):
        return -9 - width  # the standard's one exception to the rule below
    # Above 3 mm the standard places a tight hole so that, say, P7/h6 is the same fit as H7/p6.
    return -over - (_BAND_WIDTHS[grade - 1][row] if row else width)
