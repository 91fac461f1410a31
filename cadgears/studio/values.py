"""A design as the form holds it: a family, and the text of each field under its dotted key."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from cadgears.core.findings import DesignError, Finding, refusal
from cadgears.design.base import Design
from cadgears.design.parameters import parameters
from cadgears.design.tomltext import parse, typed_value
from cadgears.design.validation import explain
from cadgears.designfile import family_named, loads

Texts = dict[str, str]


def text_of(value: Any) -> str:
    """Return what a user would type to give this value."""
    if isinstance(value, list | tuple):
        items = (f'"{item}"' if isinstance(item, str) else text_of(item) for item in value)
        return f"[{', '.join(items)}]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return str(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def texts_of(values: Mapping[str, Any], prefix: str = "") -> Texts:
    """Return each value as text, under its dotted key."""
    texts: Texts = {}
    for key, value in values.items():
        if isinstance(value, BaseModel):
            value = value.model_dump(exclude_unset=True)
        if isinstance(value, Mapping):
            texts |= texts_of(value, f"{prefix}{key}.")
            if "name" in value:  # it shows in the menu of the key that holds the table
                texts[f"{prefix}{key}"] = texts.pop(f"{prefix}{key}.name")
        else:
            texts[f"{prefix}{key}"] = text_of(value)
    return texts


def values_of(texts: Texts) -> dict[str, Any]:
    """Return the keys that a form's texts give. An empty field is a key left out."""
    return {key: typed_value(text.strip()) for key, text in texts.items() if text.strip()}


def design_of(family: str, texts: Texts) -> Design:
    """Return the design that a form's texts give, or raise `DesignError`."""
    return loads(f'family = "{family_named(family).family}"', values_of(texts))


def state_of(design: Design) -> dict[str, Any]:
    """Return a design as the page holds it: its family, and the text of each given key."""
    given = design.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    return {"family": design.family, "values": texts_of(given)}


def state_in(text: str) -> dict[str, Any]:
    """Return what a design file holds, as typed.

    If it has bad values that the form could show, there are also `findings`, with their lines.
    """
    values = parse(text)
    family = family_named(values.pop("family", None))
    values.pop("format", None)
    texts, keys = texts_of(values), {p.name for p in parameters(family) if not p.stand_in}
    try:
        design = loads(text)
    except DesignError as error:
        if not texts.keys() | {finding.field for finding in error.findings} <= keys:
            raise
        return {"family": family.family, "values": texts, "findings": shown(error.findings)}
    return {"family": family.family, "values": texts} if texts.keys() <= keys else state_of(design)


def translated(family: str, texts: Texts) -> Texts:
    """Convert the keys of a family's other form into its own keys, and return those as texts."""
    model, values = family_named(family)._other_form, values_of(texts)
    if model is None:
        raise refusal("NO_OTHER_FORM", "", family, "This family has one form only.", "")
    given = {key: values.pop(key) for key in model.model_fields if key in values}
    for key in family_named(family)._displaced_by(given):
        values.pop(key, None)
    try:
        form = model(**given)
        model = family_named(family)
        return texts_of(form.translated(values))  # type: ignore[attr-defined]
    except ValidationError as error:
        raise DesignError(explain(error, model)) from None


def shown(findings: Iterable[Finding], keys: Iterable[str] = ()) -> list[dict[str, Any]]:
    """Return findings for the page, each with its `changes` as new texts for the form's fields.

    A change to a table replaces all of it, so that table's other `keys` are emptied.
    """
    grouped = [key for key in keys if "." in key]
    return [
        finding.model_dump(include={"code", "severity", "field", "message", "fix"})
        | {
            "changes": {key: "" for key in grouped if key.partition(".")[0] in finding.changes}
            | texts_of(finding.changes)
        }
        for finding in findings
    ]
