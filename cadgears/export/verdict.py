"""Whether a design can carry its duty, in the sentence that the commands and pages open with."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from cadgears.core.findings import Finding
from cadgears.core.results import Analysis, Capacity, Margin
from cadgears.export.pages.words import number

Tone = Literal["good", "info", "warning", "error"]

_CAVEATS = {
    "TOO_FAST": "its bearings turn too fast for grease",
    "MESH_BINDS": "its mesh binds when warm or cold",
    "WEAK_MOTOR": "its motor is too weak",
    "STALL": "a stall of its motor would break it",
}
"""The words for the warnings that no margin covers, by their codes."""


@dataclass(frozen=True)
class Verdict:
    """The sentence on whether a design bears its duty, with its reason and its tone."""

    tone: Tone
    headline: str
    reason: str

    def __str__(self) -> str:
        return f"{self.headline} {self.reason}"


def verdict(analysis: Analysis, torque: float | None, findings: Iterable[Finding]) -> Verdict:
    """Say whether a design bears its duty.

    `torque` is the duty's. Of the `findings`, the warnings about the duty count.
    """
    if analysis.capacity:
        return gearbox_verdict(analysis.capacity, findings)
    share = analysis.worst_share
    warnings = [f for f in findings if f.severity == "warning" and f.field.startswith("duty.")]
    messages = " ".join(finding.message for finding in warnings)
    if not torque or share is None:
        tone: Tone = "warning" if warnings else "info"
        if rated := analysis.figures.get("rated_torque"):
            headline = f"It is rated for {number(rated.value, 3)} N\u00b7m."
            return Verdict(tone, headline, f"{messages} Give duty.torque to judge a load.".strip())
        why = "There is no model of it for this design." if torque else "The duty has no torque."
        return Verdict(tone, "Strength is not judged.", f"{messages} {why}".strip())
    load = f"{number(torque)} N\u00b7m"
    percent = number(math.ceil(100 * share)) if math.isfinite(share) else number(share)
    taken = f"The most loaded part takes {percent} % of what is allowed."
    if share > 1:
        return Verdict("error", f"It does not hold {load}.", messages or taken)
    if warnings:
        return Verdict("warning", f"It holds {load}, but not for long.", messages)
    return Verdict("good", f"It holds {load}.", taken)


def gearbox_verdict(capacity: Capacity, findings: Iterable[Finding]) -> Verdict:
    """Return the verdict on a gearbox: whether it holds, by what margin, and what fails first.

    If its duty gives no load, the verdict says what the gearbox can take.
    """
    codes = {finding.code for finding in findings}
    caveats = [words for code, words in _CAVEATS.items() if code in codes]
    but = f"; but {_listed(caveats)}" if caveats else ""
    duty_cycle = ""
    if capacity.longest_share:
        duty_cycle = (
            f" if it runs at most {_rounded_down(100 * capacity.longest_share, 2)} % of the time"
        )
    if not capacity.margins:
        headline = (
            f"It can take {_steady(capacity.rated, capacity)}{duty_cycle}, "
            f"and {_torque(capacity.momentary)} for a moment:"
        )
        reason = f"{capacity.part} gives first{but}."
        return Verdict("warning" if caveats else "info", headline, reason)
    worst = max(capacity.margins, key=lambda margin: margin.share)
    if worst.share > 1:
        if worst.load != "heat" and "TOO_HOT" in codes:
            caveats.insert(0, "it runs too hot")
        also = f"; also, {_listed(caveats)}" if caveats else ""
        reason = f"{_excess(worst)}, and {_gives_first(worst)}{also}."
        return Verdict("error", f"It does not hold {_load(worst, capacity)}:", reason)
    loads = [_load(margin, capacity) for margin in capacity.margins if margin.load != "heat"]
    duty_cycle = duty_cycle if capacity.margins[0].load == "torque" else ""
    spare = 1 / worst.share - 1 if worst.share else math.inf
    margin = f"{_rounded_down(1 + spare, 2)} times over"
    if spare < 1:
        margin = f"with {int(100 * spare)} % to spare"
    headline = f"It holds {_listed(loads)}, {margin}{duty_cycle}:"
    return Verdict(
        "warning" if caveats else "good", headline, f"{_gives_first(worst, len(loads) > 1)}{but}."
    )


def _listed(items: list[str]) -> str:
    """Return "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _rounded_down(value: float, digits: int) -> str:
    """Return a number rounded down to so many digits, so that no margin is overstated."""
    if not math.isfinite(value):
        return number(value)
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return number(math.floor(value / step + 1e-9) * step)


def _torque(value: float) -> str:
    return f"{number(value)} N\u00b7m"


def _steady(torque: float, capacity: Capacity) -> str:
    return f"{_torque(torque)} at {number(capacity.speed)} rpm for {number(capacity.life)} h"


def _load(margin: Margin, capacity: Capacity) -> str:
    """Return the words for the load that a margin is about."""
    if margin.load == "torque":
        return _steady(margin.value, capacity)
    if margin.load == "peak":
        return f"a peak of {_torque(margin.value)}"
    return "the outside loads" if margin.load == "outside" else "up to the heat of this duty"


def _excess(margin: Margin) -> str:
    """Say by how much a load is over its limit."""
    if margin.load == "heat":
        return f"it reaches {margin.value:.0f} \u00b0C"
    if math.isinf(margin.share):
        return "it has nothing to spare for that"
    if margin.share < 2:
        return f"that is {math.ceil(100 * (margin.share - 1))} % too much"
    return f"that is {_rounded_down(margin.share, 2)} times what it can take"


def _gives_first(margin: Margin, among_others: bool = False) -> str:
    if margin.load == "heat":
        return f"{margin.part} gives first, at {margin.limit:g} \u00b0C"
    if margin.load == "outside":
        return f"{margin.part} gives first" + (", under the outside loads" if among_others else "")
    peak = "a peak of " if margin.load == "peak" else ""
    return f"{margin.part} gives first, at {peak}{_torque(margin.limit)}"
