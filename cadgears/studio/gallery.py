"""The gallery of worked example designs."""

from itertools import takewhile
from pathlib import Path
from typing import Any

from cadgears.design.derived import mechanism_of
from cadgears.design.parameters import title
from cadgears.design.tomltext import read_text
from cadgears.designfile import loads
from cadgears.export.pages.views import plan_of
from cadgears.export.pages.words import number
from cadgears.families import FAMILIES
from cadgears.studio.values import state_in

_HERE = Path(__file__).parent
_FOLDERS = (_HERE / "assemblies", _HERE.parents[1] / "assemblies")
"""The folder of the worked designs: in an installed wheel, and in a checkout."""


def gallery() -> list[dict[str, Any]]:
    """Return each design with a picture, and the comment that opens its file."""
    folder = next((folder for folder in _FOLDERS if folder.is_dir()), _HERE)
    entries = []
    for path in sorted(folder.glob("*.toml")):
        text = read_text(path)
        design = loads(text)
        comment = takewhile(lambda line: line.startswith("#"), text.splitlines())
        entries.append(
            state_in(text)
            | {
                "name": path.stem,
                "title": title(type(design)),
                "ratio": number(design.ratio),
                "about": " ".join(line.lstrip("# ") for line in comment),
                "picture": str(plan_of(mechanism_of(design), design._paths).svg),
            }
        )
    return sorted(entries, key=lambda entry: list(FAMILIES).index(entry["family"]))
