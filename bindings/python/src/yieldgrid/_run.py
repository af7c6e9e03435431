"""Backtests, and the questions that a stored one answers."""

import os
from pathlib import Path
from typing import Any, Optional, Union

import pandas as pd

from ._call import call
from ._verbs import Added, Names, Study


class Run:
    """A stored backtest. :func:`run` makes one, and ``Run(name)`` finds one, with ``store=`` or ``cluster=`` if it is elsewhere.

    Each method takes the options of the command of its name, such as ``models=``, ``horizon=``, ``period=`` and ``of=``.
    """

    def __init__(self, name: str, **where: Any) -> None:
        self.name = name
        """As ``grid runs`` lists it."""
        self._where = where
        self._key: Optional[str] = None

    def __repr__(self) -> str:
        return f"Run({self.name!r})"

    def table(self, **options: Any) -> pd.DataFrame:
        """RMSPEs, their ratios to the benchmark's, and the scores of the bands. The maturity ``"trace"`` is the whole curve."""
        return self._ask("table", options)

    def forecasts(self, **options: Any) -> pd.DataFrame:
        """Every forecast with its bands and its outcome."""
        return self._ask("forecasts", options)

    def tests(self, **options: Any) -> pd.DataFrame:
        """Tests of equal accuracy. ``benchmark=`` chooses the other side, and ``test=`` one test."""
        return self._ask("tests", options)

    def weights(self, **options: Any) -> pd.DataFrame:
        """The combinations' weights at each origin, or their means with ``summary=True``."""
        return self._ask("weights", options)

    def fits(self, **options: Any) -> pd.DataFrame:
        """Each fit's status, and the reason if it failed."""
        return self._ask("fits", options)

    def sweep(self, **options: Any) -> pd.DataFrame:
        """The verdict on each sweep: whether its best variant's gain is more than the luck of many tries."""
        return self._ask("sweep", options)

    def report(self, output: Union[str, "os.PathLike[str]"] = "report.html") -> Path:
        """Writes the findings, tables and figures as one ``.html`` page, or as files in a folder, and gives the path."""
        self._ask("report", {"output": output})
        return Path(output)

    def status(self, **options: Any) -> pd.DataFrame:
        """The run's state and counts of fits. ``watch=True`` first waits for its end, and raises if it did not finish."""
        return self._ask("status", options)

    def cancel(self) -> None:
        """Stops a run that is going on a cluster. Its results stay."""
        self._ask("cancel", {})

    def remove(self) -> None:
        """Deletes the run, and its results unless another run uses them."""
        self._ask("remove", {})

    def _ask(self, command: str, options: dict[str, Any]) -> pd.DataFrame:
        return call(command, self.name, {**self._where, **options}, run_key=self._key).frame()


def run(study: Study, /, *, models: Names = None, add: Added = None, name: Optional[str] = None, **options: Any) -> Run:
    """Backtests a study on every window. Only what the store lacks is computed, so after an interrupt the same call goes on.

    :param models: Only these models and combinations, with the benchmark and those of ``add``.
    :param add: Further models by name: a :data:`ModelFunction`, or a table of forecasts.
    :param name: By default the study's name and a checksum of all that defines the run, so that no run replaces another.
    :param options: Those of ``grid run``, such as ``store=``, ``cluster=`` and ``detach=``, and keys of the study.
    """
    if options.get("each") is not None or options.get("dry_run"):
        raise TypeError("run() makes one run, so it takes neither each= nor dry_run=. For several markets, call it once for each.")
    made = call("run", study, {"models": models, "add": add, "name": name, **options}).run
    result = Run(made["name"], **made["options"])
    result._key = made["key"]
    return result
