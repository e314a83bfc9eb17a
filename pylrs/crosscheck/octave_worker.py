"""The child process that holds an oct2py session.

Importing oct2py starts Octave and changes the environment, and its timeout measures silence
rather than time. In a child, all of that can be configured first and killed afterwards.
"""

import os
import pickle
import sys


def serve() -> None:
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # oct2py prints; the pipe is for replies
    from oct2py import octave

    try:
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            pickle.dump(octave.feval(function, *arguments, nout=1, verbose=False), replies)
            replies.flush()
    except EOFError:
        pass
    finally:
        octave.exit()


if __name__ == "__main__":
    serve()
