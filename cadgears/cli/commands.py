"""The commands `new` and `check`."""

import math
from argparse import Namespace

from cadgears.cli.output import BAD_USAGE, CANNOT_WORK, DONE, opening, printable, summary_of, worded
from cadgears.cli.sources import read_or_complain
from cadgears.core.findings import errors
from cadgears.designfile import family_named, template
from cadgears.export.report import as_json


def new(args: Namespace) -> int:
    """Print a commented design file for a family."""
    print(template(family_named(args.family)), end="")
    return DONE


def check(args: Namespace) -> int:
    """Print a design's figures and findings."""
    if (design := read_or_complain(args.design, args.flags)) is None:
        return BAD_USAGE
    findings = design.check()
    if args.json:
        print(as_json(summary_of(design)), end="")
    else:
        figures = {"ratio": design.ratio, **design.figures()}
        rows = {"family": design.family}
        rows |= {key: f"{value:.6g}" for key, value in figures.items() if math.isfinite(value)}
        width = max(map(len, rows))
        table = [f"{key:{width}}  {text}" for key, text in rows.items()]
        print(*opening(design, findings), *table, "", sep="\n")
        print(*[printable(worded(finding)) for finding in findings] or ["No findings."], sep="\n")
    return CANNOT_WORK if errors(findings) else DONE
