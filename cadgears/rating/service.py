"""The service conditions of a duty: its life, its temperature and the outside loads."""

from typing import get_args

from cadgears.core.intent import Group
from cadgears.design.base import Design
from cadgears.design.derived import material_of
from cadgears.design.keys import ROOM_TEMPERATURE, USUAL_LIFE
from cadgears.rating.loading import Loading
from cadgears.rating.running import running_temperature
from cadgears.rating.strength import Life
from cadgears.rating.structure import Outside


def in_service(design: Design, loading: Loading) -> Loading:
    """Return the loading with limits for the duty's life and the running temperature.

    The temperature is worked out only for a drive with plastic parts.
    """
    warmth = running_temperature(design, loading) if has_plastic(design) else ROOM_TEMPERATURE
    return loading.lasting(Life(design.duty.life or USUAL_LIFE, loading.speed, warmth))


def has_plastic(design: Design) -> bool:
    return not all(material_of(design, group).metal for group in (None, *get_args(Group)))


def outside_of(design: Design) -> Outside:
    """Return the duty's loads on the output, in N and N mm."""
    duty = design.duty
    return Outside(
        moment=1000 * (duty.tilting_moment or 0),
        radial=duty.radial_load or 0,
        axial=duty.axial_load or 0,
    )
