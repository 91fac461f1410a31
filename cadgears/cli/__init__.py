"""The `cadgears` command."""

import faulthandler
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from cadgears.core.garbage import collect_seldom

_MODULES = {
    "analyse": "analysing",
    "precision": "precision",
    "tune": "precision",
    "size": "sizing",
    "build": "building",
    "identify": "identifying",
    "studio": "serving",
}
"""Where each command lives, if not in `commands`. Each returns its exit status."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    # Before numpy loads: its idle threads cost more than they give on matrices this small.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if argv is None:  # the process is ours
        collect_seldom()
        # A crash in a compiled library then says so, and where. It needs a real standard error.
        with suppress(OSError, RuntimeError):
            faulthandler.enable(all_threads=False)
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would search every package
    from cadgears.cad.kernel import out_of_memory
    from cadgears.cli.arguments import parse
    from cadgears.cli.output import BAD_USAGE, INTERRUPTED, complain, say
    from cadgears.core.findings import DesignError

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        args = parse(sys.argv[1:] if argv is None else argv)
        module = import_module(f"{__name__}.{_MODULES.get(args.command, 'commands')}")
        status: int = getattr(module, args.command)(args)
        sys.stdout.flush()
        return status
    except SystemExit as stop:  # argparse, after help or a usage error
        return int(stop.code or 0)
    except BrokenPipeError:  # the reader has left, as `head` does; keep the exit flush quiet
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_USAGE
    except (DesignError, OSError) as error:
        complain("cadgears", error)
        return BAD_USAGE
    except MemoryError:
        complain("cadgears", out_of_memory())
        return BAD_USAGE
    except KeyboardInterrupt:
        say("Interrupted.")
        return INTERRUPTED
