"""Tables as text, and plots as files, for the commands that work something out."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal

from cadgears.cli.output import columns, say
from cadgears.cli.sources import path_from
from cadgears.core.findings import refusal
from cadgears.core.results import Plot, Table
from cadgears.export.folder import publish, require_writable, reserved

_KINDS: tuple[Literal["svg", "png"], ...] = ("svg", "png")


def table_lines(table: Table) -> list[str]:
    """Return a table as text: its title, the columns' names and units, and the rows."""
    heads = [[*table.units], [*table.units.values()]][: 1 + any(table.units.values())]
    first = table.rows[0] if table.rows else ()
    words = [k for k, value in enumerate(first) if isinstance(value, str)]
    return [table.title, *columns([*heads, *table.rows], words), ""]


def plots_folder(name: str | None) -> Path | None:
    """Return the folder that `--plots` names, if the flag was given."""
    if name == "":
        raise refusal("BAD_VALUE", "--plots", "", "This is empty.", "Name a folder.")
    return path_from("--plots", name) if name else None


def draw(find_plots: Callable[[], Iterable[Plot]], folder: Path) -> None:
    """Write each plot into the folder, as SVG and PNG."""
    require_writable(folder)
    plots = list(find_plots())
    if not plots:
        say("warning: This design has no plots.")
        return
    from cadgears.export.plots import picture

    files = {f"{p.name}.{kind}": picture(p, kind) for p in plots for kind in _KINDS}
    with reserved(folder):
        publish(folder, files)
    say(f"The plots are in {folder}: {', '.join(files)}")
