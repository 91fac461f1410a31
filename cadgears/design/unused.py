"""Keys that do not apply to a design. Giving one brings a warning; none is ignored silently."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from pydantic import BaseModel

from cadgears.core.findings import Changes, Finding, Unfit


@dataclass(frozen=True)
class Unused:
    """Keys that can have no effect on a design as it stands, whether or not they were given."""

    keys: Iterable[str]
    """A key in a table is written with a dot, as "duty.friction"."""
    reason: str
    """Why they have no effect, such as "There is no motor". It opens the warning's message."""
    code: str = "UNUSED_KEY"
    asks: bool = False
    """Whether giving one of the keys turns its feature on, as a hub's diameter adds a hub."""


def idle_keys(groups: Iterable[Unused]) -> list[str]:
    """Return the keys that are not worth offering: they would do nothing even if given."""
    found: list[str] = []
    with suppress(Unfit):
        for group in groups:
            found += () if group.asks else group.keys
    return list(dict.fromkeys(found))


def unused_findings(design: BaseModel, groups: Iterable[Unused]) -> Iterator[Finding]:
    """Yield one warning for each of these keys that holds anything but its default.

    The list of `groups` may end early by raising `Unfit`, where the rest depends on a layout.
    """
    seen = set()
    with suppress(Unfit):
        for group in groups:
            for name in group.keys:
                table, _, key = name.rpartition(".")
                owner = getattr(design, table) if table else design
                if not isinstance(owner, BaseModel):  # a name stands for the table
                    continue
                value = getattr(owner, key)
                if name in seen or value == type(owner).model_fields[key].default:
                    continue
                seen.add(name)
                changes: Changes = {key: None}
                if table:
                    changes = {table: owner.model_dump(exclude_unset=True, exclude={key})}
                yield Finding(
                    code=group.code,
                    severity="warning",
                    field=name,
                    value=value,
                    message=f"{group.reason}, so this has no effect.",
                    fix=f"Leave {name} out.",
                    changes=changes,
                )
