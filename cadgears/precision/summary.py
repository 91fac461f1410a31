"""The results of a precision study, as values, tables, plots and notes."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

from cadgears.core.budget import Budget
from cadgears.core.precision import Precision
from cadgears.core.results import Plot, Table
from cadgears.precision.behaviour import UNITS, MadeDrive
from cadgears.precision.budget import budget_of
from cadgears.precision.plots import plots
from cadgears.precision.scatter import PERCENTILES, RANKED, SEED, Scatter

_ALARMING = 0.02
"""If more than this share of the drives jam, the result is shown as a warning."""
_GAPS = ("least_gap", "room", "output_room")
_GAP_DECIMALS = 7
"""The decimals of a mm to which gaps are reported; they are solved no more closely."""
_OF_THE_HOLES = ("output_pin_diameter", "output_position")
"""The tolerances that only a drive with output holes has."""


def summary(built: MadeDrive, scatter: Scatter, as_drawn: bool) -> Precision:
    """Put one drive and the scatter of many into figures, tables and a verdict.

    `as_drawn` says that the one `built` drive has no errors.
    """
    budget = budget_of(scatter.drive)
    name = "as drawn" if as_drawn else "as built"
    values = {
        "as_built": _as_built(built),
        "scatter": _scatter(scatter),
        "limits": _limits(scatter, asdict(budget.limits)),
        "tolerances": _limits(scatter, asdict(budget.tolerances)),
        "never_jams": budget.never_jams,
        "torque": scatter.rig.duty.torque,
        "rated_torque": scatter.rig.rated.torque,
        "units": UNITS
        | dict.fromkeys((*_GAPS, "limits", "tolerances"), "mm")
        | dict.fromkeys(("torque", "rated_torque"), "N\u00b7m"),
        "notes": list(_notes(scatter, budget)),
    }
    return Precision(
        values,
        verdict=" ".join(_verdict(built, scatter, as_drawn)),
        alarming=_jams(built) or max(scatter.shares.values()) > _ALARMING,
        tables=dict(_tables(values, name)),
        plots=partial(_plots, built, scatter, name),
    )


def _plots(built: MadeDrive, scatter: Scatter, name: str) -> list[Plot]:
    single = {name: built.behaviour, "a typical drive": scatter.typical()}
    return list(plots({label: one for label, one in single.items() if one}, scatter))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _jams(built: MadeDrive) -> bool:
    return min(built.room, built.output_room or 0.0) < 0


def _as_built(built: MadeDrive) -> dict[str, Any]:
    """Return the figures of the one drive, as plain values. Those that a jam voids are None."""
    found: dict[str, Any] = {
        "jams": built.room < 0,
        "output_pins_jam": (built.output_room or 0.0) < 0,
    }
    for key in _GAPS:
        found[key] = None if (gap := getattr(built, key)) is None else round(gap, _GAP_DECIMALS)
    figures = built.behaviour.figures if built.behaviour else {}
    found |= {key: _known(figures[key][0]) if figures else None for key in UNITS}
    found["loop"] = []
    if built.behaviour and not _jams(built):
        points = zip(*built.behaviour.loop.outline(), strict=True)
        found["loop"] = [{"torque": float(t), "twist": math.degrees(turn)} for t, turn in points]
    return found


def _scatter(scatter: Scatter) -> dict[str, Any]:
    def known(figures: Mapping[str, float]) -> dict[str, float | None]:
        return {key: _known(value) for key, value in figures.items()}

    return {
        "drives": scatter.drives,
        "seed": SEED,
        **scatter.shares,
        "jam_share_interval": list(scatter.jam_interval),
        **{key: known(spread) for key, spread in scatter.spread.items()},
        "ranking": [{"error": gain.error, **known(gain.figures)} for gain in scatter.ranking],
    }


def _limits(scatter: Scatter, limits: dict[str, float]) -> dict[str, float]:
    return {k: v for k, v in limits.items() if scatter.drive.holes or k not in _OF_THE_HOLES}


def _tables(values: Mapping[str, Any], name: str) -> Iterator[tuple[str, Table]]:
    """Yield the tables of the result by their keys. `name` heads the one drive's column."""
    built, scatter = values["as_built"], values["scatter"]
    shown = PERCENTILES if scatter["drives"] > 1 else {}
    rows = [[key, unit, built[key], *map(scatter[key].get, shown)] for key, unit in UNITS.items()]
    rows += [
        [key, "mm", built[key], *[None] * len(shown)] for key in _GAPS if built[key] is not None
    ]
    heads = dict.fromkeys(["figure", "unit", name.replace(" ", "_"), *shown], "")
    yield "figures", Table("One drive, and the spread of those that run", heads, rows)
    if ranking := scatter["ranking"]:
        heads = {"error": ""} | dict.fromkeys(RANKED, "arc seconds") | {"jam_share": ""}
        rows = [
            [row["error"], *(_in_seconds(row[key], UNITS[key]) for key in RANKED), row["jam_share"]]
            for row in ranking
        ]
        title = "What removing each error takes off the 95th percentiles"
        yield "ranking", Table(title, heads, rows)
    if shown:
        rows = [[key, usual, values["limits"][key]] for key, usual in values["tolerances"].items()]
        heads = {"size": "", "tolerance": "mm", "limit": "mm"}
        yield "limits", Table("The tolerances, and the limits for the drawings", heads, rows)


def _in_seconds(angle: float | None, unit: str) -> float | None:
    return None if angle is None else round(angle * (3600 if unit == "degrees" else 1), 1) + 0.0


def _verdict(built: MadeDrive, scatter: Scatter, as_drawn: bool) -> Iterator[str]:
    """Yield the sentences that say whether the one drive jams, and how many of the others do."""
    if built.room < 0:
        yield f"With these errors the mesh jams, by {-built.room:.2g} mm."
    if (built.output_room or 0.0) < 0:
        yield f"With these errors the output pins jam, by {-(built.output_room or 0.0):.2g} mm."
    if not (as_drawn or _jams(built)):
        yield "With these errors the drive turns."
    if scatter.drives == 1:
        yield "The process has no tolerances, so there is no scatter."
        return
    low, high = scatter.jam_interval
    shares = scatter.shares
    jammed = f"{shares['jam_share']:.1%} jam" if shares["jam_share"] else "none jams"
    likely = f"{low:.1%} to {high:.1%}" if low else f"under {high:.1%}"
    drawn = f"Of {scatter.drives} drives made to the tolerances"
    yield f"{drawn}, {jammed} in the mesh (the true share: {likely})."
    if shares["output_jam_share"]:
        yield f"In {shares['output_jam_share']:.1%} the output pins jam."


def _notes(scatter: Scatter, budget: Budget) -> Iterator[str]:
    rig = scatter.rig
    if scatter.drives > 1 and budget.never_jams:
        yield "Parts within the limits never jam."
    elif scatter.drives > 1:
        yield "Parts that are all at the worst ends of their tolerances would jam."
    if oversize := budget.pin_oversize:
        yield (
            f"The scatter counts that m6 dowels are {oversize:g} mm oversize on average; the one "
            "drive has only the errors that were given."
        )
    yield _backlash_note(rig.input_play)
    yield (
        f"Loaded error and stress are at {rig.duty.torque:g} N m, and the loop runs to the rated "
        f"{rig.rated.torque:g} N m. The stress is an upper bound, since discs float on their "
        "bearings and pins in their sockets. No figure has been compared with a measured drive."
    )


def _backlash_note(input_play: float) -> str:
    """Return the note on how this backlash differs from the design's figure `backlash`.

    `input_play` is in radians.
    """
    note = (
        "Backlash here counts the mesh, the rollers and the output pins. The backlash among the "
        "design's figures is an upper bound on that"
    )
    if input_play <= 0:
        return f"{note}."
    return (
        f"{note}, plus {math.degrees(input_play):.2g} degrees from loose fits, such as a cam's on "
        "its shaft."
    )
