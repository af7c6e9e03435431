"""The ``grid`` command that a wheel carries. It stands apart from ``yieldgrid`` so that starting it does not import pandas."""

import os
import signal
import subprocess
import sys

PROGRAM = os.path.join(os.path.dirname(__file__), "bin", "grid.exe" if os.name == "nt" else "grid")


def main() -> None:
    if os.name == "nt":
        # Windows cannot replace a process. Ctrl-C reaches the command too, which then stops in good order.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call([PROGRAM, *sys.argv[1:]]))
    os.execv(PROGRAM, [PROGRAM, *sys.argv[1:]])
