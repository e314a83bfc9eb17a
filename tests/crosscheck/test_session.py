import psutil
import pytest

from pylrs.crosscheck.session import OctaveError, Session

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
