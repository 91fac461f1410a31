"""The heights between the two lips: plies of the housing, discs, and washers that set the gaps."""

from dataclasses import dataclass

from cadgears.catalog.washers import Washer, shims
from cadgears.hardware.plies import plies_for
from cadgears.stages.pin.choices import StageChoices


@dataclass(frozen=True)
class StackUp:
    """The heights of the plies, discs and washers between the housing's two lips, in mm.

    z = 0 is the input face of the first disc, and all is mirrored about the discs' middle.
    """

    sheet: float
    """The thickness of one ply."""
    ring_plies: int
    """The number of the housing's plies round the discs."""
    seat_plies: int
    """The number of its plies round each main bearing."""
    flanged: bool
    """Whether a carrier plate holds its main bearing by a wider ply; else the foot washers do."""
    foot: Washer
    """The washer at each end of an output sleeve."""
    shims_between: tuple[Washer, ...]
    """The shims on a sleeve between two discs."""
    end_shims: tuple[Washer, ...]
    """The shims on a sleeve between a disc and a foot washer."""
    pitch: float
    """The distance from one disc's input face to the next one's."""
    bottom: float
    """The height of the rear carrier plate's inner face."""
    top: float
    """The height of the front carrier plate's inner face."""
    play: float
    """The end play of the discs and shims on the sleeves, all together."""

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2

    @property
    def flange(self) -> float:
        return self.sheet * self.flanged

    @property
    def ring_span(self) -> tuple[float, float]:
        """The heights at which the ring's plies start and end."""
        return self._span(self.ring_plies)

    @property
    def lips(self) -> tuple[float, float]:
        """The heights of the lips' inner faces."""
        return self._span(self.ring_plies + 2 * self.seat_plies)

    def _span(self, plies: int) -> tuple[float, float]:
        half = plies * self.sheet / 2
        return round(self.middle - half, 9), round(self.middle + half, 9)


def plan_stackup(
    choices: StageChoices, main: float, cam: float, sleeve: float, foot: Washer, flanged: bool
) -> StackUp:
    """Return the fewest plies for main bearings and disc bearings of the widths `main` and `cam`.

    `sleeve` is the output pins' diameter. A bearing that is wider than its disc stands out above.
    """
    process, discs, thickness = choices.process, choices.discs, choices.thickness
    sheet, play = process.sheet, process.end_float
    seat = plies_for(main, sheet)
    least = process.gap + max(cam - thickness, 0.0)
    # How far a plate's inner face stands into the ring's plies; under 0 it stays short of them.
    inset = sheet * flanged + play / 2 - (seat * sheet - main)
    # The ring gets the fewest plies that hold the discs with their least gaps.
    edge = max(process.gap, inset + max(least, foot.thickness + play))
    ring = plies_for(discs * thickness + (discs - 1) * least + 2 * edge, sheet)
    # Shims take up the height that is left: first between the discs, then at the two ends.
    between = shims(
        sleeve, (ring * sheet - discs * thickness - 2 * edge) / max(discs - 1, 1) - play
    )
    between = between if discs > 1 else ()
    pitch = thickness + max(_height(between) + play, least)
    height = (discs - 1) * pitch + thickness
    end = (ring * sheet - height) / 2 - inset
    ends = shims(sleeve, end - foot.thickness - play)
    filled = discs * thickness + (discs - 1) * _height(between) + 2 * _height((foot, *ends))
    return StackUp(
        sheet=sheet,
        ring_plies=ring,
        seat_plies=seat,
        flanged=flanged,
        foot=foot,
        shims_between=between,
        end_shims=ends,
        pitch=round(pitch, 9),
        bottom=round(-end, 9),
        top=round(height + end, 9),
        play=round(height + 2 * end - filled, 9),
    )


def _height(washers: tuple[Washer, ...]) -> float:
    return sum(washer.thickness for washer in washers)
