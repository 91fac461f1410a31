"""Chooses the output pins and the bearings of a flat drive, where the user left them open."""

from cadgears.catalog.bearings import Bearing, all_bearings
from cadgears.catalog.seals import standard_lip_seals
from cadgears.core.findings import Unfit
from cadgears.enclosures.common.joinery import Joinery
from cadgears.enclosures.common.sealing import UNSEALED
from cadgears.enclosures.common.search import Search
from cadgears.enclosures.flat.assembly import Flat
from cadgears.enclosures.flat.carrier import least_flange
from cadgears.enclosures.flat.fitting import fitted
from cadgears.hardware.bearing_mounts import BearingMount
from cadgears.stages.pin.camshaft import Camshaft
from cadgears.stages.pin.choices import StageChoices
from cadgears.stages.pin.stage import Stage


def plan_flat(choices: StageChoices) -> Flat:
    """Return the flat drive that suits these choices best, or raise `Unfit`."""
    hardware = choices.hardware
    if hardware.seals and choices.ring_output and (hardware.motor or hardware.outrunner):
        message = (
            "When the ring is the output, the motor stands on the carrier, and a sealed drive's "
            "rear cover leaves that no way out."
        )
        raise Unfit("NO_SEAL_FITS", "seals", None, message, {"output": "carrier"}, UNSEALED)
    return _Search(choices).best()


class _Search(Search[Flat]):
    """The search for the output pins and bearings of a flat drive."""

    def bearings(self) -> list[Bearing]:
        if self.choices.hardware.main_bearing:
            return self.choices.hardware.ball_bearings("main_bearing")
        sealed = self.choices.hardware.seals
        return [
            bearing
            for bearing in all_bearings().values()
            if bearing.kind == "ball" and (not sealed or bearing.bore in standard_lip_seals())
        ]

    def least_flange(self, main: BearingMount) -> float:
        return least_flange(main)

    def ends(self, main: BearingMount, joinery: Joinery, nested: bool) -> float:
        flange = least_flange(main) if nested else joinery.diameter + self.process.wall
        return 2 * (main.width + flange)

    def fitted(self, stage: Stage, shaft: Camshaft, joinery: Joinery, main: BearingMount) -> Flat:
        return fitted(stage, shaft, joinery, main)
