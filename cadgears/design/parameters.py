"""A family's keys, read from its model: what design files, flags and help are made from."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from cadgears.design.keys import CommonKeys
from cadgears.design.tables import table_model

_BOUND_WORDS = {"ge": "", "gt": "over ", "le": "", "lt": "under "}
"""The word that goes before each kind of pydantic's bounds, in a range."""


@dataclass(frozen=True)
class Parameter:
    """One key of a family, as design files, flags, forms and help see it.

    `group` is the table that holds the key, such as "duty"; most keys have none.

    A `stand_in` is a key of the family's `_other_form`: another way to give some of its own keys.
    """

    key: str
    group: str
    description: str
    unit: str
    topic: str
    """The kind of design that alone uses the key, such as "Lantern"; empty if there is none."""
    kind: Any
    """The type of a value that is given, such as `int`."""
    choices: tuple[Any, ...]
    required: bool
    default: Any
    stand_in: bool
    least: float
    most: float
    open_ends: tuple[bool, bool]
    """Whether `least` and `most` are themselves ruled out."""
    span: str
    """The range of a number in words; empty for any other value."""

    @property
    def name(self) -> str:
        """The key with its table, such as "duty.torque"."""
        return f"{self.group}.{self.key}" if self.group else self.key

    @property
    def meaning(self) -> str:
        """The description, with the unit or the choices."""
        extra = self.unit or ", ".join(map(str, self.choices))
        return f"{self.description} [{extra}]" if extra else self.description


@cache
def parameters(family: type[BaseModel]) -> tuple[Parameter, ...]:
    """Return the family's own keys, then those of every family, then the grouped ones."""
    found = list(_parameters_in(family))
    if other_form := getattr(family, "_other_form", None):
        found += _parameters_in(other_form, stand_in=True)

    def rank(p: Parameter) -> tuple[str, bool, bool, bool, int]:
        # A key that is inherited from further up comes later.
        bases = sum(p.key in getattr(base, "model_fields", ()) for base in family.__mro__[:-2])
        return (
            p.group,
            not p.group and p.key in CommonKeys.model_fields,
            p.stand_in,
            not p.required,
            0 if p.group else bases,
        )

    return tuple(sorted(found, key=rank))


def is_short_name(family: type[BaseModel], parameter: Parameter) -> bool:
    """Whether a flag may name a key without its table, as --torque does duty.torque."""
    keys = (p for p in parameters(family) if p.group in ("", "duty"))
    return next((p for p in keys if p.key == parameter.key), None) == parameter


def key_named(family: type[BaseModel], flag: str) -> str:
    """Return the key that a flag means: duty.torque for duty.torque, duty_torque or torque."""
    for p in parameters(family):
        if flag in (p.name, f"{p.group}_{p.key}") or (flag == p.key and is_short_name(family, p)):
            return p.name
    return flag


def leading_choice(family: type[CommonKeys]) -> Parameter | None:
    """Return the family's first choice, which says what kind of thing a design is."""
    own = (p for p in parameters(family) if not p.group and p.key not in CommonKeys.model_fields)
    return next((p for p in own if p.choices and p.default is not None), None)


def title(family: type[CommonKeys]) -> str:
    """Return a family's name in words, from that of its class."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", family.__name__).capitalize()


def blurb(family: type[CommonKeys]) -> str:
    """Return the first paragraph of a family's docstring."""
    return " ".join((family.__doc__ or "").split("\n\n")[0].split())


def _parameters_in(
    model: type[BaseModel], group: str = "", stand_in: bool = False
) -> Iterator[Parameter]:
    """Yield a `Parameter` for each key of a model, and for each key of its tables."""
    for key, field in model.model_fields.items():
        if table := table_model(field.annotation):
            yield from _parameters_in(table, key)
            if table is field.annotation:
                continue
        extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
        bounds = {e: getattr(m, e) for e in _BOUND_WORDS for m in field.metadata if hasattr(m, e)}
        yield Parameter(
            key=key,
            group=group,
            description=field.description or "",
            unit=str(extra.get("unit", "")),
            topic=str(extra.get("topic", "")),
            kind=_kind(field.annotation),
            choices=_choices(field.annotation),
            required=field.is_required() and not stand_in,
            default=None if field.is_required() else field.default,
            stand_in=stand_in,
            least=bounds.get("ge", bounds.get("gt", -math.inf)),
            most=bounds.get("le", bounds.get("lt", math.inf)),
            open_ends=("gt" in bounds, "lt" in bounds),
            span=" to ".join(f"{_BOUND_WORDS[end]}{bound:.10g}" for end, bound in bounds.items()),
        )


def _kind(annotation: Any) -> Any:
    origin = get_origin(annotation)
    if origin in (Annotated, Union, UnionType):
        return _kind(get_args(annotation)[0])
    return origin or annotation


def _choices(annotation: Any) -> tuple[Any, ...]:
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for inner in get_args(annotation) for choice in _choices(inner))
