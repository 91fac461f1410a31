"""What `size` tries where the structure round a mesh is weak: bearings, screws and metals."""

from collections.abc import Iterator

from cadgears.catalog.bearings import all_bearings, moment_bearings
from cadgears.design.derived import process_of
from cadgears.enclosures.common.rules import RARE_SCREW
from cadgears.families.common.space import Wanted
from cadgears.families.common.strengthening import screws_thicker_than
from cadgears.families.common.trials import Proposal, Trial
from cadgears.hardware.material_checks import STRONG_STEEL
from cadgears.rating.structure import MAIN

_LEAST_BORE, _MOST_DIAMETER = 0.8, 1.25
"""A stronger main bearing's least bore and largest outside diameter, over those of the present one.
A judgement."""


def stronger_support(trial: Trial, wanted: Wanted) -> Iterator[Proposal]:
    """Yield a stronger main bearing, larger screws or steel plates, if those are what is weak."""
    assert trial.steady.support
    structure = trial.steady.support.structure
    weakest, proposal = trial.checks[0], trial.proposal
    # The main bearing, or the cover that holds it: try the smallest bearings that are strong
    # enough.
    if weakest.part == MAIN or weakest.place == structure.cover:
        present = structure.bearing
        pool = moment_bearings() if present.takes_moments else all_bearings().values()
        stronger = [
            bearing
            for bearing in pool
            if bearing.takes_moments == present.takes_moments
            and not bearing.needle
            and bearing.bore >= _LEAST_BORE * present.bore
            and bearing.diameter <= _MOST_DIAMETER * present.diameter
            and bearing.static_rating > present.static_rating
        ]
        stronger.sort(
            key=lambda bearing: (
                -min(trial.margin_with(MAIN, bearing), wanted.margin),
                bearing.diameter**2 * (trial.length + 2 * (bearing.width - present.width)),
            )
        )
        within = [bearing for bearing in stronger if bearing.diameter <= present.diameter]
        for bearing in dict.fromkeys([*stronger[:2], *within[:1]]):
            yield proposal.but(main_bearing=bearing.name)
    # A bolted joint: try larger screws.
    joints = {
        "screws": ("flange_screw", structure.flange),
        "housing screws": ("screw", structure.housing),
    }
    if weakest.place in joints:
        key, joint = joints[weakest.place]
        larger = screws_thicker_than(max(joint.thread.size.diameter, RARE_SCREW))
        yield from (proposal.but(**{key: name}) for name in larger)
    # A plate of light metal: try steel.
    if process_of(trial.drive.actuator.design).light_material:
        groups = {
            structure.flange.part: "carrier",
            "input_carrier": "carrier",
            structure.cover: "housing",
        }
        if weakest.part in groups:
            yield proposal.but(**{f"materials.{groups[weakest.part]}": STRONG_STEEL})
