"""Points, colours and templates as text."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup
from pydantic_core import to_json

from cadgears.core.parts import Colour
from cadgears.export.pages import words
from cadgears.geometry.numeric import Points, columns

ASSETS = Path(__file__).parent / "assets"


def polyline(points: Points, digits: int) -> str:
    """Return the data of an SVG path through `points`, rounded to so many decimals."""
    numbers = to_json((columns(points).round(digits) + 0.0).ravel().tolist())  # quicker than str
    return "M" + numbers[1:-1].decode().replace(",", " ")


def hex_colour(colour: Colour) -> str:
    return "#" + bytes(round(255 * share) for share in colour).hex()


def template(name: str) -> Template:
    """Return a template, compiled."""
    return _environment().get_template(name)


def render(name: str, /, **values: Any) -> Markup:
    """Fill a template. Every value is escaped, unless it is `Markup`."""
    return Markup(template(name).render(values))


def _styles(*names: str) -> Markup:
    return Markup("\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names))


def _scripts(*names: str) -> Markup:
    """Join modules, and all that they import, into one in which each keeps a scope of its own."""
    joined: dict[str, str] = {}

    def add(name: str) -> None:
        text = (ASSETS / name).read_text(encoding="utf-8")
        for needed in re.findall(r'(?m)^import .* from "\./(.*)";', text):
            add(needed)
        exports = ", ".join(re.findall(r"(?m)^export (?:async )?\w+ (\w+)", text))
        body = re.sub(r"(?m)^(import .*\n|export )", "", text)
        scope = f"await (async () => {{\n{body}return {{{exports}}};\n}})()"
        joined[name] = f"const {{{exports}}} = {scope};"

    for name in names:
        add(name)
    return Markup("\n".join(joined.values()))


def _embedded(data: Any) -> Markup:
    """Return JSON that cannot end the script element round it."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals |= {"styles": _styles, "scripts": _scripts}
    environment.filters |= {
        "embedded": _embedded,
        "label": words.label,
        "number": words.number,
        "unit": words.unit,
    }
    return environment
