"""The commands `precision` and `tune`."""

import textwrap
from argparse import Namespace
from typing import Any

from cadgears.cli.output import (
    BAD_USAGE,
    CANNOT_WORK,
    DONE,
    LINE_WIDTH,
    columns,
    complain,
    say,
    summary_of,
)
from cadgears.cli.results import draw, plots_folder, table_lines
from cadgears.cli.saving import out_file, save
from cadgears.cli.sources import read_or_complain
from cadgears.core.findings import DesignError, errors, refusal
from cadgears.core.precision import DRIVES
from cadgears.design.base import Design
from cadgears.design.tomltext import plain_key, typed_value
from cadgears.designfile import SAVED_HEADER, dumps
from cadgears.export.report import as_json

_COMPARED = ("mesh_backlash", "transmission_error", "peak_contact_stress")


def precision(args: Namespace) -> int:
    """Print what manufacturing errors do to a drive."""
    plots = plots_folder(args.plots)
    made = _errors(args.error or [])
    if (design := read_or_complain(args.design, args.flags)) is None:
        return BAD_USAGE
    if _cannot_work(design, args, "precision"):
        return CANNOT_WORK
    found = design._precision(made or None, DRIVES)
    if args.json:
        print(as_json(summary_of(design) | {"precision": found.values}), end="")
    else:
        print(textwrap.fill(found.verdict, LINE_WIDTH), "", sep="\n")
        for table in found.tables.values():
            print(*table_lines(table), sep="\n")
        for note in found.values["notes"]:
            print(textwrap.fill(note, LINE_WIDTH, subsequent_indent="  "))
    if plots:
        draw(found.plots, plots)
    return DONE


def tune(args: Namespace) -> int:
    """Find the flank with the least backlash or stress, and print or save that design."""
    out = None if args.out is None else out_file(args.out)
    if (design := read_or_complain(args.design, args.flags)) is None:
        return BAD_USAGE
    if _cannot_work(design, args, "design"):
        return CANNOT_WORK
    tuned = design.tuned(args.goal.strip().lower(), jam_risk=args.jam_risk)
    text = dumps(tuned).removeprefix(SAVED_HEADER).lstrip()
    if out:
        save(out, text)
    scatters = {"before": design, "after": tuned}
    compared = {name: each.precision()["scatter"] for name, each in scatters.items()}
    if args.json:
        print(as_json(summary_of(tuned) | {"design": text, **compared}), end="")
    elif out:
        print(*_comparison(tuned, compared), sep="\n")
        say(f"The tuned design is in {out}.")
    else:
        print(
            *(f"# {line}".rstrip() for line in _comparison(tuned, compared)), text, sep="\n", end=""
        )
    return DONE


def _cannot_work(design: Design, args: Namespace, result: str) -> bool:
    """Whether the design cannot work. If so, print why; in JSON the key `result` is null."""
    if design._works():
        return False
    if args.json:
        print(as_json(summary_of(design) | {result: None}), end="")
    else:
        complain(args.design, DesignError(errors(design.check())))
    return True


def _errors(words: list[str]) -> dict[str, Any]:
    """Return the manufacturing errors that the flags `--error NAME=VALUE` give."""
    found: dict[str, Any] = {}
    for word in words:
        name, equals, value = word.partition("=")
        if not equals or (key := plain_key(name.strip())) in found:
            message = "This error is given twice." if equals else "This is not NAME=VALUE."
            raise refusal("BAD_VALUE", "--error", word, message, "Try --error stock=0.005.")
        found[key] = typed_value(value)
    return found


def _comparison(tuned: Design, scatters: dict[str, Any]) -> list[str]:
    """Return a table of the scatter before and after tuning."""
    units = tuned.precision()["units"]
    rows: list[list[Any]] = [["", *scatters, ""]]
    for key in ("jam_share", "output_jam_share"):
        rows.append([key, *(scatter[key] for scatter in scatters.values()), ""])
    for key in _COMPARED:
        rows.append([key, *(each[key]["p95"] for each in scatters.values()), f"{units[key]}, p95"])
    return [f"The clearance is now {tuned.clearance:g} mm.", *columns(rows, left=(0, 3))]
