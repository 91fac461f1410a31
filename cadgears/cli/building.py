"""The `build` command."""

from argparse import Namespace

from cadgears.cli.exporting import Job, Outcome, outcomes, worker_for
from cadgears.cli.output import (
    BAD_USAGE,
    CANNOT_WORK,
    DONE,
    complain,
    plain,
    printable,
    say,
    worded,
)
from cadgears.cli.sources import expanded, folders, read_or_complain
from cadgears.core.findings import DesignError, errors, refusal
from cadgears.design.derived import mechanism_of, verdict_of
from cadgears.export.build import formats_named
from cadgears.export.omissions import missing_models
from cadgears.export.report import REPORT, strays
from cadgears.workers import Worker


def build(args: Namespace) -> int:
    """Build, measure and export each design, and return the highest of their exit statuses."""
    formats_named(args.formats)
    if args.out == "":
        raise refusal("BAD_VALUE", "--out", "", "This is empty.", "Name a folder.")
    if args.jobs is not None and args.jobs < 1:
        message = f"{args.jobs} must be at least 1."
        raise refusal("BAD_VALUE", "--jobs", args.jobs, message, "Leave it out to use every core.")
    sources = expanded(args.designs)
    with worker_for(sources, args.formats) as worker:
        return _build_all(args, sources, worker)


def _build_all(args: Namespace, sources: list[str], worker: Worker | None) -> int:
    jobs = []
    statuses = dict.fromkeys(sources, BAD_USAGE)
    for source, folder in zip(sources, folders(sources, args.out), strict=True):
        if (design := read_or_complain(source, args.flags)) is not None:
            statuses[source], findings = CANNOT_WORK, design.check()
            if judged := verdict_of(design, findings):
                say(f"{source}: {plain(str(judged))}")
            for finding in findings:
                say(f"{source}: {worded(finding)}")
            if not errors(findings):
                jobs.append(Job(source, design, folder, args.formats, args.parts))
    for job, outcome in outcomes(jobs, args.jobs, worker):
        statuses[job.source] = _report(job, outcome)
    if len(sources) > 1:
        failed = [source for source in sources if statuses[source] != DONE]
        rest = f" Not built: {', '.join(failed)}." if failed else ""
        say(f"Built {len(sources) - len(failed)} of {len(sources)} designs.{rest}")
    return max(statuses.values())


def _report(job: Job, outcome: Outcome) -> int:
    """Print the files that a job wrote, or why it failed, and return its exit status."""
    source = job.source
    if isinstance(outcome, DesignError | OSError):
        complain(source, outcome)
        misuse = isinstance(outcome, OSError) or outcome.findings[0].code == "UNKNOWN_PART"
        return BAD_USAGE if misuse else CANNOT_WORK
    if isinstance(outcome, Exception):
        say(f"{source}: error: {outcome}. Nothing was written.")
        say("Please report this with the design file; `export` in Python shows the traceback.")
        return CANNOT_WORK
    print(*(printable(str(file)) for file in outcome), sep="\n", flush=True)
    say(f"{source}: Every measurement passed. The files are in {job.folder}")
    if job.parts is None:
        mechanism = mechanism_of(job.design)
        if missing := missing_models(mechanism, formats_named(job.formats)):
            say(f"{source}: warning: {missing}")
        for jig in mechanism.jigs():
            say(f"{source}: {jig.full_description.rstrip('.')}: build it with --parts {jig.name}.")
    if names := strays(job.folder):
        say(f"{source}: warning: {REPORT} does not describe {', '.join(names)}: another build's.")
    return DONE
