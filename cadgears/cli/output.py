"""Results go to standard output, messages to standard error, and all of it is plain text."""

import math
import re
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from cadgears.core.findings import DesignError, Finding
from cadgears.design.base import Design
from cadgears.design.derived import verdict_of
from cadgears.export.report import summary

# The exit statuses.
DONE = 0
CANNOT_WORK = 1
BAD_USAGE = 2
INTERRUPTED = 130
"""What a shell reports after Ctrl-C: 128 and the number of SIGINT."""

LINE_WIDTH = 100
"""The characters at which paragraphs are wrapped."""
_ASCII_SIGNS = str.maketrans(
    {
        "\N{MIDDLE DOT}": " ",
        "\N{DEGREE SIGN}": "degrees ",
        "\N{MINUS SIGN}": "-",
        "\N{SUPERSCRIPT MINUS}": "-",
        "\N{INFINITY}": "inf",
    }
)


def printable(text: str) -> str:
    """Spell out the control characters that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda match: ascii(match[0])[1:-1], text)


def say(message: str) -> None:
    """Print a message to standard error."""
    print(printable(message), file=sys.stderr, flush=True)


def worded(finding: Finding) -> str:
    """Return a finding as one line, with its severity and code."""
    return f"{finding.severity}: {finding} [{finding.code}]"


def columns(rows: Sequence[Sequence[Any]], left: Collection[int] = (0,)) -> list[str]:
    """Return a table's lines in plain ASCII; columns are flush right but for those in `left`."""
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    forms = [f"{'<' if k in left else '>'}{width}" for k, width in enumerate(widths)]
    return ["  ".join(map(format, row, forms)).rstrip() for row in cells]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        if 1e4 <= abs(value) < 1e7:  # shorter in full than with an exponent
            return f"{value:.0f}"
        return "-" if math.isnan(value) else f"{value:.4g}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "-" if value is None else plain(str(value))


def plain(text: str) -> str:
    """Return words, units and numbers as they are typed on any keyboard."""
    text = re.sub("\u00d710([^\\x00-\\x7f]+)", r"e\1", text.replace("\u202f", ""))
    return unicodedata.normalize("NFKC", text.translate(_ASCII_SIGNS))


def opening(design: Design, findings: Sequence[Finding]) -> list[str]:
    """Return the verdict on a gearbox that works, as a paragraph; other designs have none."""
    judged = verdict_of(design, findings)
    return [textwrap.fill(plain(str(judged)), LINE_WIDTH), ""] if judged else []


def complain(subject: str, error: DesignError | OSError) -> None:
    """Print an error to standard error, each line led by the file or command that it is about."""
    if isinstance(error, DesignError):
        for finding in error.findings:
            say(f"{subject}: {worded(finding)}")
        return
    path = error.filename2 or error.filename
    place = f"{path}: " if path and str(path) != subject else ""
    say(f"{subject}: error: {place}{error.strerror or error}")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Show each stage: beside a spinner on a terminal, and otherwise on a line of its own."""
    if not sys.stderr.isatty():
        yield say
        return
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner, shown = Spinner("line"), sys.stdout.isatty()
    with Live(spinner, console=Console(stderr=True), transient=True, redirect_stdout=shown):
        yield lambda stage: spinner.update(text=Text(printable(stage)))


def summary_of(design: Design) -> dict[str, Any]:
    """Return what `--json` prints of any design."""
    return summary(design.family, design.ratio, design.figures(), design.check())
