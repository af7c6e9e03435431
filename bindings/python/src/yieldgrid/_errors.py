"""What the command's warnings and failures become."""

import inspect
import warnings


class GridWarning(UserWarning):
    """Something to know before trusting a result, such as a suspect quote."""


class GridError(RuntimeError):
    """The work failed. The message is the command's."""


class RefusedError(GridError, ValueError):
    """The command refused its input. The message names the cause and the remedy."""


def warn(text: str) -> None:
    """Warns at the caller's own line, however deep in this package the message arrives."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, GridWarning, stacklevel=level)
