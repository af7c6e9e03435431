"""Holds an installed package's forecast of the daily H.15 yields to that of the command which came with it."""

import io
import os
import shutil
import subprocess
import sys
import warnings

import pandas as pd

import yieldgrid

assert shutil.which("dotnet") is None and yieldgrid.__file__.startswith(sys.prefix)
warnings.filterwarnings("ignore", "The quotes of .* days old")
path = os.path.join(os.environ["GRID_DATA"], "FRB_H15.csv")
frame = pd.read_csv(path, header=5, index_col=0, parse_dates=True, na_values="ND")

subprocess.run(["grid", "init", path], check=True, capture_output=True)
text = subprocess.run(["grid", "forecast", "study.toml", "--format", "csv"], check=True, capture_output=True).stdout
expected = pd.read_csv(io.BytesIO(text), float_precision="round_trip")
numbers = ["horizon", "maturity", "forecast", "lower_50", "upper_50", "lower_90", "upper_90"]
pd.testing.assert_frame_equal(pd.DataFrame(yieldgrid.forecast(frame)[numbers]), expected[numbers], check_exact=True, check_dtype=False)
print(f"The installed package gives the command's {len(expected):,} forecasts and their bands, to the last digit.")
