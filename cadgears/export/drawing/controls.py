"""A machined part's datums, geometrical tolerances and surface textures.

The datums are the features that locate the part in the mechanism, found from its joints. A feature
that sets the position of a pin or a flank takes its tolerance zone from the tolerance budget. The
rest take a grade of ISO 286, as bearing makers give for the form of a seat and the run-out of its
shoulder.
"""

from collections.abc import Mapping, Sequence

from cadgears.catalog.fits import standard_tolerance
from cadgears.core.parts import Leaf, Part, Surface
from cadgears.export.drawing.faces import Face, leaves_against
from cadgears.export.drawing.fits import CLEARING, Tolerance
from cadgears.export.drawing.non_round import is_keyed
from cadgears.export.drawing.scheme import Scheme
from cadgears.export.drawing.screws import screw_plays
from cadgears.export.drawing.walls import SAME_ON_MESH, Wall, walls
from cadgears.export.drawing.working import WorkingFeatures, budget_for
from cadgears.export.product import Product
from cadgears.export.profiles import Profile, profiles
from cadgears.geometry.plan import plan_of
from cadgears.geometry.shapes import has_loose_blank

GENERAL_ROUGHNESS = 3.2
"""Ra in um of a surface without a mark: what ordinary turning and milling leave."""
_RA_LOCATING, _RA_FITTING, _RA_WORKING, _RA_RACEWAY = 1.6, 0.8, 0.4, 0.2
"""Ra in um. The last is what NTN asks of a surface that needles run on."""
_SCREW_PLAY = 0.4
"""mm; the play of a small screw in a medium hole of ISO 273. Each part may use half."""
_DOWEL_ZONE, _LOOSE_ZONE = 0.01, 0.02
"""mm; the position zones of a hole with a fit, and of one in a washer that rides on pins."""
_CAM_ZONE = 0.01
"""mm; the position zone of an eccentric seat, in a mechanism with no tolerance budget."""
_FINEST_PROFILE = 0.01
"""mm; the zone of a profile that is drawn with no clearance."""
_BEARING_FITS = ("bearing seat", "bearing journal")
# Tolerance grades of ISO 286, whose width for a feature's diameter is taken as its zone.
_IT_BEARING = 5
"""The grade for features that locate a bearing, a pin or a working surface."""
_IT_HOUSING_BORE = 6
"""For the form of a bearing's seat, which bearing makers allow one grade more than a journal."""
_IT_SECOND_FACE = 6
"""For the run-out of a shaft's or a carrier's other faces: one grade more than its datum face."""
_IT_ORDINARY = 7
"""For any other fitted feature."""
_FAR_SIDE = 0.9
"""A face is a wheel's far side if it reaches this share of the datum face's radius."""


def profile_band(product: Product, part: Part, lobes: bool) -> float:
    """Return how far, in mm, a working surface may deviate to either side.

    For `lobes` that is the tolerance budget's limit, if there is one; otherwise it is half the
    process's clearance.
    """
    budget = budget_for(product.mechanism)
    return budget.limits.stock if budget and lobes else product.process_of(part).clearance / 2


def scheme_of(
    product: Product,
    part: Part,
    fitted: Mapping[Wall, Tolerance],
    work: WorkingFeatures,
    shown: Sequence[Face],
) -> Scheme:
    """Return the datums and tolerances of a part. `shown` are the faces in its section."""
    leaf = next((leaf for leaf in product.mechanism.leaves if leaf.part is part), None)
    if not (leaf and shown):
        return Scheme()
    close = {wall: fit for wall, fit in fitted.items() if fit.grade not in CLEARING}
    return _Planner(product, leaf, close, work, shown).planned()


class _Planner:
    """Chooses one part's datums and geometrical tolerances.

    Each method that picks datums returns their letters, in the order in which a frame cites them.
    `clocked` is that list with the datum added that stops the part from turning.
    """

    def __init__(
        self,
        product: Product,
        leaf: Leaf,
        fitted: Mapping[Wall, Tolerance],
        work: WorkingFeatures,
        shown: Sequence[Face],
    ) -> None:
        self.product, self.leaf, self.part = product, leaf, leaf.part
        self.fitted, self.work, self.faces = fitted, work, shown
        self.budget, self.scheme = budget_for(product.mechanism), Scheme()
        self.axial = [wall for wall in fitted if wall.axial]
        self.off_axis = [wall for wall in fitted if not wall.axial]
        self.cams = [x for x in self.off_axis if fitted[x].job == "bearing journal"]
        self.dowels = [
            x for x in self.off_axis if fitted[x].job in ("dowel", "spigot") and x not in work.zones
        ]
        seats = any(fit.job in _BEARING_FITS for fit in fitted.values())
        self.grade = _IT_BEARING if seats or leaf.part.surfaces or work.zones else _IT_ORDINARY
        """That of its datum face: finer where it places a bearing, a pin or a working surface."""

    def planned(self) -> Scheme:
        """Pick the datums by how the part is located, then tolerance its features from them."""
        journals = [x for x in self.axial if self.fitted[x].job == "bearing journal"]
        journals.sort(key=lambda wall: wall.bottom)
        if len(journals) > 1:
            datums = self._between_journals(journals[0], journals[-1])
        elif journals or (self.cams and self.axial):
            datums = self._on_journal((journals or self.axial)[0])
        elif self.part.surfaces or self.off_axis or any(self.fitted[x].job for x in self.axial):
            datums = self._on_face()
        else:
            datums = self._of_simple_part()
        clocked = self._with_clocking_datum(datums)
        self._mark_diameters(datums, clocked)
        self._mark_holes(datums, clocked)
        self._mark_surfaces(clocked)
        self.scheme.drop_unused_datums()
        return self.scheme

    def _between_journals(self, first: Wall, last: Wall) -> tuple[str, ...]:
        """Pick the datums of a shaft, which turns about the common axis of its journals."""
        self.scheme.add_datum("A", "the lower journal", first)
        self.scheme.add_datum("B", "the upper journal; A-B is their common axis", last)
        for wall in (first, last):
            self.scheme.add_control(
                wall, "run-out", standard_tolerance(wall.diameter, _IT_BEARING) / 2, "A-B"
            )
        return ("A-B",)

    def _on_journal(self, journal: Wall) -> tuple[str, ...]:
        """Pick the datums of a carrier or a piece of a shaft: a diameter and a face."""
        base = self._main_face() if self.cams else self._shoulder(journal) or self._main_face()
        self.scheme.add_datum("A", "the bore" if journal.internal else "the journal", journal)
        self.scheme.add_datum("B", "the face that it seats on", base)
        self.scheme.add_control(
            base, "run-out", standard_tolerance(2 * base.radius, _IT_BEARING), "A"
        )
        self.scheme.set_roughness(base, _RA_LOCATING)
        for face in self._seating_faces() if not self.cams else ():
            if face != base:
                zone = standard_tolerance(2 * face.radius, _IT_SECOND_FACE)
                self.scheme.add_control(face, "run-out", zone, "A", "B")
                self.scheme.set_roughness(face, _RA_LOCATING)
        return "A", "B"

    def _on_face(self) -> tuple[str, ...]:
        """Pick the datums of a part that lies on a face, centred by a diameter or by dowels."""
        scheme = self.scheme
        centring = [x for x in self.axial if self.fitted[x].job in ("spigot", "bearing seat")]
        pattern = self.dowels or [x for x in self.off_axis if x not in self.work.holes]
        candidates = centring or ([] if self.dowels else self.axial)
        wall = max(candidates, key=lambda wall: wall.diameter, default=None)
        shoulder = self._shoulder(wall) if wall and self.fitted[wall].job == "spigot" else None
        self._parallel_faces(shoulder or self._main_face(), self._seating_faces())
        if wall:
            scheme.add_datum("B", "the bore" if wall.internal else "the outer diameter", wall)
            zone = standard_tolerance(wall.diameter, self.grade)
            if self.budget and self.work.lobes:  # a leaning bore tilts the flank
                zone = min(zone, self.budget.limits.stock or zone)
            scheme.add_control(wall, "perpendicularity", zone, "A")
        elif pattern:
            alike = [x for x in pattern if self.fitted[x] == self.fitted[pattern[0]]]
            scheme.add_datum("B", "the fitted holes, as one pattern", *alike)
        else:
            return ("A",)
        return "A", "B"

    def _of_simple_part(self) -> tuple[str, ...]:
        """Pick the datums of a pin, a roller or a washer: none without a bore or screw holes."""
        outer = [wall for wall in self.work.sizes if wall.axial]
        if outer and len(self.axial) > 1:
            self.scheme.add_datum("A", "the outer diameter", outer[0])
            return ("A",)
        rims = [wall for wall in walls(self.part) if wall.axial]
        if not any(map(self._takes_screw, walls(self.part))):
            return ()
        self._parallel_faces(self._main_face(), self._seating_faces())
        if not rims:
            return ("A",)
        self.scheme.add_datum("B", "the diameter that centres it", (self.axial or rims)[-1])
        return "A", "B"

    def _parallel_faces(self, base: Face, others: Sequence[Face]) -> None:
        """Make `base` datum A, and hold the `others` parallel to it.

        If there are none, a wheel's far side is held parallel instead.
        """
        scheme = self.scheme
        scheme.add_datum("A", "the face that it lies on", base)
        if not (self.part.group or self.part.surfaces):
            return  # a washer is pressed flat
        scheme.add_control(base, "flatness", standard_tolerance(2 * base.radius, self.grade))
        others = [face for face in others if face != base]
        if not others and self.part.surfaces:
            opposite = (face for face in self.faces if face.up != base.up)
            others = [face for face in opposite if face.radius > _FAR_SIDE * base.radius][-1:]
        for face in others:
            zone = standard_tolerance(2 * face.radius, self.grade + 1)
            scheme.add_control(face, "parallelism", zone, "A")
        for face in (base, *others):
            scheme.set_roughness(face, _RA_FITTING if self.work.lobes else _RA_LOCATING)

    def _mark_diameters(self, datums: tuple[str, ...], clocked: tuple[str, ...]) -> None:
        """Give fitted diameters their roughness, and their position, run-out or cylindricity."""
        for wall, fit in self.fitted.items():
            working = wall in self.work.sizes or fit.job == "seal track"
            if wall.axial or wall in self.cams or working:
                rough = _RA_WORKING if working and not wall.internal else _RA_FITTING
                self.scheme.set_roughness(wall, _RA_RACEWAY if fit.raceway else rough)
            if wall in self.cams:
                zone = 2 * self.budget.cam_position if self.budget else _CAM_ZONE
                self.scheme.add_control(wall, "position", zone, *clocked)
            if wall.axial and datums and not self.scheme.of(wall).datum:
                grade = _IT_BEARING if fit.job in _BEARING_FITS else _IT_ORDINARY
                zone = standard_tolerance(wall.diameter, grade)
                if self.budget and (fit.job in _BEARING_FITS or wall in self.work.zones):
                    zone = min(zone, 2 * self.budget.limits.position or zone)
                self.scheme.add_control(wall, "run-out", zone, *datums)
            if fit.job in _BEARING_FITS:
                grade = _IT_HOUSING_BORE if wall.internal else _IT_BEARING
                zone = standard_tolerance(wall.diameter, grade) / 2
                self.scheme.add_control(wall, "cylindricity", zone)

    def _with_clocking_datum(self, datums: tuple[str, ...]) -> tuple[str, ...]:
        """Add the datum that stops the part turning, if what it does depends on its angle."""
        if len(datums) < 2 and datums != ("A-B",):
            return datums
        free = [] if any(self.scheme.of(x).datum for x in self.dowels) else self.dowels
        if self.work.holes:
            self.scheme.timing_hole = max(
                self.work.holes, key=lambda wall: round(wall.centre.real, 6)
            )
            self.scheme.datums["C"] = "one output hole"
        elif free and (self.cams or self.part.surfaces):
            self.scheme.add_datum("C", "the dowel holes, as one pattern", *free)
        elif (
            len(datums) == 2
            and (self.cams or has_loose_blank(self.part.shape))
            and is_keyed(self.part)
        ):
            self.scheme.keyed = True
            self.scheme.datums["C"] = "what keys it"
        else:
            return datums
        return (*datums, "C")

    def _mark_holes(self, datums: tuple[str, ...], clocked: tuple[str, ...]) -> None:
        """Give the pins, fitted holes and screw holes off the axis their position tolerances."""
        plays = screw_plays(self.product.mechanism, self.leaf)
        for wall in walls(self.part):
            if wall.axial or wall in self.cams or not datums:
                continue
            letter = self.scheme.of(wall).datum
            before = datums[: datums.index(letter)] if letter in datums else datums
            if wall in self.work.zones:
                self.scheme.add_control(wall, "position", self.work.zones[wall], *before)
            elif wall in self.fitted:
                zone = _DOWEL_ZONE if self.part.group or wall in self.dowels else _LOOSE_ZONE
                self.scheme.add_control(wall, "position", zone, *before)
            elif self._takes_screw(wall):
                play = min(plays.get(wall, _SCREW_PLAY), _SCREW_PLAY)
                self.scheme.add_control(wall, "position", round(play / 2, 3), *clocked)

    def _mark_surfaces(self, clocked: tuple[str, ...]) -> None:
        """Give each working surface its roughness, and a profile or position tolerance."""
        shaped: Sequence[Profile | Surface] = profiles(self.part) or self.part.surfaces
        for surface in shaped:
            if self.budget and surface in self.work.rings:
                self.scheme.add_control(
                    surface, "position", 2 * self.budget.limits.position, *clocked
                )
                sockets = any(ring.sockets for ring in self.work.rings.values())
                self.scheme.set_roughness(surface, _RA_FITTING if sockets else _RA_WORKING)
                continue
            lobes = surface in self.work.lobes
            zone = 2 * profile_band(self.product, self.part, lobes)
            self.scheme.add_control(
                surface, "profile", zone if lobes else zone or _FINEST_PROFILE, *clocked
            )
            self.scheme.set_roughness(surface, _RA_WORKING if self.part.hardened else _RA_FITTING)

    def _takes_screw(self, wall: Wall) -> bool:
        """Whether it is a hole off the axis that is tapped, or leads through the part."""
        if wall.axial or not wall.internal:
            return False
        tapped = plan_of(self.part.shape).thread(wall.centre, wall.diameter)
        return bool(tapped) or (wall.open_above and wall.open_below)

    def _shoulder(self, wall: Wall) -> Face | None:
        """Return the face at a closed end of the wall, if the section shows one."""
        ends = [wall.bottom] * (not wall.open_below) + [wall.top] * (not wall.open_above)
        return next((x for x in self.faces for z in ends if x.meets(wall.diameter / 2, z)), None)

    def _joint_faces(self) -> list[Face]:
        """Return the faces on which another made part of the same member and role lies."""
        mechanism = self.product.mechanism
        fixed = [x for x in mechanism.leaves if x.member == self.leaf.member]
        made = [x for x in fixed if x.part.source == "make" and x.part.role == self.part.role]
        return [face for face in self.faces if leaves_against(mechanism, self.leaf, face, made)]

    def _main_face(self) -> Face:
        """Return the widest joint face, or the widest of all faces if there is none."""
        return max(self._joint_faces() or self.faces, key=lambda face: round(face.radius))

    def _seating_faces(self) -> list[Face]:
        """Return the faces that seat another part, a bearing or what the user builds on."""
        mechanism, place = self.product.mechanism, self.leaf.place
        seats = (wall for wall in self.axial if self.fitted[wall].job in _BEARING_FITS)
        heights = [
            (frame.place.z - place.z) * (-1 if place.flipped else 1)
            for frame in mechanism.frames
            if frame.member == self.leaf.member
        ]
        users = [
            face for face in self.faces if any(abs(face.z - z) < SAME_ON_MESH for z in heights)
        ]
        found = (*self._joint_faces(), *map(self._shoulder, seats), *users)
        return [face for face in dict.fromkeys(found) if face]
