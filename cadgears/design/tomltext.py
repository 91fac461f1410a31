"""Reads TOML as people and their editors save it, and says on which line it is wrong."""

import re
import reprlib
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from cadgears.core.findings import DesignError, refusal
from cadgears.core.text import plain_text

LARGEST_FILE = 64 * 1024
"""Bytes. A design file with every comment has about a tenth of this."""
_DEEPEST = 8
"""The deepest nesting of tables that is read. No design needs as much."""

_COMMON_MISTAKES = (
    (r"=\s*\(?[+-]?[\d.]+(,\s+[+-]?[\d.]+)+", "Put a list in square brackets: [0, 90, 180]."),
    (r"=\s*[+-]?[\d.]*\d,\d", "Write decimals with a point, and no thousands separator."),
    (r"[\u2018\u2019\u201c-\u201e]", 'Use straight quotes: ".'),
    (r"=\s*[+-]?(\.\d|\d+\.\s*$)", "Put a digit on both sides of the point: 0.5, 8.0."),
    (r"=\s*[+-]?0\d", "Leave out the leading zero."),
    (r"=\s*$", "Give the key a value, or remove the line."),
    (r"[,;]\s*$", "End the line after the value."),
    (r"=\s*[\d.]+\s*(/|\d+/|[^\W\d]|\")", 'Put a length with its unit in quotes: "3/8 in".'),
    (r"=\s*(True|False)\b", "Write true and false in lower case."),
    (r"=\s*[^\W\d]", 'Put a word in quotes: "fdm".'),
)
"""A pattern for each common mistake in a line, and its fix. The first that matches is shown."""
_SEARCHED_CHARACTERS = 200
"""Only the start of a line is searched for a mistake, which bounds the time on a very long one."""
_QUOTED_CHARACTERS = 70
"""The most of a line that a message quotes."""


def plain_key(key: str) -> str:
    """Return the one spelling of a key that may be typed in any case, and with hyphens."""
    return re.sub(r"[- ]", "_", key.strip().lower())


def read_text(path: Path) -> str:
    """Return the text of the design file at `path`."""
    with path.open("rb") as file:
        return decoded(file.read(LARGEST_FILE + 1))


def decoded(data: bytes) -> str:
    """Return the text of a design file, however it was saved."""
    if len(data) > LARGEST_FILE:
        message = f"The file is larger than {LARGEST_FILE // 1024} kB, the limit for a design."
        raise _unreadable(message, "Name a design file, such as `cadgears new` writes.")
    if (text := plain_text(data)) is None:
        raise _unreadable("This is not a text file.", "Save the design as plain text, in UTF-8.")
    return text


def parse(text: str) -> dict[str, Any]:
    """Return the values in TOML text, with each key in its `plain_key` spelling."""
    try:
        return _with_plain_keys(tomllib.loads(text), text, ())
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text) from None
    except DesignError:
        raise
    except (RecursionError, ValueError):
        raise _unreadable("A value is too long or too deeply nested.", "Shorten it.") from None


def typed_value(text: str) -> Any:
    """Return the value of a key that was typed as text.

    The model reads numbers and words from text; a list is written as in a design file.
    """
    if text.startswith("["):
        with suppress(DesignError):
            return parse(f"value = {text}")["value"]
    return text


def lines_of(text: str, name: str) -> list[int]:
    """Return the lines that set a key such as "pins" or "duty.torque"."""

    def dotted(key: str) -> str:
        return ".".join(plain_key(word.strip(" \t\"'")) for word in key.split("."))

    found, table = [], ""
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*\[+([^\[\]#]+)\]", line):
            key = dotted(header[1])
            table = key + "."
        elif pair := re.match(r"([^=#]+)=(\s*\{)?", line):
            key = table + dotted(pair[1])
            if pair[2] and name.startswith(key + "."):
                key = name
        else:
            continue
        if key == name:
            found.append(number)
    return found


def _with_plain_keys(table: dict[str, Any], text: str, groups: tuple[str, ...]) -> dict[str, Any]:
    """Return the table with each key in its `plain_key` spelling, and refuse one given twice.

    `groups` are the keys of the tables that hold it.
    """
    if len(groups) > _DEEPEST:
        raise RecursionError
    values: dict[str, Any] = {}
    for typed, value in table.items():
        key = plain_key(typed)
        if key in values:
            name = ".".join([*groups, key])
            lines = " and ".join(map(str, lines_of(text, name)))
            message = f"This key is given twice, in two spellings (lines {lines})."
            raise refusal("TWO_SPELLINGS", name, value, message, "Remove one of them.")
        values[key] = (
            _with_plain_keys(value, text, (*groups, key)) if isinstance(value, dict) else value
        )
    return values


def _syntax_error(complaint: str, text: str) -> DesignError:
    """Turn tomllib's complaint into an error that quotes the line and suggests a fix."""
    cause, _, place = complaint.rpartition(" (at ")
    lines = text.rstrip().split("\n")
    at = re.match(r"line (\d+)", place)
    number = min(int(at[1]), len(lines)) if at else len(lines)
    line = lines[number - 1].partition("#")[0].strip()
    if cause.startswith(("Cannot overwrite", "Cannot declare")):
        cause, fix = "this key is given twice", "Remove one of them."
    else:
        fixes = (
            fix
            for mistake, fix in _COMMON_MISTAKES
            if re.search(mistake, line[:_SEARCHED_CHARACTERS])
        )
        fix = next(fixes, "Write each line as key = value, and start a comment with #.")
    shorten = reprlib.Repr()
    shorten.maxstring = _QUOTED_CHARACTERS
    message = f"Line {number}, {shorten.repr(line)}, is not TOML: {cause[:1].lower()}{cause[1:]}."
    return _unreadable(message, fix)


def _unreadable(message: str, fix: str) -> DesignError:
    return refusal("BAD_FILE", "", None, message, fix)
