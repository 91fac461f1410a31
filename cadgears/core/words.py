"""Wording that depends on a number."""


def a_size(length: float, digits: int = 6) -> str:
    """Return a length in mm with its article, as in "a 5 mm" or "an 8 mm", to go before a noun."""
    number = f"{length:.{digits}g}"
    whole = number.partition(".")[0]
    # The spoken number starts with a vowel at eight, eighty, eleven and eighteen.
    vowel = whole.startswith("8") or whole in ("11", "18")
    return f"{'an' if vowel else 'a'} {number} mm"
