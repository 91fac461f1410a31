"""Turns pydantic's complaints into findings that name the field, the limit and a fix."""

import difflib
import reprlib
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from cadgears.core.fields import Length
from cadgears.core.findings import Finding
from cadgears.design.tables import tables_of, takes_a_name

_BOUNDS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
_WRONG_TYPES = {
    "tuple_type": "a list, such as [0, 90, 180]",
    "model_type": "a table of keys and values",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "int_type": "a whole number",
    "float_parsing": "a number",
    "float_type": "a number",
}
"""What a value must be, for each of pydantic's errors about its type."""
_LIKENESS = 0.7
"""The least similarity, by difflib's ratio, at which a known key is suggested for an unknown one.
Chosen."""


def explain(error: ValidationError, model: type[BaseModel]) -> list[Finding]:
    """Return a finding for each bad key. A misspelt key is not also reported as missing."""
    findings = [_finding(problem, model) for problem in error.errors()]
    meant = {key for finding in findings for key in finding.changes}
    first = {finding.field: finding for finding in reversed(findings)}
    return [
        finding
        for finding in findings
        if finding is first[finding.field]
        and not (finding.code == "MISSING_KEY" and finding.field in meant)
    ]


def _finding(problem: Mapping[str, Any], model: type[BaseModel]) -> Finding:
    """Return the finding for one of pydantic's errors."""
    top, (key, *deeper) = model, map(str, problem["loc"] or [""])
    name, value = key, problem["input"]
    while deeper and key in tables_of(model):  # below a plain key lie only indices and type names
        model, key = tables_of(model)[key], deeper.pop(0)
        name += f".{key}"
    if problem["type"] == "extra_forbidden":
        return _unknown(name, key, value, model, top)
    field = model.model_fields.get(key)
    meaning = field.description if field and field.description else ""
    if problem["type"] == "missing" and not deeper:
        return Finding(
            code="MISSING_KEY",
            severity="error",
            field=name,
            message="This key is required.",
            fix=f"Add {name}. {meaning}",
        )
    limit, demand = _broken_rule(problem)
    return Finding(
        code="BAD_VALUE",
        severity="error",
        field=name,
        value=value,
        limit=limit,
        message=f"{reprlib.repr(value)} {demand}.",
        fix=f"Change {name}. {meaning}",
    )


def _broken_rule(problem: Mapping[str, Any]) -> tuple[Any, str]:
    """Return the limit that a value breaks, if any, and the rule in words: "must be ..."."""
    kind, context = problem["type"], problem.get("ctx", {})
    if bound := next((word for word in _BOUNDS if word in context), None):
        return context[bound], f"must be {_BOUNDS[bound]} {context[bound]:g}"
    if kind in ("too_short", "too_long"):
        end = "least" if kind == "too_short" else "most"
        limit = context.get("min_length", context.get("max_length"))
        return limit, f"must be a list of at {end} {limit} values"
    if kind in _WRONG_TYPES:
        return None, f"must be {_WRONG_TYPES[kind]}"
    demand = context.get("error") or problem["msg"].replace("Input should", "must")
    return context.get("expected"), str(demand)


def _unknown(
    name: str, key: str, value: Any, model: type[BaseModel], top: type[BaseModel]
) -> Finding:
    """Return the finding for a key that `model` lacks, with a guess at what was meant.

    `top` is the whole design's model, of which `model` may be a table.
    """
    other_form = getattr(model, "_other_form", None)
    known = [*model.model_fields, *(other_form.model_fields if other_form else ())]
    changes: dict[str, Any] = {}
    fix = f"The keys are {', '.join(known)}."
    # A radius may have been given for a diameter, or the reverse.
    for given, wanted, factor in (("radius", "diameter", 2), ("diameter", "radius", 0.5)):
        other = key.replace(given, wanted)
        if other in known:
            size = _as_number(value)
            changes = {other: size and size * factor}
            fix = f"Use {other}" + (f" = {size * factor:g}." if size else ".")
    near = difflib.get_close_matches(key.lower(), known, n=1, cutoff=_LIKENESS)
    tables = [g for g, inner in tables_of(top).items() if key in inner.model_fields]
    # The key may belong in a table. But a short key of `motor`, such as "bore", is more likely a
    # misspelling of a similar key here.
    misspelt = key.count("_") < 2 and (changes or near)
    tables = [g for g in tables if not (takes_a_name(top, g) and misspelt)]
    if table := next(iter(tables), None):
        fix = f"It belongs in {table}: write {table}.{key}, or put it under [{table}]."
    elif model is not top and key in top.model_fields:
        changes, fix = {key: value}, f"It does not belong in [{name.split('.')[0]}]: move it above."
    elif not changes and near:
        changes, fix = {near[0]: value}, f"Did you mean {near[0]}?"
    return Finding(
        code="UNKNOWN_KEY",
        severity="error",
        field=name,
        value=value,
        message="There is no such key.",
        fix=fix,
        changes=changes,
    )


def _as_number(value: Any) -> float | None:
    try:
        return TypeAdapter(Length).validate_python(value)
    except ValidationError:
        return None
