"""The `identify` command."""

import textwrap
from argparse import Namespace
from pathlib import Path

from cadgears.cli.output import BAD_USAGE, CANNOT_WORK, DONE, LINE_WIDTH, complain, say
from cadgears.cli.sources import path_from
from cadgears.core.findings import DesignError
from cadgears.designfile import SAVED_HEADER, dumps, loads
from cadgears.export.report import as_json
from cadgears.families.disc.outline_fit import OutlineFit
from cadgears.spares import identify as identified

_OWN_FLAGS = ("pin_diameter", "pin_circle_diameter", "thickness", "profile", "units")
"""The flags that are arguments of `identify`. Any other is a key of the design."""
_NO_DISC = ("NOT_A_CYCLOID", "DOES_NOT_FIT")
"""The codes which mean that the file was read, but does not hold the disc. Their status is 1."""


def identify(args: Namespace) -> int:
    """Print a design file, with the fit as its comment. Other flags go on to the design."""
    plot = None if args.plot is None else path_from("--plot", args.plot)
    try:
        disc = identified(Path(args.file), **{key: getattr(args, key) for key in _OWN_FLAGS})
        design = loads(dumps(disc), args.flags)
    except (DesignError, OSError) as error:
        complain(args.file, error)
        no_disc = isinstance(error, DesignError) and error.findings[0].code in _NO_DISC
        return CANNOT_WORK if no_disc else BAD_USAGE
    fit = disc.outline_fit
    assert fit
    if plot:
        say(f"The plot is in {fit.plot(plot)}")
    if args.json:
        keys = {"family": design.family} | design.model_dump(mode="json", exclude_unset=True)
        found = {key: value for key, value in vars(fit).items() if not key.startswith("_")}
        print(as_json({"design": keys} | found), end="")
    else:
        print(
            *_comment(fit, list(args.flags)),
            dumps(design).removeprefix(SAVED_HEADER),
            sep="\n",
            end="",
        )
    return DONE


def _comment(fit: OutlineFit, flags: list[str]) -> list[str]:
    doubts = ", ".join(f"{key} {doubt:g}" for key, doubt in fit.uncertainty.items())
    paragraphs = [
        f"The outline's {fit.points} points lie {fit.rms_deviation:.4f} mm RMS from this design, "
        f"and {fit.worst_deviation:.4f} mm at worst.",
        f"Uncertainty, in mm either way: {doubts}.",
        *fit.notes,
    ]
    if flags:
        paragraphs.append(
            f"These were set after the fit, and are no part of it: {', '.join(flags)}."
        )
    return [
        textwrap.fill(p, LINE_WIDTH, initial_indent="# ", subsequent_indent="#   ")
        for p in paragraphs
    ]
