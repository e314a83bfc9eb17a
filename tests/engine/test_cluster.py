"""Dask's failures, on a stand-in for its client."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import KilledWorker

import pylrs
from pylrs.engine.reverse import cluster, scheduler


class Client:
    def __init__(self, version=pylrs.__version__, workers=1):
        self._versions = {f"tcp://127.0.0.1:{k}": f"pylrs {version}" for k in range(workers)}

    def get_executor(self, pure):
        return ThreadPoolExecutor(1)

    def nthreads(self):
        return dict.fromkeys(self._versions, 1)

    def run(self, function, workers, on_error):
        return self._versions


def corners(client):
    options = {"client": client, "method": "reverse-search"}
    return len(pylrs.Polyhedron.from_inequalities([[1], [-1]], [1, 1], **options).vertices)


def test_another_version_is_named():
    with pytest.raises(pylrs.PylrsError, match=r"has pylrs 0\.1\.0, not"):
        corners(Client(version="0.1.0"))


def test_no_workers_is_said_at_once_and_ends_the_run_in_time(monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_WITHOUT_WORKERS", 0)
    with (
        pytest.warns(UserWarning, match="waiting"),
        pytest.raises(pylrs.PylrsError, match="no workers"),
    ):
        corners(Client(workers=0))


def test_a_job_that_dask_gives_up_is_tried_again_but_not_for_ever(monkeypatch):
    real, deaths = scheduler.run_job, [KilledWorker("job", None, 3)] * scheduler.SECOND_CHANCES

    def dying(*arguments, **options):
        if deaths:
            raise deaths.pop()
        return real(*arguments, **options)

    monkeypatch.setattr(KilledWorker, "__str__", lambda self: "killed")
    monkeypatch.setattr(scheduler, "run_job", dying)
    assert corners(Client()) == 2
    deaths += [KilledWorker("job", None, 3)] * 9
    with pytest.raises(pylrs.PylrsError, match="worker after worker die"):
        corners(Client())
