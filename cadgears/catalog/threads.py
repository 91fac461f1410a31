"""Threads for pipe fittings, and for glow plugs and spark plugs."""

from cadgears.catalog.tables import table


def pipe_threads() -> dict[float, str]:
    """Return the names of the pipe threads by their tap drill in mm."""
    return {drill: name for name, drill in table("threads")["pipe"].items()}


def plug_threads() -> dict[float, str]:
    """Return the names of the plugs' threads by their tap drill in mm."""
    return {drill: name for name, drill in table("threads")["plug"].items()}
