"""Design files: TOML whose keys are the arguments of a family's constructor."""

import difflib
import reprlib
import textwrap
from collections.abc import Mapping
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Any

from cadgears.core.findings import DesignError, Finding, refusal
from cadgears.design.base import Design
from cadgears.design.filetext import FORMAT, check_format, dumps
from cadgears.design.parameters import Parameter, blurb, key_named, parameters
from cadgears.design.tables import takes_a_name
from cadgears.design.tomltext import lines_of, parse, read_text
from cadgears.export.product import SAVED_HEADER
from cadgears.families import FAMILIES

__all__ = ["SAVED_HEADER", "dumps", "family_named", "load", "loads", "template"]

_TEMPLATE_PROCESS = "fdm"
"""The process in a template whose example names none, so that its parts have allowances."""
_NOTE_COLUMN = 30
"""The column at which the comment beside a key starts."""
_NOTE_WIDTH = 68
"""The characters of such a comment on one line, which is then at most 100 wide."""


def load(path: str | PathLike[str]) -> Design:
    """Return the design in a design file.

    Raises `DesignError`, with the line, for what the file holds, and `OSError` if it cannot be
    opened.
    """
    return loads(read_text(Path(path)))


def loads(text: str, overrides: Mapping[str, Any] | None = None) -> Design:
    """Return the design in `text`. `overrides` replace its values before any is validated."""
    values = parse(text)
    overridden: dict[str, str] = {}
    try:
        check_format(values.pop("format", FORMAT))
        family = family_named(values.pop("family", None))
        for key in family._displaced_by(overrides or {}):
            values.pop(key, None)
        for name, value in (overrides or {}).items():
            field = key_named(family, name)
            if overridden.setdefault(field, name) != name:
                message = f"This is given twice, as {overridden[field]} and as {name}."
                raise refusal("TWO_SPELLINGS", field, value, message, "Remove one of them.")
            values[field] = value
        return family(**values)
    except DesignError as error:
        raise DesignError(
            finding if finding.field in overridden else _with_line_number(finding, text)
            for finding in error.findings
        ) from None


def family_named(name: Any) -> type[Design]:
    """Return the registry's class for a family's name, in any letter case."""
    choices = f"The families are {', '.join(FAMILIES)}."
    if name is None:
        fix = f'Add family = "..." above the first [table]. {choices}'
        raise refusal("MISSING_KEY", "family", None, "This key is required.", fix)
    word = str(name).strip().lower()
    if word not in FAMILIES:
        near = difflib.get_close_matches(word, FAMILIES, 1)
        fix = f"Did you mean {near[0]}? {choices}" if near else choices
        message = f"There is no family {reprlib.repr(name)}."
        raise refusal("UNKNOWN_FAMILY", "family", name, message, fix)
    return FAMILIES[word]


def template(family: type[Design]) -> str:
    """Return a design that works, with every other key commented out beside its meaning."""
    example = dict(family._example)
    if example.get("process", "exact") == "exact":
        example["process"] = _TEMPLATE_PROCESS
    lines = [
        f"# {blurb(family) or family.family}",
        '# Lengths are in mm, or carry their unit: "3/8 in".',
        "# To set a key that is commented out, remove its # and give it a value.",
        f"format = {FORMAT}",
        f'family = "{family.family}"',
    ]
    # Where a name may stand for a table, a heading would clash with it, so its keys have dots.
    dotted = {p.group for p in parameters(family) if takes_a_name(family, p.group)}
    keys = sorted(parameters(family), key=lambda p: bool(p.group) and p.group not in dotted)
    for heading, members in groupby(keys, lambda p: _heading(p, p.group in dotted)):
        lines += ["", heading] if heading else [""]
        for p in members:
            given = example.get(p.group, {}) if p.group else example
            value = given.get(p.key) if isinstance(given, dict) else None
            name = p.name if p.group in dotted else p.key
            lines += _entry(name, p, None if isinstance(value, dict) else value)
    # Plain ASCII survives whatever encoding a shell gives to redirected output.
    return "\n".join(lines).replace("\u00b7", " ").replace("\u00b0", "deg ") + "\n"


def _heading(parameter: Parameter, dotted: bool) -> str:
    if dotted:
        return f"# Any {parameter.group}: these stand in for the key {parameter.group} above."
    if parameter.group:
        return f"[{parameter.group}]"
    if parameter.stand_in:
        return "# Another form of the same design: these stand in for keys above."
    return "# How it is made." if parameter.key in Design.model_fields else ""


def _entry(name: str, parameter: Parameter, value: Any) -> list[str]:
    """Return a key's lines in a template. Without a `value`, the key is commented out."""
    import tomlkit

    shown = parameter.default if value is None else value
    text = "" if shown is None else tomlkit.item(shown).as_string()
    setting = f"{'# ' if value is None else ''}{name} = {text}"
    notes = textwrap.wrap(parameter.meaning, _NOTE_WIDTH) or [""]
    starts = [setting, *[""] * (len(notes) - 1)]
    return [f"{s:{_NOTE_COLUMN - 1}} # {note}" for s, note in zip(starts, notes, strict=True)]


def _with_line_number(finding: Finding, text: str) -> Finding:
    if not (lines := lines_of(text, finding.field)):
        return finding
    message = f"{finding.message.removesuffix('.')} (line {lines[0]})."
    return finding.model_copy(update={"message": message})
