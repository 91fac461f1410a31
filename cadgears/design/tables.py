"""Keys in tables, which are written with a dot: "duty.torque", "motor.rotor_holes".

A key such as `motor` holds either a name or a table. In the table that name is the key `name`.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, get_args

from pydantic import BaseModel


def table_model(annotation: Any) -> type[BaseModel] | None:
    """Return the model of the table that a key of this type may hold."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(table_model, get_args(annotation))), None)


@cache
def tables_of(model: type[BaseModel]) -> Mapping[str, type[BaseModel]]:
    """Return the model of each table that this model holds, under its key."""
    found = {key: table_model(field.annotation) for key, field in model.model_fields.items()}
    return {key: table for key, table in found.items() if table}


def takes_a_name(model: type[BaseModel], key: str) -> bool:
    """Whether the key may hold a name in place of its table."""
    table = tables_of(model).get(key)
    return table is not None and model.model_fields[key].annotation is not table


def value_of(model: BaseModel, name: str) -> Any:
    """Return what a key holds as plain data, or None for one in a table that is not there."""
    table, _, key = name.rpartition(".")
    owner = getattr(model, table) if table else model
    value = getattr(owner, key) if isinstance(owner, BaseModel) else None
    return value.model_dump(exclude_unset=True) if isinstance(value, BaseModel) else value


def nested(model: type[BaseModel], values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values with each dotted key moved into its table. None leaves it out there."""
    dotted = [name for name in values if "." in name and name.split(".")[0] in tables_of(model)]
    result = {name: value for name, value in values.items() if name not in dotted}
    for name in dotted:
        group, key = name.split(".", 1)
        table = result.get(group)
        if isinstance(table, BaseModel):
            table = table.model_dump(exclude_unset=True)
        elif not isinstance(table, Mapping):
            table = {"name": table} if table is not None and takes_a_name(model, group) else {}
        result[group] = {k: v for k, v in {**table, key: values[name]}.items() if v is not None}
    return result
