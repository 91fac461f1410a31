"""What `size` tries where the structure round a mesh is weak: bearings, screws and metals."""

from collections.abc import Iterator

from cadgears.catalog.bearings import all_bearings, moment_bearings
from cadgears.catalog.fasteners import screw_sizes
from cadgears.design.derived import process_of
from cadgears.families.common.space import Wanted
from cadgears.families.common.trials import Sketch, Trial
from cadgears.hardware.material_checks import STRONG_STEEL
from cadgears.rating.structure import MAIN


def stronger_support(trial: Trial, wanted: Wanted) -> Iterator[Sketch]:
    """Yield a stronger main bearing, larger screws or steel plates, if those are what is weak."""
    assert trial.steady.support
    frame, weakest, sketch = trial.steady.support.structure, trial.checks[0], trial.sketch
    if weakest.part == MAIN or weakest.place == frame.cover:
        now = frame.bearing
        pool = moment_bearings() if now.takes_moments else all_bearings().values()
        stronger = [
            bearing
            for bearing in pool
            if bearing.takes_moments == now.takes_moments
            and not bearing.needle
            and bearing.bore >= 0.8 * now.bore
            and bearing.diameter <= 1.25 * now.diameter
            and bearing.static_rating > now.static_rating
        ]
        stronger.sort(
            key=lambda bearing: (
                -min(trial.margin_with(MAIN, bearing), wanted.margin),
                bearing.diameter**2 * (trial.length + 2 * (bearing.width - now.width)),
            )
        )
        within = [bearing for bearing in stronger if bearing.diameter <= now.diameter]
        for bearing in dict.fromkeys([*stronger[:2], *within[:1]]):
            yield sketch.but(main_bearing=bearing.name)
    joints = {"screws": ("flange_screw", frame.flange), "housing screws": ("screw", frame.housing)}
    if weakest.place in joints:
        key, joint = joints[weakest.place]
        now_size = joint.thread.size.diameter
        larger = [
            name for name, size in screw_sizes().items() if size.diameter > max(now_size, 2.5)
        ]
        yield from (sketch.but(**{key: name}) for name in larger[:2])
    if process_of(trial.drive.actuator.design).light:
        groups = {frame.flange.part: "carrier", "input_carrier": "carrier", frame.cover: "housing"}
        if weakest.part in groups:
            yield sketch.but(**{f"materials.{groups[weakest.part]}": STRONG_STEEL})
