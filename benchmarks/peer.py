"""CPU time of one disc, and of a whole drive, beside cycloidgen. docs/speed.md has the method.

    uv run python benchmarks/peer.py [--peer PYTHON] [--repeats N]

Each job runs in a fresh process, in which a design of other sizes first loads the libraries.
No process makes the same design twice, so no timed part is in a cache.
"""

import argparse
import gc
import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PEER = "cycloidgen==8.0.0"
PINS = (11, 30, 60)
WARM_UP = 9
CLEARANCE, CHAMFER, TOLERANCE, HOLES = 0.1, 0.4, 0.01, 6
STAGES = {
    "Meshing": "meshes",
    "Building": "solids",
    "Writing STEP": "STEP",
    "Running": "motion",
    "Writing the report": "report",
}
"""How `export` announces each stage, and the stage's column."""
REST = "the rest"


def drive(pins):
    import cadgears as cg

    return cg.CycloidalDrive(
        pins=pins,
        pin_circle_diameter=120,
        pin_diameter=round(120 / pins, 2),
        eccentricity=round(36 / pins, 2),
        thickness=8,
        output_pins=HOLES,
        process="fdm",
        clearance=CLEARANCE,
        chamfer=CHAMFER,
        mesh_tolerance=TOLERANCE,
    )


def sizes(pins):
    """Return what the peer needs to make the same disc; the holes are read off our solid."""
    design = drive(pins)
    disc = design.part("disc_1")
    circles = {
        (round(abs(complex(*edge.arcCenter().toTuple()[:2])), 6), round(2 * edge.radius(), 6))
        for face in disc.Faces()
        if face.geomType() == "CYLINDER"
        for edge in face.Edges()
        if edge.geomType() == "CIRCLE"
    }
    # Any smaller hole is a timing mark.
    _, bore = min(circles)
    hole_circle, hole = max(circles - {min(circles)}, key=lambda found: found[1])
    found = {"bore": bore, "hole_circle": hole_circle, "hole": hole, "volume": disc.Volume()}
    return design.model_dump(mode="json") | found


def bare_disc(given):
    """The same disc with no gearbox round it, as the peer makes it, but with its pin wheel."""
    import cadgears as cg

    shared = ["pins", "pin_circle_diameter", "pin_diameter", "eccentricity", "thickness"]
    shared += ["process", "clearance", "chamfer", "mesh_tolerance"]
    return cg.CycloidalDisc(
        **{key: given[key] for key in shared},
        bore=given["bore"],
        seat_allowance=0,
        holes=HOLES,
        hole_diameter=given["hole"],
        hole_allowance=0,
        hole_circle_diameter=2 * given["hole_circle"],
    )


def exported(make, folder, parts):
    """Return the seconds of each stage, from the bare numbers to the files."""
    seconds, marks = dict.fromkeys([*STAGES.values(), REST], 0.0), [(REST, time.process_time())]

    def progress(words):
        stage = next((name for start, name in STAGES.items() if words.startswith(start)), REST)
        marks.append((stage, time.process_time()))

    make().export(folder, parts=parts, progress=progress)
    progress("")
    for (stage, start), (_, end) in itertools.pairwise(marks):
        seconds[stage] += end - start
    return seconds


def our_bare_disc(given, folder):
    """One disc's files, for which the disc is proved to turn in its pin wheel."""
    seconds = exported(lambda: bare_disc(given), folder, ["disc_1"])
    require_same_disc(bare_disc(given).part("disc_1").Volume(), given)
    return seconds


def our_disc(given, folder):
    """One disc's files, for which the whole drive is still proved to turn."""
    return exported(lambda: drive(given["pins"]), folder, ["disc_1"])


def our_drive(given, folder):
    return exported(lambda: drive(given["pins"]), folder, None)


def require_same_disc(volume, given):
    if abs(volume / given["volume"] - 1) > 2e-3:
        raise SystemExit("The two discs differ, so their times cannot be compared.")


def peer_spec(given, **more):
    from cycloidgen.core.spec import GearSpec

    return GearSpec(
        lobes=given["pins"] - 1,
        pin_circle_radius=given["pin_circle_diameter"] / 2,
        pin_radius=given["pin_diameter"] / 2,
        eccentricity=given["eccentricity"],
        disc_thickness=given["thickness"],
        center_bore_diameter=given["bore"],
        output_pin_count=HOLES,
        output_bolt_circle_radius=given["hole_circle"],
        output_pin_diameter=given["hole"] - 2 * given["eccentricity"],
        hole_clearance=0,
        profile_clearance=CLEARANCE,
        edge_chamfer=CHAMFER,
        **more,
    )


def peer_disc(given, folder):
    import cadquery as cq
    from cycloidgen.export.solid import disc_solid

    spec = peer_spec(given)
    start = time.process_time()
    disc = disc_solid(spec, bore=given["bore"])
    cq.Assembly(name="drive").add(disc, name="disc").export(str(folder / "disc.step"))
    cq.exporters.export(disc, str(folder / "disc.stl"), tolerance=TOLERANCE, angularTolerance=0.1)
    seconds = time.process_time() - start
    require_same_disc(disc.val().Volume(), given)
    return seconds


def peer_drive(given, folder):
    """The assembly's STEP and the STLs; it is spared the STEP of each part, which we write."""
    from cycloidgen.export.solid import write_step, write_stls

    spec = peer_spec(given, disc_count=2, stl_linear_tolerance=TOLERANCE)
    start = time.process_time()
    write_step(spec, folder / "assembly.step")
    write_stls(spec, folder)
    return time.process_time() - start


JOBS = {job.__name__: job for job in (peer_disc, our_bare_disc, our_disc, peer_drive, our_drive)}
ROWS = {
    "bare disc": ("peer_disc", "our_bare_disc"),
    "drive's disc": ("peer_disc", "our_disc"),
    "drive": ("peer_drive", "our_drive"),
}
"""The peer's job and ours, for each kind of row."""


def run_job(job, discs):
    """Return the job's time for each disc but the first, which loads the libraries."""
    warm_up, *others = discs
    with tempfile.TemporaryDirectory() as folder:
        # The peer's disc loads all that its drive does, in a small part of the time.
        (peer_disc if job is peer_drive else job)(warm_up, Path(folder))
    # Imports are left out, and so is the search for garbage among all that they made.
    gc.collect()
    times = []
    for disc in others:
        with tempfile.TemporaryDirectory() as folder:
            times.append(job(disc, Path(folder)))
    return times


def timed(python, job, discs):
    command = [str(python), __file__, "--job", job, json.dumps(discs)]
    # Idle BLAS threads spin, which would count as work on both sides.
    quiet = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    result = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=quiet)
    return json.loads(result.stdout.splitlines()[-1])


def peer_python():
    """Install the peer in an environment of its own, with the same CadQuery as ours."""
    from importlib.metadata import version

    home = Path(__file__).parent / ".venv"
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        subprocess.run(["uv", "venv", "--python", sys.executable, home], check=True)
    wanted = [PEER, f"cadquery=={version('cadquery')}"]
    subprocess.run(["uv", "pip", "install", "--quiet", "--python", python, *wanted], check=True)
    return python


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer", metavar="PYTHON", help="an interpreter that has cycloidgen")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--job", nargs=2, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.job:
        print(json.dumps(run_job(JOBS[given.job[0]], json.loads(given.job[1]))))
        return

    theirs = given.peer or peer_python()
    pythons = {job: theirs if job.startswith("peer") else sys.executable for job in JOBS}
    discs = [sizes(pins) for pins in (WARM_UP, *PINS)]
    runs = [{job: timed(pythons[job], job, discs) for job in JOBS} for _ in range(given.repeats)]
    heads = ["job", "pins", "cycloidgen", "cadgears", "times as fast", *STAGES.values(), REST]
    print(f"| {' | '.join(heads)} |\n| --- {'| ---: ' * (len(heads) - 1)}|")
    for what, (their_job, our_job) in ROWS.items():
        for k, pins in enumerate(PINS):
            peer = statistics.median(run[their_job][k] for run in runs)
            stages = [
                statistics.median(run[our_job][k][stage] for run in runs)
                for stage in (*STAGES.values(), REST)
            ]
            ours, cells = sum(stages), " | ".join(f"{seconds:.2f}" for seconds in stages)
            print(f"| {what} | {pins} | {peer:.2f} | {ours:.2f} | {peer / ours:.1f} | {cells} |")


if __name__ == "__main__":
    main()
