#!/usr/bin/env bash
# Runs the Windows archive under Wine and the ARM archive under QEMU, and holds their numbers against the linux-x64 archive's.
# Usage, on Debian for x64: check-platforms.sh FOLDER, where build-archives.sh has filled FOLDER.
# Needs the packages wine, wine64, qemu-user, libc6-arm64-cross, libstdc++6-arm64-cross and python3, and in ARM_LIBRARIES
# a folder with the libraries of libssl3:arm64 (by default where that package installs them).
set -euo pipefail
archives=$(realpath "${1:?Usage: check-platforms.sh FOLDER}")
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all LC_ALL=C.UTF-8
trap 'wineserver --wait; rm -rf "$work"' EXIT
file="rentes é 金利.csv"

# Neither emulator can map code twice as .NET does by default, and Wine does not save the registers of AVX-512.
on_linux-x64() { ./program/grid "$@"; }
on_win-x64() { DOTNET_EnableWriteXorExecute=0 DOTNET_EnableAVX512=0 wine program/grid.exe "$@"; }
on_linux-arm64() {
  DOTNET_EnableWriteXorExecute=0 qemu-aarch64 -L /usr/aarch64-linux-gnu \
    -E LD_LIBRARY_PATH="${ARM_LIBRARIES:-/usr/lib/aarch64-linux-gnu}" program/grid "$@"
}

cat >"$work/small.toml" <<'TOML'
benchmark = "DNS"
horizons = [1, 6]
first_origin = "1999-12"
model = [
  { name = "DNS" },
  { name = "RW", curve = "none", dynamics = "random-walk" },
  { name = "FADNS", macro_factors = 1 },
  { name = "TVL", decay = "time-varying" },
]
combination = [{ name = "MIX", members = ["DNS", "FADNS", "TVL"], weights = "inverse-rmspe", window = 12 }]
yields = { simulate = true, to = "2001-12", maturities = [3, 12, 24, 60, 84, 120] }
TOML

python3 - >"$work/$file" <<'PYTHON'
import math, random
random.seed(1)
maturities, factors = [3, 12, 24, 60, 84, 120], [0, 0, 0]
print("date", *(f"{months}M" for months in maturities), sep=",")
for t in range(132):
    factors = [0.95 * factor + random.gauss(0, 0.25) for factor in factors]
    slopes = [(1 - math.exp(-0.06 * months)) / (0.06 * months) for months in maturities]
    curve = [5 + factors[0] + (factors[1] - 1) * s + factors[2] * (s - math.exp(-0.06 * m)) for m, s in zip(maturities, slopes)]
    print(f"{2000 + t // 12}-{t % 12 + 1:02}", *(f"{value + random.gauss(0, 0.03):.3f}" for value in curve), sep=",")
PYTHON

for platform in linux-x64 win-x64 linux-arm64; do
  mkdir "$work/$platform" && cd "$work/$platform"
  if [ $platform = win-x64 ]; then python3 -m zipfile -e "$archives"/*-$platform.zip .; else tar -xzf "$archives"/*-$platform.tar.gz; fi
  mv yield-grid-* program
  cp "$work/small.toml" "$work/$file" .
  SECONDS=0
  on_$platform run small.toml --format csv >table.csv
  on_$platform report small
  grep -qF "<svg" report.html
  on_$platform init "$file"
  grep -qF "$file" study.toml
  on_$platform forecast study.toml --models DNS,RW --format csv >forecast.csv
  echo "$platform took $SECONDS s."
done

python3 - "$work" <<'PYTHON'
import csv, sys

def cells(platform, table):
    with open(f"{sys.argv[1]}/{platform}/{table}", encoding="utf-8") as file:
        return [cell for row in csv.reader(file) for cell in row]

def gap(ours, theirs):
    return 0 if ours == theirs else abs(float(ours) - float(theirs))

for platform in "win-x64", "linux-arm64":
    for table in "table.csv", "forecast.csv":
        widest = max(gap(*pair) for pair in zip(cells("linux-x64", table), cells(platform, table), strict=True))
        print(f"{platform}, {table}: the largest difference is {widest:.1e}.")
        if not widest <= 1e-4:
            sys.exit("That is too large.")
PYTHON
