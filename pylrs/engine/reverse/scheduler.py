"""Run jobs until none is left: in this thread, on all cores or on a Dask cluster."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from pylrs.engine.compiled import loader
from pylrs.engine.reverse.plan import Job, Plan
from pylrs.engine.reverse.runner import Effort, Request, Result, Workspaces, run_job
from pylrs.errors import InputError, PylrsError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

# A search earns each costly step by first running about as long as that step takes.
SECONDS_BEFORE_LOADING = 0.01
SECONDS_BEFORE_THREADS = 0.15
SECONDS_BEFORE_COMPILING = 2.0

CLUSTER_TASK_SECONDS = 0.5
MAX_WORKERS = 1024


def check_workers(workers: int | None) -> None:
    if workers is not None and not (hasattr(workers, "__index__") and 0 < workers <= MAX_WORKERS):
        raise InputError(f"workers must be a whole number from 1 to {MAX_WORKERS}, not {workers!r}")


class Scheduler:
    """Iterate over this for the results. With one worker they come in depth-first order."""

    def __init__(
        self,
        plan: Plan,
        request: Request,
        workers: int | None = None,
        client: Any = None,
        jobs: Iterable[Job] | None = None,
    ) -> None:
        self._plan, self._request, self._client = plan, request, client
        self._workers = workers or _cores()
        self._alone_for = SECONDS_BEFORE_LOADING if workers else SECONDS_BEFORE_THREADS
        self._waiting = [plan.root] if jobs is None else list(jobs)
        self._running: dict[Future[Result], Job] = {}
        self._spent = 0.0

    @property
    def unfinished(self) -> list[Job]:
        """Exactly the work that the results so far do not cover."""
        return self._waiting + list(self._running.values())

    def __iter__(self) -> Iterator[Result]:
        if self._client is not None:
            yield from self._on_cluster()
            return
        workspaces: Workspaces = {}
        while self._waiting:
            started = time.monotonic()
            job = self._waiting.pop()
            result = run_job(self._plan, self._request, job, self._effort, 0, workspaces)
            self._spent += time.monotonic() - started
            yield self._accept(result)
            # Threads gain nothing while the search still runs in Python.
            if self._workers > 1 and self._spent > self._alone_for and not result.missing:
                break
        if self._waiting:
            yield from self._on_threads()

    @property
    def _effort(self) -> Effort:
        stages = (SECONDS_BEFORE_LOADING, SECONDS_BEFORE_COMPILING)
        return Effort(sum(self._spent >= seconds for seconds in stages))

    def _accept(self, result: Result) -> Result:
        if result.rest:
            self._waiting.append(result.rest)
        return result

    def _on_threads(self) -> Iterator[Result]:
        from concurrent.futures import ThreadPoolExecutor

        idle: list[Workspaces] = [{} for _ in range(self._workers)]

        def work(job: Job) -> Result:
            workspaces = idle.pop()
            try:
                return run_job(self._plan, self._request, job, Effort.CACHED, 0, workspaces)
            finally:
                idle.append(workspaces)

        threads = ThreadPoolExecutor(self._workers)
        for result in self._share(threads, lambda: work, lambda: self._workers):
            yield result
            # Only this thread compiles, because only here does Ctrl-C end the compiler.
            if result.missing and self._effort == Effort.COMPILE:
                loader.load(result.missing, may_compile=True)

    def _on_cluster(self) -> Iterator[Result]:
        """The plan travels with every task, so a worker that dies takes nothing with it."""

        def task() -> Callable[[Job], Result]:
            options: dict[str, Any] = {"effort": self._effort, "seconds": CLUSTER_TASK_SECONDS}
            return partial(run_job, self._plan, self._request, **options)

        def workers() -> int:
            return sum(self._client.nthreads().values()) or 1

        try:
            yield from self._share(self._client.get_executor(pure=False), task, workers)
        except PylrsError:
            raise
        except Exception as error:
            cause = str(error) or "the scheduler has gone, or has cancelled a job"
            raise PylrsError(f"the cluster failed: {cause}") from error

    def _share(
        self,
        executor: "Executor",
        task: Callable[[], Callable[[Job], Result]],
        workers: Callable[[], int],
    ) -> Iterator[Result]:
        from concurrent.futures import FIRST_COMPLETED, wait

        try:
            while self._waiting or self._running:
                started = time.monotonic()
                # A job in reserve for each worker keeps it busy while this thread writes.
                wanted = 2 * workers()
                self._split(2 * wanted)
                while self._waiting and len(self._running) < wanted:
                    job = self._waiting.pop()
                    self._running[executor.submit(task(), job)] = job
                done = wait(self._running, return_when=FIRST_COMPLETED).done
                self._spent += time.monotonic() - started
                for future in done:
                    result = future.result()
                    del self._running[future]
                    yield self._accept(result)
        finally:
            for future in self._running:
                future.cancel()
            executor.shutdown(wait=False)

    def _split(self, wanted: int) -> None:
        """The highest levels of a job hold its largest subtrees, so those are cut off."""
        while self._waiting and len(self._waiting) + len(self._running) < wanted:
            job = max(self._waiting, key=lambda job: job.depth - job.skip)
            if job.depth == job.skip:
                return
            self._waiting.remove(job)
            self._waiting += job.split()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
