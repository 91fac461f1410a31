"""What a part weighs."""

from cadgears.catalog.materials import substance
from cadgears.core.parts import Part


def grams(part: Part, volume: float) -> float:
    """Return one part's mass in g: the mass that it states, or else that of `volume` mm3."""
    if part.mass is not None:
        return part.mass
    return volume * (part.density or substance(part.material).density) / 1000
