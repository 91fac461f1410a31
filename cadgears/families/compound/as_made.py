"""A compound drive's gaps and tolerances, as the tolerance budget needs them."""

from cadgears.catalog.tolerances import capability
from cadgears.families.common.toleranced import TolerancedGearbox, made_drive, pin_batch
from cadgears.families.compound.layout import CompoundLayout
from cadgears.families.compound.rings import PinRing
from cadgears.precision.drive import Drive, Toothing


def as_made(design: TolerancedGearbox, layout: CompoundLayout) -> Drive:
    """Return the drive's two meshes, with their gaps and tolerances."""
    motion = layout.motion

    def toothing(ring: PinRing, rate: float, sense: int) -> Toothing:
        if ring.roller:
            pins = pin_batch(design, dowel=0.0, maker=None if ring.roller.stock else layout.process)
        else:
            pins = pin_batch(design, dowel=ring.pins.held, maker=ring.process)
        return Toothing(
            ring.gear,
            wheels=1,
            gain=motion.output_gain,
            pins=pins,
            play=ring.play,
            rate=rate,
            sense=sense,
        )

    rings = (layout.fixed, layout.turning)
    coarser = max((ring.process for ring in rings), key=lambda made: capability(made.name).position)
    lobes = layout.process.of("discs", working=True)
    sense = -1 if motion.ratio > 0 else 1
    fixed = toothing(layout.fixed, rate=1, sense=sense)
    turning = toothing(layout.turning, rate=1 - 1 / motion.ratio, sense=-sense)
    return made_drive(design, (fixed, turning), holes=None, lobes=lobes, pin_holder=coarser)
