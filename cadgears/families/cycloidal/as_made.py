"""A cycloidal drive's gaps and tolerances, as the tolerance budget needs them."""

from cadgears.catalog.processes import Process
from cadgears.families.common.toleranced import TolerancedGearbox, made_drive, pin_batch
from cadgears.families.cycloidal.layout import layout_of
from cadgears.hardware.kit import HOUSING
from cadgears.precision.drive import Drive, Holes, Toothing
from cadgears.stages.pin.motion import CARRIER
from cadgears.stages.pin.rollers import Roller


def as_made(design: TolerancedGearbox) -> Drive:
    """Return the drive's mesh and output holes, with their gaps and tolerances."""
    layout = layout_of(design)
    stage = layout.stage
    choices, output, process = stage.choices, stage.output, stage.process

    def maker(roller: Roller | None, integral: bool, holder: Process) -> Process | None:
        """Return the process that makes a kind of pin; None if it is bought."""
        if roller:
            return None if roller.stock else process
        return holder if integral else None

    ring_pins = pin_batch(
        design,
        dowel=stage.pins.held if choices.pin_style == "dowel" else 0.0,
        maker=maker(stage.ring_roller, choices.pin_style == "integral", choices.pin_holder),
    )
    output_pins = pin_batch(
        design,
        dowel=0.0 if output.roller else layout.output_dowel,
        maker=maker(output.roller, choices.output_pin_style == "integral", process.of("carrier")),
    )
    ring_play, output_play = (
        roller.axle_play(process) if roller else 0.0
        for roller in (stage.ring_roller, output.roller)
    )
    motion = stage.motion
    # A hypo drive's pins turn with the carrier, and an epi drive's with the housing.
    holder = motion(1.0)[HOUSING if stage.gear.side > 0 else CARRIER]
    ring = Toothing(
        stage.gear,
        wheels=choices.discs,
        gain=motion.output_gain,
        pins=ring_pins,
        play=ring_play,
        rate=1 - holder.angle,
    )
    return made_drive(
        design,
        (ring,),
        Holes(
            output.count,
            output.radius,
            gap=process.hole_allowance / 2,
            pins=output_pins,
            play=output_play,
        ),
        lobes=process.of("discs" if stage.gear.side > 0 else "housing", working=True),
        pin_holder=choices.pin_holder,
    )
