"""Run jobs until none is left: in this thread, on all cores or on a Dask cluster."""

import os
import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from pylrs.engine.compiled import loader
from pylrs.engine.plan import Job, Plan
from pylrs.engine.runner import Effort, Request, Result, Workspaces, run_job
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
        self._running: dict[Future[Result], tuple[Job, Workspaces | None]] = {}
        self._spent = 0.0

    @property
    def unfinished(self) -> list[Job]:
        """Exactly the work that the results so far do not cover."""
        return self._waiting + [job for job, _ in self._running.values()]

    def __iter__(self) -> Iterator[Result]:
        if self._client is not None:
            yield from self._share(self._client.get_executor(pure=False))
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
            from concurrent.futures import ThreadPoolExecutor

            yield from self._share(ThreadPoolExecutor(self._workers))

    @property
    def _effort(self) -> Effort:
        stages = (SECONDS_BEFORE_LOADING, SECONDS_BEFORE_COMPILING)
        return Effort(sum(self._spent >= seconds for seconds in stages))

    def _accept(self, result: Result) -> Result:
        if result.rest:
            self._waiting.append(result.rest)
        return result

    def _share(self, executor: "Executor") -> Iterator[Result]:
        from concurrent.futures import FIRST_COMPLETED, wait

        local = self._client is None
        idle: list[Workspaces | None] = []
        try:
            while self._waiting or self._running:
                started = time.monotonic()
                # A job in reserve for each worker keeps it busy while this thread writes.
                wanted = 2 * (
                    self._workers if local else sum(self._client.nthreads().values()) or 1
                )
                self._split(2 * wanted)
                while self._waiting and len(self._running) < wanted:
                    job = self._waiting.pop()
                    workspaces = idle.pop() if idle else {} if local else None
                    # Only this thread compiles, because only here does Ctrl-C end the compiler.
                    effort = Effort.CACHED if local else self._effort
                    seconds = 0 if local else CLUSTER_TASK_SECONDS
                    task = (self._plan, self._request, job, effort, seconds, workspaces)
                    self._running[executor.submit(run_job, *task)] = job, workspaces
                done = wait(self._running, return_when=FIRST_COMPLETED).done
                self._spent += time.monotonic() - started
                for future in done:
                    result = future.result()
                    idle.append(self._running.pop(future)[1])
                    yield self._accept(result)
                    if local and result.missing and self._effort == Effort.COMPILE:
                        loader.load(result.missing, may_compile=True)
        except Exception as error:
            if local or isinstance(error, PylrsError):
                raise
            raise PylrsError(f"the cluster failed: {type(error).__name__}: {error}") from error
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
