"""Findings (errors, warnings and notes on a design), and the exceptions that carry them."""

import math
from collections.abc import Callable, Iterable
from typing import Any, Literal

from pydantic import BaseModel

Severity = Literal["error", "warning", "info"]
Changes = dict[str, Any]
"""New values for some keys of a design; None leaves a key out."""
_ROUNDING_NOISE = 1e-6
"""In steps of the third digit. A limit this near to a round number is taken to be that number."""


class Finding(BaseModel, frozen=True, extra="forbid"):
    """One thing that is wrong with a design, or worth knowing about it.

    `value` is what `field` holds and `limit` the bound that it passes, in the field's unit.
    `fix` says what to do, and `design.replace(**finding.changes)` does it.
    """

    code: str
    severity: Severity
    field: str
    value: Any = None
    limit: Any = None
    message: str
    fix: str
    changes: dict[str, Any] = {}

    def __str__(self) -> str:
        subject = f"{self.field}: " if self.field else ""
        return f"{subject}{self.message} {self.fix}".strip()


class PendingFinding(Finding, frozen=True):
    """A finding whose fix has yet to be searched for.

    The search is slow, so it runs only when the finding is shown, and never for a trial design.
    """

    with_fix: Callable[[], Finding | None]
    """Returns the finding as it is shown, or None if it turns out not to be worth showing."""

    @classmethod
    def of(cls, finding: Finding, with_fix: Callable[[], Finding | None]) -> Finding:
        return cls(**dict(finding), with_fix=with_fix)


class DesignError(ValueError):
    """The error for a malformed value, a design that cannot work, or a failed measurement."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = list(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class Unfit(Exception):
    """The exception that a layout raises when something does not fit. It becomes a finding.

    `remedies` are changes that may cure it, the best first. With `guess=False` the search for a
    fix tries other keys only if there are remedies and none of them helps.
    """

    def __init__(
        self,
        code: str,
        field: str,
        limit: float | None,
        message: str,
        *remedies: Changes,
        guess: bool = True,
    ) -> None:
        super().__init__(message)
        self.code = code
        self.field = field
        self.limit = limit
        self.message = message
        self.remedies = remedies
        self.guess = guess


def errors(findings: Iterable[Finding]) -> list[Finding]:
    """Return the findings whose severity is "error"."""
    return [finding for finding in findings if finding.severity == "error"]


def refusal(code: str, field: str, value: Any, message: str, fix: str) -> DesignError:
    """Return the error for one piece of bad input."""
    finding = Finding(
        code=code, severity="error", field=field, value=value, message=message, fix=fix
    )
    return DesignError([finding])


def below(limit: float) -> float:
    """Return a number of three significant digits just under a positive `limit`."""
    step = _third_digit(limit)
    return float(f"{math.ceil(limit / step - 1 - _ROUNDING_NOISE) * step:.3g}")


def above(limit: float) -> float:
    """Return a number of three significant digits just over a positive `limit`."""
    step = _third_digit(limit)
    return float(f"{math.floor(limit / step + 1 + _ROUNDING_NOISE) * step:.3g}")


def _third_digit(number: float) -> float:
    """Return the place value of a number's third significant digit."""
    return 10.0 ** (math.floor(math.log10(number)) - 2)


def setting(changes: dict[str, Any]) -> str:
    """Return `changes` in words, such as 'Set pins to 12 and leave motor out'."""
    phrases = [
        f"leave {key} out" if value is None else f"set {key} to {_typed(value)}"
        for key, value in changes.items()
    ]
    text = " and ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))
    return text[0].upper() + text[1:]


def _typed(value: Any) -> str:
    """Return a value as it is typed in a design file."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key} = {_typed(item)}' for key, item in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_typed, value))}]"
    return f'"{value}"' if isinstance(value, str) else f"{value:.10g}"
