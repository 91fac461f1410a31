"""The markings of a part's features, as plain data."""

from dataclasses import dataclass, field, replace

from cadgears.core.parts import Surface
from cadgears.export.drawing.faces import Face
from cadgears.export.drawing.symbols import Characteristic, Control, Marking
from cadgears.export.drawing.walls import Wall
from cadgears.export.profiles import Profile

Feature = Wall | Face | Profile | Surface


@dataclass
class Scheme:
    """A part's datums and geometrical tolerances.

    `datums` says in words what each letter stands for. Datum C stops the part from turning. It may
    be one hole of a pattern, the `timing_hole`, or if the part is `keyed` its flat, keyway or lugs.
    """

    marks: dict[Feature, Marking] = field(default_factory=dict)
    datums: dict[str, str] = field(default_factory=dict)
    timing_hole: Wall | None = None
    keyed: bool = False

    def of(self, feature: Feature) -> Marking:
        return self.marks.get(feature, Marking())

    def add_datum(self, letter: str, words: str, *features: Feature) -> None:
        self.datums[letter] = words
        for feature in features:
            self.marks[feature] = replace(self.of(feature), datum=letter)

    def add_control(
        self, feature: Feature, kind: Characteristic, zone: float, *datums: str
    ) -> None:
        axis = kind in ("position", "perpendicularity")
        controls = (*self.of(feature).controls, Control(kind, zone, datums, axis))
        self.marks[feature] = replace(self.of(feature), controls=controls)

    def set_roughness(self, feature: Feature, roughness: float) -> None:
        self.marks[feature] = replace(self.of(feature), roughness=roughness)

    def drop_unused_datums(self) -> None:
        """Remove each datum that no frame refers to. The common datum A-B refers to both."""
        cited = (x for marking in self.marks.values() for c in marking.controls for x in c.datums)
        used = set("-".join(cited).split("-"))
        self.datums = {letter: words for letter, words in self.datums.items() if letter in used}
        if "C" not in used:
            self.timing_hole, self.keyed = None, False
        kept = {f: x if x.datum in used else replace(x, datum="") for f, x in self.marks.items()}
        self.marks = {feature: marking for feature, marking in kept.items() if marking != Marking()}
