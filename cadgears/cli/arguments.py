"""Reads the command line. A design's flags come from its family's model."""

import argparse
import difflib
import sys
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from cadgears.cli.output import BAD_USAGE
from cadgears.cli.sources import LIKENESS
from cadgears.design.base import Design
from cadgears.design.parameters import Parameter, is_short_name, parameters
from cadgears.design.request import Request
from cadgears.design.tomltext import plain_key, typed_value
from cadgears.export.formats import FORMATS
from cadgears.families import FAMILIES

_DESIGN_HELP = "a design file, or a family followed by flags; flags override a file"
_STATUSES = "Exit status: 0 done, 1 the design cannot work, 2 bad usage or an unreadable file."
_OPTIONS: dict[str, dict[str, dict[str, Any]]] = {
    "new": {},
    "check": {"--json": {"action": "store_true", "help": "print JSON"}},
    "analyse": {
        "--json": {"action": "store_true", "help": "print JSON"},
        "--plots": {"metavar": "DIR", "help": "draw the plots into this folder, as SVG and PNG"},
    },
    "precision": {
        "--error": {
            "action": "append",
            "metavar": "NAME=MM",
            "help": "an error of the one drive, such as stock=0.005; may be given several times",
        },
        "--json": {"action": "store_true", "help": "print JSON"},
        "--plots": {"metavar": "DIR", "help": "draw the plots into this folder, as SVG and PNG"},
    },
    "tune": {
        "--goal": {
            "metavar": "WORD",
            "default": "backlash",
            "help": "backlash (default) or stress",
        },
        "--jam-risk": {
            "metavar": "SHARE",
            "type": float,
            "default": 0.01,
            "help": "of the made drives that may jam (default: %(default)s)",
        },
        "--out": {"metavar": "FILE", "help": "write the tuned design here, and print only a table"},
        "--json": {"action": "store_true", "help": "print JSON"},
    },
    "size": {
        "--out": {"metavar": "FILE", "help": "write the best design here, and print only a table"},
        "--json": {"action": "store_true", "help": "print JSON"},
    },
    "build": {
        "--out": {
            "metavar": "DIR",
            "help": "the folder for one design, or the parent of the folders for several"
            " (default: exports/<design>)",
        },
        "--formats": {
            "metavar": "A,B",
            "default": "step,stl",
            "help": f"any of {', '.join(FORMATS)} (default: %(default)s)",
        },
        "--parts": {"metavar": "A,B", "help": "write only these parts' files"},
        "--jobs": {"type": int, "metavar": "N", "help": "designs at a time (default: the cores)"},
    },
    "identify": {
        "--pin-diameter": {"metavar": "VALUE", "help": "the ring's pins, if you know them"},
        "--pin-circle-diameter": {"metavar": "VALUE", "help": "their circle, if you know it"},
        "--thickness": {"metavar": "VALUE", "help": "the disc's; only an STL file tells it"},
        "--profile": {"metavar": "WORD", "help": "epi for a disc, hypo for a lobed ring"},
        "--units": {"metavar": "WORD", "help": "the file's: mm, cm, m, um or in"},
        "--plot": {"metavar": "FILE", "help": "draw the fit into this PNG or SVG file"},
        "--json": {"action": "store_true", "help": "print JSON"},
    },
    "studio": {
        "--port": {"type": int, "default": 0, "metavar": "N", "help": "default: any free one"},
        "--no-browser": {"action": "store_true", "help": "only print the address"},
    },
}


class _Version(argparse.Action):
    """The action of `--version`."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"cadgears {version('cadgears')}")
        parser.exit()


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Return the `command`, its own arguments, and in `flags` the values meant for the design."""
    top, commands = _parsers()
    if argv and argv[0] == "analyze":
        argv = ["analyse", *argv[1:]]
    if not argv or argv[0] not in commands:
        top.parse_args(argv)
        top.print_help(sys.stderr)
        top.exit(BAD_USAGE)
    name, *words = argv
    parser = commands[name]
    flags: dict[str, Any] = {}
    if name != "new":
        if {"-h", "--help"} & set(words):
            family = next((FAMILIES[w.lower()] for w in words if w.lower() in FAMILIES), None)
            if name == "size":
                _describe_request(parser)
            elif family:
                _describe_family(parser, family)
            parser.parse_args(["--help"])
        words, flags = _split_off_keys(parser, list(_OPTIONS[name]), words)
    # Intermixed parsing, which lets options stand between designs, mishandles "--".
    read = parser.parse_args if "--" in words else parser.parse_intermixed_args
    return read(words, argparse.Namespace(command=name, flags=flags))


def _parsers() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """Return the parser of the whole command line, and that of each command."""
    families = ", ".join(FAMILIES)
    top = argparse.ArgumentParser(
        prog="cadgears",
        description="From a few numbers to a cycloidal mechanism that can be made.",
        epilog=f"The families are {families}. {_STATUSES}",
        allow_abbrev=False,
    )
    top.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands: dict[str, argparse.ArgumentParser] = {}
    add = top.add_subparsers(title="commands", metavar="COMMAND").add_parser

    def command(name: str, text: str) -> argparse.ArgumentParser:
        more = f"The families are {families}; `cadgears {name} FAMILY --help` lists one's flags."
        epilog = None if name == "new" else f"{more} {_STATUSES}"
        parser = add(name, help=text, description=text, epilog=epilog, allow_abbrev=False)
        for option, settings in _OPTIONS[name].items():
            parser.add_argument(option, **settings)
        commands[name] = parser
        return parser

    new = command("new", "Print a commented design file.")
    new.add_argument("family", metavar="FAMILY", help=families)
    check = command("check", "Print a design's figures and findings.")
    check.add_argument("design", metavar="DESIGN", help=_DESIGN_HELP)
    analyse = command("analyse", "Print a design's loads, stresses, efficiency and life.")
    analyse.add_argument("design", metavar="DESIGN", help=_DESIGN_HELP)
    precision = command("precision", "Print what the errors of making do to a drive.")
    precision.add_argument("design", metavar="DESIGN", help=_DESIGN_HELP)
    tune = command("tune", "Find the flank with the least backlash or stress.")
    tune.add_argument("design", metavar="DESIGN", help=_DESIGN_HELP)
    size = command("size", "Find whole drives for a ratio and a duty.")
    size.add_argument("family", metavar="FAMILY", help="a family of reducers")
    build = command("build", "Build, measure and export designs.")
    build.add_argument("designs", metavar="DESIGN", nargs="+", help=_DESIGN_HELP)
    identify = command("identify", "Print the design of an existing disc, from its outline.")
    identify.add_argument("file", metavar="FILE", help="DXF, STL, or points as CSV")
    identify.epilog = f"Any other flag of the family disc is added to the design. {_STATUSES}"
    studio = command("studio", "Open a page, on this computer only, in which to design.")
    studio.add_argument("design", metavar="DESIGN", nargs="?", help=_DESIGN_HELP)
    return top, commands


def _split_off_keys(
    parser: argparse.ArgumentParser, options: list[str], words: list[str]
) -> tuple[list[str], dict[str, Any]]:
    """Return the command's own words, and apart from them the flags that set a design's keys."""
    rest, flags = [], {}
    queue = iter(words)
    for word in queue:
        flag, equals, value = word.partition("=")
        if word == "--":
            rest += [word, *queue]
        elif not flag.startswith("--") or flag in options:
            rest.append(word)
        else:
            key = plain_key(flag[2:])
            near = difflib.get_close_matches(flag, options, n=1, cutoff=LIKENESS)
            if near and not _is_key(key):
                parser.error(f"there is no option {flag!r}; did you mean {near[0]}?")
            if not equals and (value := next(queue, "--")).startswith("--"):
                parser.error(f"{flag!r} needs a value" if _is_key(key) else f"no option {flag!r}")
            while value.endswith(",") and (more := next(queue, "")):  # the shell split a list
                value += f" {more}"
            if key in flags:
                parser.error(f"{flag!r} is given twice")
            flags[key] = typed_value(value)
    return rest, flags


def _is_key(key: str) -> bool:
    """Whether any family has this key.

    This imports every family, so it is asked only about a flag that looks like a mistake.
    """
    models = (Request, *FAMILIES.values())
    return any(key in (p.key, p.name) for model in models for p in parameters(model))


def _describe_family(parser: argparse.ArgumentParser, family: type[Design]) -> None:
    """Add the family's flags, for the help page alone."""
    parser.usage = f"%(prog)s {family.family} [options] [flags]"
    parser.epilog = f'A length may carry its unit: "3/8 in". {_STATUSES}'
    groups: dict[str, Any] = {}
    for p in parameters(family):
        title = _help_section(p, family)
        if title not in groups:
            groups[title] = parser.add_argument_group(title)
        _add_flag(groups[title], p, family)


def _describe_request(parser: argparse.ArgumentParser) -> None:
    """Add the flags of `size`, for the help page alone."""
    parser.usage = "%(prog)s FAMILY --ratio VALUE --torque VALUE [options]"
    from cadgears.sizing import sizable_families

    parser.description = f"{parser.description} The families are {', '.join(sizable_families())}."
    parser.epilog = f"Without --out, what is printed is a design file. {_STATUSES}"
    group = parser.add_argument_group("the request")
    for p in parameters(Request):
        _add_flag(group, p, Request)


def _add_flag(group: Any, p: Parameter, model: type[BaseModel]) -> None:
    names = [p.key, p.name] if p.group and is_short_name(model, p) else [p.name]
    default = "" if p.default is None else f" (default: {p.default})"
    group.add_argument(
        *(f"--{name.replace('_', '-')}" for name in names),
        metavar="WORD" if p.choices else "VALUE",
        help=(p.meaning + (" (required)" if p.required else default)).replace("%", "%%"),
    )


def _help_section(parameter: Parameter, family: type[Design]) -> str:
    if parameter.stand_in:
        return "another form, in place of some flags above"
    common = parameter.key in Design.model_fields
    return parameter.group or ("how it is made" if common else f"{family.family} flags")
