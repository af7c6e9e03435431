"""Yield-curve forecasts, backtests and tests of accuracy, on data frames.

Every function calls the ``grid`` command and gives its digits, in the columns of its CSV.

The first argument
    A DataFrame of yields, the path of a file of yields, or a list of either; these get the study that ``grid init`` would write.
    Or the path of a study, or the name of a bundled one such as ``"demo"``.
Keywords
    The command's options, so that ``--first-origin`` is ``first_origin=`` and ``--from`` is ``from_=``, and the keys of a study,
    such as ``window=120`` or ``model={"DNS": {"decay": 0.05}}``. An option that takes a file takes a DataFrame too.
``settings=``
    Keys of the study, for those that an option of the same name hides. ``None`` takes a key out.
``progress=``
    ``False`` keeps the progress off standard error, and a function gets each share from 0 to 1 and its line of text.
"""

import warnings

from ._errors import GridError, GridWarning, RefusedError
from ._frames import Forecast
from ._functions import ModelFunction
from ._run import Run, run
from ._verbs import fit, forecast, premia, read, risk, simulate

__all__ = [
    "Forecast",
    "GridError",
    "GridWarning",
    "ModelFunction",
    "RefusedError",
    "Run",
    "fit",
    "forecast",
    "premia",
    "read",
    "risk",
    "run",
    "simulate",
]

# Python shows a warning once for each line of code, but in a loop over markets it is about other data each time.
warnings.simplefilter("always", GridWarning, append=True)
