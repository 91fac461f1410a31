"""How a design is made from its keys, and the methods that each family fills in."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, PrivateAttr, ValidationError

from cadgears.catalog.processes import Process, process
from cadgears.core.findings import DesignError, Finding, refusal
from cadgears.core.mechanism import Mechanism
from cadgears.core.precision import Precision
from cadgears.core.results import Analysis, Capacity, Force, PlanePath, Plot, Quantity
from cadgears.design.edits import Edit
from cadgears.design.keys import JOINT_KEYS, CommonKeys
from cadgears.design.leeway import Leeway
from cadgears.design.tables import nested
from cadgears.design.unused import Unused
from cadgears.design.validation import explain

Presets = Mapping[str, Mapping[str, Any]]
D = TypeVar("D", bound="DesignHooks")
PROCESS_KEYS = (
    "clearance",
    "hole_allowance",
    "seat_allowance",
    "press_allowance",
    "wall",
    "chamfer",
)
"""The keys whose values come from the process, unless the design gives its own."""


class DesignHooks(CommonKeys):
    """The methods that a family fills in. A family subclasses `Design`, not this.

    `derived` works out the results from these hooks, and `Design` offers them to the user.
    """

    _example: ClassVar[Mapping[str, Any]]
    """A design that works: what `cadgears new` prints."""
    _presets: ClassVar[Presets] = {}
    """For a family with presets: the keys that each preset reads, with their defaults."""
    _made_of_sheet: ClassVar[bool] = False
    """Whether the family can be cut from sheet. If not, a sheet process such as laser is an
    error."""
    _other_form: ClassVar[type[BaseModel] | None] = None
    """A model of other keys that describe the same design. `translated()` converts them."""
    _short_form: ClassVar[type[BaseModel] | None] = None
    """A model of a few keys of `_other_form` that may be given alone. Its `replaces` lists the
    design's keys that they stand in for."""

    _edits: tuple[Edit, ...] = PrivateAttr(())
    """The user's CadQuery edits of the parts. They are not a key, so no design file holds them."""

    def __init__(self, /, **values: Any) -> None:
        model: type[BaseModel] = type(self)
        values = nested(model, values)
        try:
            if stand_ins := self._form_of(values):
                model = stand_ins
                form = model(
                    **{key: values.pop(key) for key in model.model_fields if key in values}
                )
                model = type(self)
                values = _merged(values, form.translated(values))  # type: ignore[attr-defined]
            super().__init__(**values)
        except ValidationError as error:
            raise DesignError(explain(error, model)) from None

    @classmethod
    def _form_of(cls, values: Mapping[str, Any]) -> type[BaseModel] | None:
        """Return `_short_form` or `_other_form` if `values` use its keys, and otherwise None."""
        given = values.keys() & (cls._other_form.model_fields.keys() if cls._other_form else ())
        if given and cls._short_form and given <= cls._short_form.model_fields.keys():
            return cls._short_form
        return cls._other_form if given else None

    @classmethod
    def _displaced_by(cls, changes: Mapping[str, Any]) -> list[str]:
        """Return the design's keys that must be dropped, since these changes stand in for them."""
        return [key for key in getattr(cls._form_of(changes), "replaces", ()) if key not in changes]

    def replace(self, **changes: Any) -> Self:
        """Return a changed copy, validated again. `None` puts a key back to its default.

        A key with a dot, such as "motor.bore", changes only that key of its table.
        """
        kept = self.model_dump(exclude_unset=True, exclude=set(self._displaced_by(changes)))
        values = {**kept, **changes}
        fields = type(self).model_fields
        copy = type(self)(**{k: v for k, v in values.items() if v is not None or k not in fields})
        return copy_with_edits(copy, self._edits)

    @property
    @abstractmethod
    def ratio(self) -> float:
        """Input speed over output speed; negative when the output turns the other way."""

    @abstractmethod
    def _findings(self) -> Iterable[Finding]:
        """Return the design's findings. Never raises or loads the kernel, whatever the values."""

    def _unused_keys(self) -> Iterable[Unused]:
        """Yield the keys that do not apply, and why. The design may be one that cannot work."""
        yield Unused(JOINT_KEYS, "Only a gearbox is rated for it")

    def _with_groups(self, made: Process) -> Process:
        """Return the process with the materials of the table `materials` added, if there is one."""
        return made

    def _leeway(self) -> Leeway:
        """Return what a fix may change. The main sizes are the lengths that must be given."""
        fields, made = type(self).model_fields, process(self.process)
        required = [key for key, field in fields.items() if field.is_required()]
        return Leeway(
            sizes=[key for key in required if isinstance(getattr(self, key), float)],
            defaults={key: getattr(made, key) for key in PROCESS_KEYS},
        )

    @abstractmethod
    def check(self) -> list[Finding]:
        """Return every finding with its fix. `Design` implements this."""

    @abstractmethod
    def _works(self) -> bool:
        """Whether the design has no error. `Design` implements this; a family may override it."""

    @abstractmethod
    def _figures(self) -> dict[str, Quantity]:
        """Return those figures that have a meaning; the design may be one that cannot work."""

    @abstractmethod
    def _mechanism(self) -> Mechanism:
        """Describe the parts and their motion. Called only when no finding is an error."""

    # The next five are also called only when no finding is an error, and never load the kernel.

    def _analysis(self) -> Analysis:
        """Work out what the design does under its duty, as far as the duty is given."""
        return Analysis()

    def _capacity(self) -> Capacity | None:
        """Return what a gearbox can take, without the cost of a whole analysis."""
        return None

    def _plots(self) -> Iterable[Plot]:
        """Return the design's plots, such as of its contact forces."""
        return ()

    def _paths(self) -> Iterable[PlanePath]:
        """Return the plane curves that are exported beside the parts, such as a tool's path."""
        return ()

    def _forces(self, angle: float) -> Iterable[Force]:
        """Return the contact forces with the input at `angle` radians; none without a torque."""
        return ()

    def _precision(self, errors: Any, drives: int) -> Precision:
        """Work out one drive with a user's `errors`, and the scatter of so many `drives`."""
        message = f"The errors of a made {self.family} design are not worked out."
        fix = "Use this on a cycloidal, compound or ball drive."
        raise refusal("NO_PRECISION", "family", self.family, message, fix)


def copy_with_edits(design: D, edits: tuple[Edit, ...]) -> D:
    """Return the design with exactly these edits; with none, that is the plain design."""
    if edits == design._edits:
        return design
    copy = design.model_copy()
    copy._edits = edits
    return copy


def _merged(given: dict[str, Any], translated: dict[str, Any]) -> dict[str, Any]:
    """Join the given keys to those that a form stands in for, and refuse one that is in both."""
    for key in translated:
        if key in given:
            message = "This is given twice: by itself, and through the keys that stand in for it."
            raise refusal("TWO_FORMS", key, given[key], message, "Keep to one form.")
    return given | translated
