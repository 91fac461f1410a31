"""Sorts a family's keys into the form's sections. What most people set comes first, unfolded."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

from cadgears.design.base import Design
from cadgears.design.parameters import Parameter, leading_choice
from cadgears.export.pages.words import label
from cadgears.families.common.gearbox import Gearbox

MAIN, USUAL, OPTIONS = "Main sizes", "Build and duty", "Options"
OTHER_FORM = "Another form"
_MOTOR, _DETAILS, _ALLOWANCES = "Motor and input", "Details", "Allowances"
_DUTY = "Life, outside loads and heat"

_USUAL_KEYS = (
    *("enclosure", "process", "sheet_thickness", "duty.material", "motor"),
    *("duty.torque", "duty.speed", "duty.peak_torque"),
)
_OF_A_GEARBOX: Mapping[str, Sequence[str]] = {
    "Encoder": ("motor.encoder_*", "motor.magnet_*"),
    _DETAILS: ("motor_shaft_diameter", "motor_shaft_length"),  # the table has these too
    _MOTOR: ("motor.*", "motor_*", "through_bore"),
    _DUTY: ("duty.life", "duty.*_load", "duty.tilting_*", "duty.duty_*", "duty.ambient_*"),
    "Materials": ("materials.*",),
    "Mounting and screws": ("flange_*", "mounting_*", "screw", "fastening"),
    "Bearings and seals": ("*_bearing", "seal*"),
}
"""The patterns of the keys in each section of a gearbox's form. The first match counts."""
_ORDER = (
    *(MAIN, USUAL, OPTIONS, _DUTY, _MOTOR, "Encoder", "Materials"),
    *("Mounting and screws", "Bearings and seals"),
)
_LAST = (_DETAILS, _ALLOWANCES, OTHER_FORM)


def sections_of(family: type[Design], keys: Sequence[Parameter]) -> dict[str, list[Parameter]]:
    """Return the keys under their sections' titles, both in the order of the form."""
    topics = Counter(p.topic for p in keys)
    found: dict[str, list[Parameter]] = {title: [] for title in _ORDER}
    for p in keys:
        found.setdefault(_section(p, family, topics), []).append(p)
    found[MAIN].sort(key=lambda p: p is not leading_choice(family))
    found[USUAL].sort(key=lambda p: _USUAL_KEYS.index(p.name))
    found[_MOTOR].sort(key=lambda p: not p.group)
    titles = [*(title for title in found if title not in _LAST), *_LAST]
    return {title: found[title] for title in titles if found.get(title)}


def is_open(title: str, family: type[Design]) -> bool:
    """Whether a section of the form starts open. A gearbox's many options start folded."""
    return title in (MAIN, USUAL) or (title == OPTIONS and not issubclass(family, Gearbox))


def _section(p: Parameter, family: type[Design], topics: Mapping[str, int]) -> str:
    """Return the title of a key's section. `topics` counts the family's keys under each topic."""
    key, gearbox = p.name, issubclass(family, Gearbox)
    if p.stand_in:
        return OTHER_FORM
    if key in _USUAL_KEYS:
        return USUAL
    for title, patterns in _OF_A_GEARBOX.items() if gearbox else ():
        if any(fnmatchcase(key, pattern) for pattern in patterns):
            return title
    if p.group:
        return _DETAILS if p.group == "duty" else label(p.group)
    if key in Design.model_fields:
        return _ALLOWANCES
    if p.required or key in set().union(family._example, *family._presets.values()):
        return MAIN
    if p is leading_choice(family) and not gearbox:
        return MAIN
    if p.topic and topics[p.topic] > 1:
        return p.topic
    return _DETAILS if p.default is None and not p.choices else OPTIONS
