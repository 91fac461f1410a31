"""The `analyse` command."""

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
    opening,
    summary_of,
    worded,
)
from cadgears.cli.results import draw, plots_folder, table_lines
from cadgears.cli.sources import read_or_complain
from cadgears.core.findings import DesignError, errors
from cadgears.core.results import Analysis
from cadgears.design.base import Design
from cadgears.design.derived import analysis_of
from cadgears.export.report import as_json


def analyse(args: Namespace) -> int:
    """Print a design's loads, stresses, efficiency and life, and draw its plots if asked."""
    plots = plots_folder(args.plots)
    if (design := read_or_complain(args.design, args.flags)) is None:
        return BAD_USAGE
    findings = design.check()
    analysis = None if errors(findings) else analysis_of(design)
    if args.json:
        print(as_json(summary_of(design) | {"analysis": analysis and analysis.as_dict()}), end="")
    elif analysis is None:
        complain(args.design, DesignError(findings))
    else:
        print(
            *opening(design, findings), *_text(design, analysis), *map(worded, findings), sep="\n"
        )
    if analysis is None:
        return CANNOT_WORK
    if plots:
        draw(design._plots, plots)
    return DONE


def _text(design: Design, analysis: Analysis) -> list[str]:
    rows: list[list[Any]] = [["family", design.family, "", ""], ["ratio", design.ratio, "", ""]]
    rows += [[key, f.value, f.unit, f.model] for key, f in analysis.figures.items()]
    lines = [*columns(rows, left=(0, 2, 3)), ""]
    for table in analysis.tables.values():
        lines += table_lines(table)
    notes = analysis.notes if analysis != Analysis() else ["This family has no load model."]
    return lines + [textwrap.fill(note, LINE_WIDTH, subsequent_indent="  ") for note in notes]
