"""A design as the text of its file. `designfile` reads such files, of whatever family."""

import reprlib
from pathlib import Path
from typing import Any

from cadgears.core.findings import DesignError, refusal
from cadgears.design.keys import CommonKeys
from cadgears.design.parameters import parameters
from cadgears.design.tomltext import parse, read_text
from cadgears.export.product import SAVED_HEADER, Setting

FORMAT = 1
"""The version of the design files that this release writes, and the newest that it reads."""


def dumps(design: CommonKeys) -> str:
    """Return a design file that loads back equal to `design`."""
    import tomlkit

    given = design.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    keys = dict.fromkeys(p.group or p.key for p in parameters(type(design)))
    values = {key: given[key] for key in keys if key in given}
    return f"{SAVED_HEADER}\n" + tomlkit.dumps({"format": FORMAT, "family": design.family} | values)


def is_source(design: CommonKeys, path: Path) -> bool:
    """Whether the file at `path` loads as this design."""
    try:
        values = parse(read_text(path))
        check_format(values.pop("format", FORMAT))
        family = str(values.pop("family", "")).strip().lower()
        return family == design.family and type(design)(**values) == design
    except DesignError:
        return False


def own_settings(design: CommonKeys) -> list[Setting]:
    """Return the keys of the design's own family that are not at their defaults."""
    given = design.model_dump(exclude_none=True)
    for table in [key for key, value in given.items() if isinstance(value, dict)]:
        given |= {f"{table}.{key}": value for key, value in given.pop(table).items()}
    own = (p for p in parameters(type(design)) if (p.group or p.key) not in CommonKeys.model_fields)
    return [
        Setting(p.name, given[p.name], p.unit)
        for p in own
        if p.name in given and (p.required or given[p.name] != p.default)
    ]


def check_format(value: Any) -> None:
    """Raise `DesignError` unless this value of the key `format` is one that can be read."""
    if str(value).strip() in (str(FORMAT), f"{FORMAT}.0"):
        return
    if type(value) is int and value > FORMAT:
        message = f"The file has format {value}, and this cadgears reads up to format {FORMAT}."
        raise refusal("NEWER_FORMAT", "format", value, message, "Upgrade cadgears.")
    message = f"{reprlib.repr(value)} is not a format of design files."
    raise refusal("BAD_VALUE", "format", value, message, f"Set format to {FORMAT}.")
