import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from pylrs.crosscheck.octave.session import OctaveError, Session

TROUBLE = {
    "hang": "function x = hang()\nwhile true, end\n",
    "die": "function x = die()\nkill(getpid(), 9);\n",
}


@pytest.mark.parametrize(("function", "cause"), [("hang", "no answer"), ("die", "Octave")])
def test_a_hung_or_dead_octave_is_reported_and_leaves_no_process(octave, function, cause):
    with Session(TROUBLE) as session:
        process = psutil.Process(int(session.feval("getpid")))
        session._timeout = 2
        with pytest.raises(OctaveError, match=cause):
            session.feval(function)
    _, alive = psutil.wait_procs([process], timeout=3)
    assert all(survivor.status() == psutil.STATUS_ZOMBIE for survivor in alive)


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_octave_does_not_outlive_its_parent(octave, ending):
    script = f"""
from pylrs.crosscheck.octave.session import Session
session = Session({TROUBLE!r})
print(int(session.feval("getpid")), session.folder, flush=True)
session.feval("hang")
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        pid, folder = parent.stdout.readline().decode().split()
        processes = psutil.Process(parent.pid).children(recursive=True)
        parent.send_signal(ending)
    assert int(pid) in [process.pid for process in processes]
    _, alive = psutil.wait_procs(processes, timeout=3)
    assert all(survivor.status() == psutil.STATUS_ZOMBIE for survivor in alive)
    assert not Path(folder).exists()


@pytest.mark.parametrize("command", ["{}", "env '{}' --no-history"])
def test_the_executable_may_have_spaces_or_arguments(octave, tmp_path, monkeypatch, command):
    (link := tmp_path / "my octave").symlink_to(octave)
    monkeypatch.setenv("OCTAVE_EXECUTABLE", command.format(link))
    with Session({}) as session:
        assert session.feval("plus", 1, 2) == 3
