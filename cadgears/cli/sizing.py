"""The `size` command."""

import dataclasses
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from cadgears.cli.output import CANNOT_WORK, DONE, columns, complain, say, worded
from cadgears.cli.saving import out_file, save, with_checksum
from cadgears.core.findings import DesignError
from cadgears.design.parameters import key_named
from cadgears.design.request import Candidate, Request
from cadgears.designfile import SAVED_HEADER, dumps
from cadgears.export.report import as_json
from cadgears.sizing import cautions, search, sizable

_UNITS = {
    "outer_diameter": "mm",
    "length": "mm",
    "mass": "g",
    "efficiency": "",
    "life": "h",
    "rated_torque": "N m",
    "momentary_torque": "N m",
    "limiting_part": "",
    "duty_cycle": "",
}


def size(args: Namespace) -> int:
    """Run the command `size`.

    Without --out, what is printed is itself a design file, with the table as its comment.
    """
    flags = {key_named(Request, flag): value for flag, value in args.flags.items()}
    family, request = sizable(args.family), Request(**flags)
    out = None if args.out is None else out_file(args.out)
    try:
        found = search(family, request)
    except DesignError as error:
        if args.json:
            limits = [finding.model_dump() for finding in error.findings]
            print(as_json({"candidates": [], "findings": limits}), end="")
        complain(args.family, error)
        return CANNOT_WORK
    table = _table(found)
    text = "".join(f"# {line}".rstrip() + "\n" for line in table)
    text = with_checksum(text + dumps(found[0].design).removeprefix(SAVED_HEADER))
    findings = found[0].design.check()
    if out:
        save(out, text)
    if args.json:
        result = {"candidates": list(map(_row, found))}
        print(as_json(result | {"findings": [f.model_dump() for f in findings]}), end="")
    else:
        print("\n".join(table) + "\n" if out else text, end="")
    for caution in cautions(request, found[0]):
        say(caution)
    for finding in findings:
        say(f"{out or args.family}: {worded(finding)}")
    if out:
        say(f"The best is in {out}")
    return DONE


def _row(candidate: Candidate) -> dict[str, Any]:
    """Return a candidate as `--json` prints it."""
    design = candidate.design
    row = {field.name: getattr(candidate, field.name) for field in dataclasses.fields(candidate)}
    keys = design.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    return row | {"design": {"family": design.family, **keys}, "ratio": design.ratio}


def _table(found: Sequence[Candidate]) -> list[str]:
    """Return a table's lines, with a column for each drive: its figures, then its keys."""
    rows: list[list[Any]] = [["", "", *(", ".join(c.merits) for c in found)]]
    rows.append(["ratio", "", *(c.design.ratio for c in found)])
    rows += [[key, unit, *(getattr(c, key) for c in found)] for key, unit in _UNITS.items()]
    designs = [c.design.model_dump(exclude_unset=True, exclude={"duty"}) for c in found]
    for key in type(found[0].design).model_fields:
        # A table was the user's own request, and is in the file below.
        if any(key in design and not isinstance(design[key], dict) for design in designs):
            rows.append([key, "", *(getattr(c.design, key) for c in found)])
    for group in dict.fromkeys(
        group for design in designs for group in design.get("materials", ())
    ):
        rows.append(
            [f"materials.{group}", "", *(d.get("materials", {}).get(group) for d in designs)]
        )
    return columns(rows, left=(0, 1))
