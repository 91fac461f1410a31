"""Refuses allowances so large that a press fit holds nothing, or that a flat or a lug slips."""

from typing import Literal

from cadgears.catalog.processes import Process
from cadgears.core.findings import Unfit, below

Allowance = Literal["seat_allowance", "press_allowance", "hole_allowance"]

_PRESSED_PARTS = {"seat_allowance": "a bearing in its seat", "press_allowance": "a pressed pin"}
"""What each allowance holds, in the words of a finding."""
_LEAST_OVERLAP = 0.02
"""mm; how much of a flat or lug must still engage when all of its play has pushed it aside. A
judgement."""


def check_press_fits(process: Process, *keys: Allowance) -> None:
    """Raise `Unfit` if one of these allowances leaves more play than a press fit can have."""
    limit = process.loosest_press
    for key in keys:
        if (play := getattr(process, key)) > limit:
            message = (
                f"With {play:g} mm of play {_PRESSED_PARTS[key]} is loose; a press fit made by "
                f"{process.name} can take up {limit:g} mm at most."
            )
            raise Unfit("LOOSE_PRESS_FIT", key, limit, message, {key: None})


def check_key(what: str, depth: float, play: float, process: Process, key: Allowance) -> None:
    """Raise `Unfit` if a flat or lug of this `depth` can slip round in a bore with this `play`.

    `what` names the flat or lug in the message. The play is on the diameter, and proportional to
    the allowance that the design's `key` sets.
    """
    if play > 0 and play > depth - _LEAST_OVERLAP:
        limit = (depth - _LEAST_OVERLAP) * getattr(process, key) / play
        message = f"With {play:g} mm of play {what}, {depth:.3g} mm deep, slips round in its bore."
        raise Unfit("KEY_SLIPS", key, limit, message, {key: below(limit)})
