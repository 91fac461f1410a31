"""The form of each family, and that of sizing, read from their models."""

import math
from typing import Any

from pydantic import BaseModel

from cadgears.core.fields import MILLIMETRES
from cadgears.design.base import Design
from cadgears.design.parameters import Parameter, blurb, leading_choice, parameters, title
from cadgears.design.request import Request
from cadgears.designfile import loads, template
from cadgears.export.pages.words import label, unit
from cadgears.studio.sections import OTHER_FORM, is_open, sections_of
from cadgears.studio.values import state_of, text_of, texts_of

_KINDS = {int: "integer", float: "number"}
_SIZES = ("pin_diameter", "pin_circle_diameter", "eccentricity")
"""The tolerances whose keys are also main sizes."""
_MOST_IN_MENU = 4
"""A whole number with no more values than this gets a menu."""


def family_form(family: type[Design]) -> dict[str, Any]:
    """Return all that the page needs to draw a family's form."""
    kind, sections = leading_choice(family), sections_of(family, _shown(family))
    return {
        "title": title(family),
        "blurb": blurb(family),
        "example": state_of(loads(template(family)))["values"],
        "kind": kind and kind.key,
        "presets": {name: texts_of(defaults) for name, defaults in family._presets.items()},
        "sections": [
            {
                "title": name,
                "folded": not is_open(name, family),
                "converts": name == OTHER_FORM,
                "fields": [_field(p) for p in keys],
            }
            for name, keys in sections.items()
        ],
    }


def sizing_form() -> list[dict[str, Any]]:
    return [_field(p) for p in _shown(Request)]


def _shown(model: type[BaseModel]) -> list[Parameter]:
    """Return the keys that have a field in the form.

    A table's `name` has no field: the menu of the key that holds the table stands for it.
    """
    return [p for p in parameters(model) if not (p.group and p.key == "name")]


def _field(p: Parameter) -> dict[str, Any]:
    """Return one field of a form.

    `low` and `high` are each None, or a pair: the limit, and whether the limit itself is excluded.
    """
    low, high = (
        (limit, ruled_out) if math.isfinite(limit) else None
        for limit, ruled_out in zip((p.least, p.most), p.open_ends, strict=True)
    )
    choices = p.choices or ((True, False) if p.kind is bool else ())
    if p.kind is int and low and high and p.most - p.least < _MOST_IN_MENU:
        choices = choices or tuple(range(int(p.least) + low[1], int(p.most) - high[1] + 1))
    return {
        "key": p.name,
        "label": _label(p),
        "help": p.description,
        "unit": unit(p.unit),
        "units": MILLIMETRES if p.unit == "mm" else None,
        "kind": _KINDS.get(p.kind, "text"),
        "choices": [text_of(choice) for choice in choices],
        "required": p.required,
        "default": text_of(p.default),
        "low": low,
        "high": high,
    }


def _label(p: Parameter) -> str:
    """Return the label of a key's field.

    A tolerance shares its key with the size that it belongs to, so its label differs.
    """
    return f"{label(p.key)} \u00b1" if p.group == "tolerances" and p.key in _SIZES else label(p.key)
