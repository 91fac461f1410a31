"""The tolerance budget of a pin gearbox, as plain data. Lengths are in mm."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """A tolerance for each size of a pin gearbox, plus or minus."""

    stock: float
    """The tolerance of the lobes' flank, along its normal: half the width of its profile zone."""
    pin_diameter: float
    """The tolerance of the diameter that the lobes touch, about its mean size."""
    pin_circle_diameter: float
    position: float
    """The radius of the position zone of each ring pin or socket."""
    eccentricity: float
    output_pin_diameter: float = 0.0
    """The tolerance of the diameter of the pins through the discs, about their mean size."""
    output_position: float = 0.0
    """The radius of the position zone of each output pin, and of each hole for one."""


@dataclass(frozen=True)
class Budget:
    """The tolerance budget: what the process gives (`tolerances`), and what is drawn (`limits`).

    `mesh_factor` and `output_factor` are the shares of the tolerances that the drawn gaps have room
    for, at the ring pins and at the output pins; each is at most 1. Where a shop can tighten them,
    the limits are the tolerances times that factor. A dowel's are never scaled. A machined output
    hole may be larger than drawn by twice `tolerances.stock`, but never smaller.
    """

    tolerances: Limits
    limits: Limits
    mesh_factor: float
    output_factor: float
    never_jams: bool
    """Whether any parts within the limits will turn."""
    cam_position: float
    """The radius of the zone for each cam's axis, which bounds its phase as well as its throw."""
    pin_oversize: float = 0.0
    """By how much the mean ring pin is thicker than drawn; more than 0 for a bought dowel."""
    output_pin_oversize: float = 0.0

    def pin_size(self, of_ring: bool) -> tuple[float, float]:
        """Return the mean oversize of a ring pin or an output pin, and its limit about that."""
        if of_ring:
            return self.pin_oversize, self.limits.pin_diameter
        return self.output_pin_oversize, self.limits.output_pin_diameter
