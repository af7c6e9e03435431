"""Shows how far a call has come."""

import sys
from typing import Callable, Union

Watcher = Union[bool, Callable[[float, str], object]]


class Progress:
    """One line that is rewritten on a terminal or in a notebook, and plain lines in a log."""

    def __init__(self, watcher: Watcher) -> None:
        self._watcher = watcher
        self._width = 0

    def show(self, share: float, text: str) -> None:
        if callable(self._watcher):
            self._watcher(share, text)
        elif self._watcher and sys.stderr is not None:
            in_place = sys.stderr.isatty() or "ipykernel" in sys.modules
            print(f"\r{text:<{self._width}}" if in_place else text, end="" if in_place else "\n", file=sys.stderr, flush=True)
            self._width = len(text) if in_place else 0

    def clear(self) -> None:
        if self._width > 0:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0
