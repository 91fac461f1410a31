"""Writes docs/parameters.md from the families' models.

uv run python docs/parameters.py
"""

from pathlib import Path

from cadgears.design.base import Design
from cadgears.design.parameters import leading_choice, parameters
from cadgears.families import FAMILIES
from cadgears.families.common.gearbox import Gearbox

PAGE = Path(__file__).with_suffix(".md")
INTRODUCTION = """# Parameters

Look up any key here: its range, its default and its meaning. A key has the same name in a design
file, as an argument of its family's class and as a flag. A *family* is a kind of mechanism, such as
`cycloidal`. It takes the keys of its own section and those of [every family](#every-family).

- Keys in bold are required. Keys marked "Another form" give the same sizes in other terms, in place
  of some required ones.
- Where no default is shown, the process sets the value or cadgears works it out.
- A key with a dot belongs to a table. `duty.torque` is `torque` under `[duty]` in a file, and
  `duty={"torque": ...}` in Python.
- A value outside its range, or one that is not finite, is refused at once.

`uv run python docs/parameters.py` writes this page from the code.
"""


def table(title, note, keys):
    rows = [f"## {title}", "", note, "", "| key | values | default | meaning |", "| --- " * 4 + "|"]
    for p in keys:
        name = f"`{p.group}.{p.key}`" if p.group else f"`{p.key}`"
        choices = ("true", "false") if p.kind is bool else p.choices
        values = ", ".join(f"`{choice}`" for choice in choices) or f"{p.span} {p.unit}".strip()
        default = "" if p.default is None else f"`{p.default}`".lower()
        meaning = ("Another form. " if p.stand_in else "") + p.description
        rows.append(
            f"| {f'**{name}**' if p.required else name} | {values} | {default} | {meaning} |"
        )
    return "\n".join(rows) + "\n"


def presets(family):
    """Return a table of the keys that each of the family's presets reads, with their defaults."""
    choice = leading_choice(family).key
    rows = [
        f"Each `{choice}` reads only some of these keys, and has its own defaults for them.",
        "",
        f"| `{choice}` | keys, with their defaults |",
        "| --- | --- |",
    ]
    for name, defaults in family._presets.items():
        keys = ", ".join(with_default(key, value) for key, value in defaults.items())
        rows.append(f"| `{name}` | {keys} |")
    return "\n".join(rows) + "\n"


def with_default(key, value):
    if value is None:
        return f"`{key}`"
    return f"`{key}` = {value}" if isinstance(value, str) else f"`{key}` = {value:.4g}"


def page():
    common = parameters(Design)
    shared = [p for p in parameters(Gearbox) if p not in common]
    boxes = ", ".join(f"`{name}`" for name, f in FAMILIES.items() if issubclass(f, Gearbox))
    sections = [
        INTRODUCTION,
        table("Every family", "How the parts are made, and what they must carry.", common),
        table("Gearboxes", f"The families {boxes} take these as well.", shared),
    ]
    for name, family in FAMILIES.items():
        known = [*common, *(shared if issubclass(family, Gearbox) else ())]
        own = [p for p in parameters(family) if p not in known]
        sections.append(table(name, f"In Python, `cadgears.{family.__name__}`.", own))
        if family._presets:
            sections.append(presets(family))
    return "\n".join(sections)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
