"""What DESIGN means on the command line, and the folder that each one builds into."""

import difflib
import errno
import glob
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cadgears.cli.output import complain
from cadgears.core.findings import DesignError, refusal
from cadgears.design.base import Design
from cadgears.design.tomltext import read_text
from cadgears.designfile import loads
from cadgears.families import FAMILIES

LIKENESS = 0.75
"""The least similarity, by difflib's ratio, at which a word counts as a misspelt name."""


def design_from(source: str, flags: Mapping[str, Any]) -> Design:
    """Return the design in a file, or of a family. A family's name wins over a file's."""
    if source.lower() in FAMILIES:
        return loads(f'family = "{source}"', flags)
    if os.path.isdir(source):
        raise IsADirectoryError(errno.EISDIR, "This is a folder; name the design files in it.")
    if not os.path.exists(source):
        near = difflib.get_close_matches(source.lower(), FAMILIES, n=1, cutoff=LIKENESS)
        near = [f"{source}.toml"] if os.path.isfile(f"{source}.toml") else near
        hint = f"Did you mean {near[0]}?" if near else f"The families are {', '.join(FAMILIES)}."
        raise FileNotFoundError(errno.ENOENT, f"There is no such file or family. {hint}")
    return loads(read_text(Path(source)), flags)


def name_of(source: str) -> str:
    """Return the name of a design file without its ending. A family with flags has no name."""
    return "" if source.lower() in FAMILIES else Path(source).stem


def read_or_complain(source: str, flags: Mapping[str, Any]) -> Design | None:
    """Return the design, or else print why it cannot be read and return None."""
    try:
        return design_from(source, flags)
    except (DesignError, OSError) as error:
        complain(source, error)
        return None


def expanded(sources: Sequence[str]) -> list[str]:
    """Expand wildcards, which the shells of Windows leave alone, and drop repeats."""
    distinct: dict[str, str] = {}
    for source in sources:
        matches = [] if os.path.exists(source) else sorted(glob.glob(source))
        for match in matches or [source]:
            distinct.setdefault(os.path.normcase(os.path.abspath(match)), match)
    return list(distinct.values())


def folders(sources: Sequence[str], out: str | None) -> list[Path]:
    """Return a different folder for each design, even where letter case does not count."""
    if out is not None and len(sources) == 1:
        return [path_from("--out", out)]
    paths = [Path(os.path.abspath(source)) for source in sources]
    stems = [path.stem.strip(". ") or "design" for path in paths]
    uses = Counter(stem.casefold() for stem in stems)
    taken = {stem for stem in uses if uses[stem] == 1}
    names = []
    for path, stem in zip(paths, stems, strict=True):
        name = stem
        if uses[stem.casefold()] > 1:
            name = first = f"{path.parent.name}-{stem}".lstrip("-")
            number = 1
            while name.casefold() in taken:
                number += 1
                name = f"{first}-{number}"
            taken.add(name.casefold())
        names.append(name)
    return [path_from("--out", "exports" if out is None else out) / name for name in names]


def path_from(flag: str, text: str) -> Path:
    """Return the path that a flag names, with a leading ~ spelt out."""
    try:
        return Path(text).expanduser()
    except RuntimeError:
        message = f"{Path(text).parts[0]} is no user's home folder."
        fix = f"Give the whole path, or ./{text} for a name that starts with ~."
        raise refusal("BAD_VALUE", flag, text, message, fix) from None
