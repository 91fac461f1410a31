"""Runs the exports of `build`.

The CAD kernel works in other processes, so that its crash can be reported. The exception is a
single design, built by a program that has the kernel loaded already.
"""

from __future__ import annotations

import signal
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cadgears.cli.output import progress
from cadgears.cli.sources import name_of
from cadgears.cli.warming import warm_up
from cadgears.design.base import Design
from cadgears.design.derived import product_of
from cadgears.export.build import build, formats_named
from cadgears.workers import Watch, Worker, fit_to_show, handling, side_by_side, usable_cores

if TYPE_CHECKING:
    from cadgears.export.making import Aside, Share

Outcome = list[Path] | Exception
"""The files that were written, or why none was."""

_GRACE = 3.0
"""Seconds for a worker to undo its build. One that is stuck in the kernel is then killed."""


@dataclass(frozen=True)
class Job:
    """The export of one design."""

    source: str
    design: Design
    folder: Path
    formats: str
    parts: str | None

    def __call__(self, watch: Watch, aside: Aside | None = None) -> list[Path]:
        product, chosen = product_of(self.design), formats_named(self.formats)
        name = name_of(self.source)
        return build(
            product, self.folder, chosen, self.parts, progress=watch, name=name, aside=aside
        )


@contextmanager
def worker_for(sources: Sequence[str], formats: str) -> Iterator[Worker | None]:
    """Start the worker that shares the build of a single design, so that it loads meanwhile.

    Yield None if there are several designs, or if this process has the kernel loaded already.
    """
    with handling(signal.SIGTERM, lambda number, _: sys.exit(128 + number)):  # stop workers too
        if len(sources) != 1 or "cadquery" in sys.modules:
            yield None
            return
        # It writes nowhere else, so it can be killed at any moment.
        with tempfile.TemporaryDirectory(prefix="cadgears-", ignore_cleanup_errors=True) as scratch:
            solids = any(kind.of_solids for kind in formats_named(formats).values())
            worker = Worker(prepare=partial(warm_up, solids, scratch))
            try:
                worker.start()
                yield worker
            finally:
                worker.close()


def outcomes(
    jobs: Sequence[Job], count: int | None, worker: Worker | None
) -> Iterator[tuple[Job, Outcome]]:
    """Yield each job as it ends. Several run side by side, on `count` workers."""
    outcome: Outcome
    with progress() as show:

        def watch(job: Job, stage: str) -> None:
            show(f"{job.source}: {stage}")

        if len(jobs) != 1 or not (worker or "cadquery" in sys.modules):
            yield from side_by_side(jobs, count or usable_cores(), _GRACE, watch)
            return
        aside = _aside(worker, jobs[0].design) if worker else None
        try:
            outcome = jobs[0](partial(watch, jobs[0]), aside)
        except Exception as error:
            outcome = fit_to_show(error)
    yield jobs[0], outcome


def _aside(worker: Worker, design: Design) -> Aside:
    """Return a function that starts a share of the build in the worker."""

    def start(share: Share) -> Callable[[], Any]:
        worker.submit(_do_share, design, share)
        return worker.result

    return start


def _do_share(design: Design, share: Share) -> Any:
    """Do a share in the worker. It works out the product again, which cannot be pickled."""
    return share(product_of(design), lambda _: None)
