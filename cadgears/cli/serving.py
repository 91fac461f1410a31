"""The `studio` command."""

import errno
import signal
import threading
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from cadgears.cli.output import BAD_USAGE, DONE, complain, say
from cadgears.cli.sources import design_from
from cadgears.core.findings import DesignError, refusal
from cadgears.design.base import Design
from cadgears.designfile import loads, template
from cadgears.families import FAMILIES

_LAST_PORT = 65535


def studio(args: Namespace) -> int:
    """Serve the studio until Ctrl-C."""
    if not 0 <= args.port <= _LAST_PORT:
        message = f"{args.port} is not a port."
        raise refusal(
            "BAD_VALUE", "--port", args.port, message, f"Give one from 1 to {_LAST_PORT}."
        )
    try:
        design = _first_design(args)
    except (DesignError, OSError) as error:
        complain(args.design or "cadgears", error)
        return BAD_USAGE
    import webbrowser

    from cadgears.studio.server import Studio

    try:
        server = Studio(design, Path(args.design or "").stem, args.port)
    except OSError as error:
        reason = "is in use" if error.errno == errno.EADDRINUSE else f"is closed to us ({error})"
        say(f"cadgears: error: Port {args.port} {reason}. Leave --port out to take a free one.")
        return BAD_USAGE
    with server, suppress(KeyboardInterrupt):
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGTERM, signal.default_int_handler)  # stop the workers too
        print(server.url, flush=True)
        say("The studio is running at this address. Ctrl-C stops it.")
        if not args.no_browser:  # a browser in the terminal would hold up the server
            threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        server.serve_forever()
    return DONE


def _first_design(args: Namespace) -> Design | None:
    """Return the design that the studio opens with, if the command names one.

    A family whose flags leave out a required key starts from its example.
    """
    if args.design is None:
        if args.flags:
            flag = f"--{next(iter(args.flags))}"
            raise refusal("BAD_USAGE", flag, None, "This needs a design.", "Name a file or family.")
        return None
    try:
        return design_from(args.design, args.flags)
    except DesignError as error:
        family = FAMILIES.get(args.design.lower())
        if not family or all(finding.code != "MISSING_KEY" for finding in error.findings):
            raise
    return loads(template(family), args.flags)
