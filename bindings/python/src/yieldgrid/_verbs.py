"""The commands that store nothing. ``help(yieldgrid)`` explains the arguments that they share."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Optional, Union

import pandas as pd

from ._call import call
from ._frames import Forecast
from ._functions import ModelFunction

File = Union[pd.DataFrame, str, "os.PathLike[str]"]
Study = Union[File, Sequence[File]]
Added = Optional[Mapping[str, Union[ModelFunction, File]]]
Names = Union[str, Sequence[str], None]
Horizons = Union[int, str, Sequence[int], None]


def read(data: Study, /, **options: Any) -> pd.DataFrame:
    """The monthly yields as the models see them, in the columns ``date``, ``maturity``, ``yield`` and ``as_of``.

    The options are those of ``grid data show``, such as ``units="decimal"``, or ``macro=True`` for macro series.
    """
    return call("data show", data, options).frame()


def forecast(
    study: Study, /, *, models: Names = None, horizon: Horizons = None, add: Added = None, figure: bool = True, **options: Any
) -> Forecast:
    """Forecasts from the latest quotes, with bands: a row for each model, horizon and maturity.

    :param models: By default the study's models, the recommended one first.
    :param horizon: Months ahead; by default 1 to 24. ``on="year-end"`` forecasts a date.
    :param add: Further models by name: a :data:`ModelFunction`, or a table of forecasts.
    :param figure: False saves the work of the figures, which a notebook shows.
    :param options: Those of ``grid forecast``, such as ``of="10Y - 2Y"`` with ``below=0``, and keys of the study.
    """
    reply = call("forecast", study, {"models": models, "horizon": horizon, "add": add, **options}, figure=figure)
    result = Forecast(reply.table)
    result.attrs.update(reply.frame().attrs)
    result.figure = reply.figure
    return result


def simulate(
    study: Study, /, *, paths: Optional[int] = None, horizon: Optional[int] = None, add: Added = None, **options: Any
) -> pd.DataFrame:
    """Paths of the curve whose quantiles are the forecast's bands: a row for each path and month, and a column for each maturity.

    The options are those of ``grid simulate``, such as ``model=`` and ``given=``, and keys of the study, such as ``seed=``.
    """
    return call("simulate", study, {"paths": paths, "horizon": horizon, "add": add, **options}).frame()


def risk(study: Study, /, holdings: File, *, horizon: Horizons = None, add: Added = None, **options: Any) -> pd.DataFrame:
    """A portfolio's value, duration, expected return, value at risk and expected shortfall by horizon, with their record.

    :param holdings: Bonds under ``maturity``, ``coupon`` and ``amount``, or cash flows under ``maturity`` and ``amount``.
    :param options: Those of ``grid risk``, such as ``levels=[95, 99]``, and keys of the study.
    """
    return call("risk", study, {"holdings": holdings, "horizon": horizon, "add": add, **options}).frame()


def premia(study: Study, /, *, models: Names = None, **options: Any) -> pd.DataFrame:
    """Yields split into expected short rates and term premia: a row for each model, date and maturity.

    Bare yields get the models ``ACM`` and ``AFNS``. The options are those of ``grid premia``, such as ``daily=True``.
    """
    return call("premia", study, {"models": models, **options}).frame()


def fit(study: Study, /, model: str, **options: Any) -> pd.DataFrame:
    """One model's fit in sample, as a long table whose ``section`` is ``summary``, ``parameter``, ``smoothed`` and so on.

    The options are those of ``grid fit``, such as ``to="2009-12"``. The model's own keys go under ``settings=``.
    """
    return call("fit", study, {"model": model, **options}).frame()
