"""Runs jobs in other processes, which may crash or be stopped in the middle of one.

The command line and the studio both use this. Workers are spawned, since a forked one would hang
in the CAD kernel. A worker imports this module first, so it stays light.
"""

import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import wait
from typing import Any

from cadgears.cad.kernel import out_of_memory
from cadgears.core.garbage import collect_seldom

Watch = Callable[[str], None]
"""A callback that is told each stage of a job. It stops the job by raising."""

_HEARTBEAT = 0.25
"""Seconds between two calls of a `Watch` while a job stays at one stage."""
_MOST_WORKERS = 8
"""The most workers, unless more are asked for: each takes up to 1 GB."""
_KILLED = -9
"""The exit code after SIGKILL, with which the system ends a process when memory runs out."""
_NICENESS = 5
"""How far a background worker lowers its priority. Chosen, so that the browser comes first."""


class JobFailed(Exception):
    """A fault in cadgears, and not in the design. The text is fit to show."""


class Worker:
    """One process, which starts when first needed, and again after it has died or been stopped.

    When it is stopped, a job in hand gets `grace` seconds to undo its work, and is then killed.
    The process calls `prepare` before its first job, and never outlives the one that started it.
    """

    def __init__(self, grace: float = 0.0, prepare: Callable[[], object] = tuple) -> None:
        self.grace = grace
        self._prepare = prepare
        self._job_lock = threading.Lock()
        self._process_lock = threading.RLock()
        self._process: Any = None
        self._pipe: Any = None
        self._closed = False

    def start(self) -> None:
        """Start the process, unless it is running."""
        with self._process_lock:
            if self._closed:
                raise JobFailed("cadgears is closing")
            if not (self._process and self._process.is_alive()):
                self._spawn()

    def run(self, job: Callable[..., Any], *arguments: Any, watch: Watch | None = None) -> Any:
        """Run `job` and return its value, or raise as `result` does. Threads take turns.

        With a `watch`, the job gets a last argument: a function to which it names each stage.
        """
        with self._job_lock:
            self.submit(job, *arguments, watched=bool(watch))
            return self.result(watch)

    def submit(self, job: Callable[..., Any], *arguments: Any, watched: bool = False) -> None:
        """Start a job without waiting for it. Take its `result` before starting another."""
        self.start()
        with suppress(OSError):  # a worker that has died is found when it is read
            self._pipe.send((job, arguments, watched))

    def result(self, watch: Watch | None = None) -> Any:
        """Wait for the job, and return its value.

        A `DesignError` or `OSError` is raised as it is, and any other fault as `JobFailed`.
        """
        value: Any
        kind, value = "stage", "Starting"
        try:
            while kind == "stage":
                if watch:
                    watch(value)
                if self._pipe.poll(_HEARTBEAT):
                    kind, value = self._receive()
        except BaseException:
            stop([self])
            raise
        if kind == "error":
            raise value
        return value

    def close(self) -> None:
        """Stop the process for good."""
        with self._process_lock:
            self._closed = True
            stop([self])

    def _spawn(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self.grace, self._prepare))
        process.daemon = True
        # It starts with Ctrl-C ignored, which would give a traceback while it imports.
        with handling(signal.SIGINT, signal.SIG_IGN):
            process.start()
            self._process = process
        theirs.close()

    def _receive(self) -> tuple[str, Any]:
        """Return the next message: a "stage", the value once "done", or an "error"."""
        try:
            kind, value = self._pipe.recv()
        except (EOFError, OSError):
            self._process.join()
            if self._process.exitcode == _KILLED:
                return "error", out_of_memory(
                    "The build was killed, most likely for lack of memory"
                )
            return "error", JobFailed("The CAD kernel crashed")
        return kind, value


def side_by_side(
    jobs: Iterable[Callable[[Watch], Any]], count: int, grace: float, watch: Callable[..., None]
) -> Iterator[tuple[Any, Any]]:
    """Run jobs on `count` workers, and yield each as it ends, with its value or its exception.

    `watch` is given a job and the stage that it has reached.
    """
    waiting = list(jobs)[::-1]
    workers = [Worker(grace) for _ in range(min(count, len(waiting)))]
    busy: dict[Worker, Any] = {}
    try:
        while waiting or busy:
            for worker in workers:
                if waiting and worker not in busy:
                    busy[worker] = waiting.pop()
                    worker.submit(busy[worker], watched=True)
            ready = wait([worker._pipe for worker in busy])
            for worker in [worker for worker in busy if worker._pipe in ready]:
                kind, value = worker._receive()
                if kind == "stage":
                    watch(busy[worker], value)
                else:
                    yield busy.pop(worker), value
    finally:
        stop(workers)


def stop(workers: Iterable[Worker]) -> None:
    """End the workers' processes. A Ctrl-C during their grace ends them at once."""
    started = [(worker._process, worker.grace) for worker in workers if worker._process]
    try:
        for process, _ in started:
            process.terminate()
        began = time.monotonic()
        for process, grace in started:
            process.join(max(began + grace - time.monotonic(), 0))
    finally:
        with handling(signal.SIGINT, signal.SIG_IGN):
            for process, _ in started:
                process.kill()
                process.join()


def usable_cores() -> int:
    """Return how many workers to run side by side, if the user does not say."""
    affinity = getattr(os, "sched_getaffinity", None)
    return min(len(affinity(0)) if affinity else os.cpu_count() or 1, _MOST_WORKERS)


def lower_priority() -> None:
    """Let other programs have the CPU first: a `prepare` for the studio's workers."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)


def fit_to_show(error: Exception) -> Exception:
    """Return an error unchanged if the user can act on it, and any other as a `JobFailed`.

    A `JobFailed` holds only text, since not every exception can be pickled. Its note has the
    traceback. A `MemoryError` becomes an `OSError` with advice.
    """
    from cadgears.core.findings import DesignError

    if isinstance(error, DesignError | OSError | JobFailed):
        return error
    if isinstance(error, MemoryError):
        return out_of_memory()
    failure = JobFailed(f"cadgears failed with {error!r}")
    failure.add_note("".join(traceback.format_exception(error)))
    return failure


@contextmanager
def handling(number: int, handler: Any) -> Iterator[None]:
    """Give a signal another handler for a while. Only the main thread can."""
    with ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            restore.callback(signal.signal, number, signal.signal(number, handler))
        yield


def _serve(pipe: Any, grace: float, prepare: Callable[[], object]) -> None:
    """Run jobs from the pipe until it closes: the main function of a worker's process.

    Ctrl-C is the parent's to handle. Its `terminate` raises here, so that a build can undo itself.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    threading.Thread(target=_follow_parent, args=(grace,), daemon=True).start()
    collect_seldom()

    def progress(stage: str) -> None:
        pipe.send(("stage", stage))

    with suppress(EOFError, OSError, KeyboardInterrupt):
        with suppress(Exception):  # the job will meet the same error, and can tell of it
            prepare()
        while True:
            job, arguments, watched = pipe.recv()
            try:
                answer = "done", job(*arguments, *[progress] * watched)
            except Exception as error:
                answer = "error", fit_to_show(error)
            pipe.send(answer)
    os._exit(0)


def _follow_parent(grace: float) -> None:
    """Stop this worker as its parent would have, if that one is killed first."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(grace)
        os._exit(1)
