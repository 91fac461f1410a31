"""A fix changes as few keys as will do, and by as little. Brute force is the judge."""

import itertools
import math
import random

import numpy as np
import pytest

import cadgears as cg
from benchmarks.designs import mended, random_design
from cadgears.core.findings import errors
from cadgears.design import search
from cadgears.design.derived import faults_of, process_of
from cadgears.design.leeway import Dial, Tier
from cadgears.design.parameters import parameters
from tests.support import example

KINDS = ("cycloidal", "compound", "ball", "wankel", "gerotor", "gears")
FACTORS = np.geomspace(1 / 2, 2, 36)
"""Steps of 4 %, none of which the search itself takes."""
SLACK = 0.03
"""Of the logarithm: the search's own precision, and the rounding of its numbers."""


def main_sizes(design):
    return [p.key for p in parameters(type(design)) if p.required and p.kind is float]


def squeezed(kind, seed):
    """Return a working design with one main size pushed until it no longer works."""
    design, pick = mended(random_design(kind, seed))[0], random.Random(seed)
    moves = list(itertools.product(main_sizes(design), (0.85, 1.2)))
    pick.shuffle(moves)
    for power, (key, step) in itertools.product((1, 3, 6, 12), moves):
        try:
            broken = design.replace(**{key: round(getattr(design, key) * step**power, 2)})
        except cg.DesignError:
            continue
        if not broken._works():
            return broken
    return None


def changed(design, changes):
    try:
        return design.replace(**changes)
    except cg.DesignError:
        return None


def works(design, changes):
    return bool((trial := changed(design, changes)) and trial._works())


def warnings(design, changes):
    return {f.code for f in faults_of(design.replace(**changes)) if f.severity == "warning"}


def smaller_fix(design, changes, cures, thinnest_wall, blamed=None):
    """Return a cure that is smaller than `changes`, if a search of every step finds one.

    A change of the key that the finding has `blamed` counts half.
    """

    def distance(key, factor):
        return abs(math.log(factor)) / (2 if key == blamed else 1)

    subsets = (itertools.combinations(changes, n) for n in range(1, len(changes)))
    rivals = [{key: changes[key] for key in keys} for keys in itertools.chain(*subsets)]
    sizes, wall = main_sizes(design), process_of(design).wall
    if len(changes) > 1 or changes.keys() & sizes:
        rivals += [{"wall": float(w)} for w in np.linspace(wall, min(thinnest_wall, wall), 6)[1:]]
    if changes.keys() & sizes:
        (key, value), *more = changes.items()
        own = math.inf if more else distance(key, value / getattr(design, key))
        rivals += [
            {size: getattr(design, size) * float(factor)}
            for size in sizes
            for factor in FACTORS
            if distance(size, factor) < own - SLACK and size not in design._leeway().stock
        ]
    elif list(changes) == ["wall"]:
        rivals.append(
            {"wall": changes["wall"] * math.exp(math.copysign(SLACK, wall - changes["wall"]))}
        )
    return next((rival for rival in rivals if cures(rival)), None)


def smaller_fix_of_an_error(design, changes):
    def cures(rival):
        """A fix may go a little further than it must, to spare the design a warning."""
        spared = len(changes) == len(rival) and "wall" not in rival
        return works(design, rival) and not (spared and warnings(design, rival) > accepted)

    accepted = warnings(design, changes)
    thinnest = 2 / 3 * process_of(design).thin_wall
    return smaller_fix(design, changes, cures, thinnest, design.check()[0].field)


def overloaded(kind, seed, times):
    design = mended(random_design(kind, seed))[0].replace(duty={"torque": 1e5})
    rated = next(f.limit for f in faults_of(design) if f.code == "OVERLOAD")
    return design.replace(duty={"torque": times * rated})


def smaller_fix_of_an_overload(design, changes):
    def cures(rival):
        """The fix aims 1 % under the limit."""
        trial = changed(design, rival | {"duty": {"torque": 1.035 * design.duty.torque}})
        found = faults_of(trial) if trial else None
        return found is not None and {f.code for f in found if f.severity != "info"} <= accepted

    accepted = warnings(design, changes) - {"OVERLOAD"}
    return smaller_fix(design, changes, cures, math.inf)


@pytest.fixture
def trials(monkeypatch):
    """The trial designs of every search, so that their number can be held down."""
    seen, attempt = set(), search.FixSearch._attempt

    def counted(self, changes):
        seen.add(repr(sorted(changes.items())))
        return attempt(self, changes)

    monkeypatch.setattr(search.FixSearch, "_attempt", counted)
    return seen


@pytest.mark.parametrize("kind", KINDS)
def test_no_smaller_change_mends_a_design_that_is_just_too_tight(kind, trials):
    designs = filter(None, (squeezed(kind, seed) for seed in itertools.count()))
    for design in itertools.islice(designs, 2):
        trials.clear()
        changes = design.check()[0].changes
        assert len(trials) < 100
        assert len(changes) == 1
        assert works(design, changes)
        assert smaller_fix_of_an_error(design, changes) is None


@pytest.mark.parametrize("kind", KINDS)
def test_no_smaller_change_mends_a_wild_design(kind, trials):
    broken = (d for seed in itertools.count() if not (d := random_design(kind, seed))._works())
    whole = 0
    for design in itertools.islice(broken, 4):
        trials.clear()
        changes = errors(design.check())[0].changes
        assert len(trials) < 300
        if works(design, changes):
            whole += 1
            assert smaller_fix_of_an_error(design, changes) is None
    assert whole


@pytest.mark.parametrize(
    ("kind", "seed", "times"),
    [("usual", 1, 1.5), ("usual", 13, 3), ("compound", 2, 1.1), ("ball", 3, 1.5), ("gears", 3, 2)],
)
def test_no_smaller_change_mends_an_overload(kind, seed, times, trials):
    design = overloaded(kind, seed, times)
    trials.clear()
    (changes,) = [found.changes for found in design.check() if found.code == "OVERLOAD"]
    assert len(trials) < 120
    assert "duty" not in changes
    assert "OVERLOAD" not in warnings(design, changes)
    assert smaller_fix_of_an_overload(design, changes) is None


AIR_MOTOR = cg.WankelEngine(
    generating_radius=18.3,
    eccentricity=3,
    width=7.75,
    shaft_diameter=5,
    eccentric_diameter=12,
    screw="m2",
    gear_teeth=12,
    process="fdm",
)
ON_A_ROD = cg.CycloidalGears(
    module=0.85,
    pinion_teeth=9,
    wheel_teeth=75,
    thickness=2.4,
    process="fdm",
    pinion_bore=3,
    wheel_bore=3,
)


@pytest.mark.parametrize("design", [AIR_MOTOR, ON_A_ROD], ids=["air motor", "pinion on a rod"])
def test_a_small_real_design_gets_a_thinner_wall_and_keeps_its_sizes(design):
    (finding,) = errors(design.check())
    assert list(finding.changes) == ["wall"]
    assert 0.8 <= finding.changes["wall"] < 1.2
    assert "delicate" in finding.fix
    assert works(design, finding.changes)
    assert smaller_fix_of_an_error(design, finding.changes) is None


@pytest.mark.parametrize(
    "changes",
    [{"wall": 0.6}, {"wall": 0.87, "screw": None}, {"generating_radius": 36}],
    ids=["too far", "a needless key", "a size before a wall"],
)
def test_brute_force_beats_a_fix_that_is_too_large(changes):
    assert works(AIR_MOTOR, changes)
    assert smaller_fix_of_an_error(AIR_MOTOR, changes)


def test_a_choice_moves_to_its_nearest_value_before_it_is_dropped():
    drive = example(cg.CycloidalDrive, process="cnc", output_pins=30)
    changes = drive.check()[0].changes
    assert list(changes) == ["output_pins"]
    one_more = {"output_pins": changes["output_pins"] + 1}
    assert not works(drive, one_more) or warnings(drive, one_more) > warnings(drive, changes)


def test_a_sparing_search_gives_up_the_keys_that_leave_the_fault_as_it_is():
    def found(sparing):
        asked = []

        def judge(changes):
            asked.append(changes)
            length = changes.get("length", 10)
            return None if length >= 25 else search.Failure("SHORT", wording=f"Only {length}.")

        dials = {key: Dial(key, 10.0, Tier.MAIN_SIZE, free=True) for key in ("width", "length")}
        dials["wall"] = Dial("wall", 2.0, Tier.WALL_OR_OPEN_OPTION)
        cure = search.FixSearch(dials, judge, judge({}), sparing).smallest()
        return cure, sum("width" in changes for changes in asked)

    assert found(sparing=True) == ({"length": 25}, 2)
    assert found(sparing=False) == ({"length": 25}, 10)


def test_the_size_at_fault_is_mended_unless_another_needs_under_half_the_change():
    far_out, just_over = (example(cg.CycloidalDrive, eccentricity=e) for e in (5, 3.7))
    assert list(far_out.check()[0].changes) == [far_out.check()[0].field] == ["eccentricity"]
    (finding,) = just_over.check()
    assert finding.field == "pin_diameter"
    assert "pin_diameter" not in finding.changes
    assert smaller_fix_of_an_error(just_over, finding.changes) is None


def test_a_fix_stops_short_of_a_warning():
    drive = example(cg.CycloidalDrive, pin_diameter=5, clearance=3.5)
    (finding,) = drive.check()
    assert finding.code == "LOBES_SLIP"
    assert "SHALLOW_LOBES" not in warnings(drive, finding.changes)
    assert "SHALLOW_LOBES" in warnings(drive, {"clearance": 1.03 * finding.changes["clearance"]})


@pytest.mark.parametrize(
    ("kind", "seed"),
    [("compound", 302), ("cantilever", 320), ("plates", 316)],
    ids=["its own remedies fail", "too small and too long", "a dozen faults"],
)
def test_one_fix_mends_a_design_with_several_faults(kind, seed):
    design = random_design(kind, seed)
    changes = errors(design.check())[0].changes
    assert works(design, changes)
    for key in changes:
        assert not works(design, {other: changes[other] for other in changes if other != key})


def test_judging_a_design_searches_for_no_fix(trials):
    assert not AIR_MOTOR.replace(width=7.8)._works()
    assert errors(faults_of(ON_A_ROD.replace(thickness=2.5)))
    assert not trials
