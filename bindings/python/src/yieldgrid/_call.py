"""One request to ``grid call``, which docs/calls.md describes."""

import contextlib
import json
import logging
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import IO, Any, Optional

import pandas as pd

from _yieldgrid_command import PROGRAM

from ._errors import GridError, RefusedError, warn
from ._frames import to_frame
from ._functions import forecasts_of
from ._progress import Progress
from ._values import to_json

REFUSED = 2
SECONDS_TO_STOP = 30

log = logging.getLogger("yieldgrid")


@dataclass
class Reply:
    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    figure: Optional[str] = None
    run: dict[str, Any] = field(default_factory=dict)

    def frame(self) -> pd.DataFrame:
        self.table.attrs.update(notes=self.notes, warnings=self.warnings)
        return self.table


def call(command: str, subject: Any, keywords: Mapping[str, Any], **fields: Any) -> Reply:
    """Raises the command's warnings as they come, and its failure at the end."""
    options = dict(keywords)
    progress = Progress(options.pop("progress", True))
    added = options.pop("add", None) or {}
    if not isinstance(added, Mapping):
        raise TypeError("add= takes models by name, as in add={'MINE': function}.")
    fields["add"] = {name: {"function": True} if callable(source) else source for name, source in added.items()}
    fields["settings"] = options.pop("settings", None)
    subject = subject.to_frame() if isinstance(subject, pd.Series) else subject
    request = to_json({"command": command, "subject": subject, "options": options, **fields})

    with tempfile.TemporaryFile() as errors, _started(errors) as (sink, source):
        try:
            _send(sink, request)
            reply = _converse(sink, source, {str(name): model for name, model in added.items()}, progress)
        finally:
            progress.clear()
        if reply is None:
            errors.seek(0)
            raise GridError(f"{_program()} ended without an answer. {errors.read().decode(errors='replace')[-2000:]}".strip())
        return reply


def _converse(sink: IO[bytes], source: IO[bytes], added: Mapping[str, Any], progress: Progress) -> Optional[Reply]:
    """None if the command has died."""
    reply, chunks = Reply(), []
    for message in (json.loads(line) for line in source if line.startswith(b"{") and line.endswith(b"\n")):
        kind = message["kind"]
        if kind == "rows":
            chunks.append(message["columns"])
        elif kind == "table":
            reply.table = to_frame(message["names"], message["types"], chunks)
        elif kind == "note":
            reply.notes.append(message["text"])
            log.info("%s", message["text"])
        elif kind == "warning":
            reply.warnings.append(message["text"])
            progress.clear()
            warn(message["text"])
        elif kind == "progress":
            progress.show(message["share"], message["text"])
        elif kind == "windows":
            _send(sink, to_json({"csv": forecasts_of(added[message["model"]], message, progress)}))
        elif kind == "figure":
            reply.figure = message["svg"]
        elif kind == "run":
            reply.run = message
        elif kind == "end" and message["code"] == 0:
            return reply
        elif kind == "end":
            raise (RefusedError if message["code"] == REFUSED else GridError)(message["text"])
    return None


def _program() -> str:
    program = os.environ.get("GRID_PROGRAM") or (PROGRAM if os.path.exists(PROGRAM) else shutil.which("grid"))
    if program is None:
        raise GridError("The grid command is neither in this package nor on the path. Install a release's wheel, or set GRID_PROGRAM.")
    return program


def _send(sink: IO[bytes], line: bytes) -> None:
    # If the command has ended, its output says why.
    with contextlib.suppress(OSError):
        sink.write(line)
        sink.flush()


@contextlib.contextmanager
def _started(errors: IO[bytes]) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    """The command's input and output. However the block ends, closing that input stops the command in good order."""
    pipe = subprocess.PIPE
    try:
        process = subprocess.Popen([_program(), "call", "--attached"], stdin=pipe, stdout=pipe, stderr=errors, start_new_session=True)
    except OSError as error:
        raise GridError(f"{_program()} cannot be started: {error.strerror}.") from error
    assert process.stdin is not None and process.stdout is not None
    try:
        yield process.stdin, process.stdout
    finally:
        try:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.communicate(timeout=SECONDS_TO_STOP)
        finally:
            process.kill()
            process.wait()
