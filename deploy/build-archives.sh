#!/usr/bin/env bash
# Builds archives of `grid` and Python wheels that need no .NET, and their checksums.
# Needs the .NET SDK, `zip` for Windows, and for the wheels a Python with the packages build, setuptools and wheel.
# Usage: build-archives.sh FOLDER [PLATFORM...]
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:?Usage: build-archives.sh FOLDER [PLATFORM...]}"
output=$(cd "$1" && pwd)
shift
[ $# != 0 ] || set -- win-x64 osx-arm64 linux-x64 linux-arm64
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$checkout/Directory.Build.props")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python=
for candidate in python3 /usr/bin/python3; do
  if [ -z "$python" ] && $candidate -I -c 'import build, setuptools, wheel' 2>/dev/null; then python=$candidate; fi
done
[ -n "$python" ] || echo "No wheels are built: python3 lacks build, setuptools or wheel." >&2

# In a copy, since setuptools writes beside its sources.
build_wheel() {
  local source=$work/wheel-$1
  mkdir -p "$source/bindings"
  cp -R "$checkout/bindings/python" "$source/bindings"
  cp "$checkout/LICENSE" "$checkout/Directory.Build.props" "$source"
  rm -rf "$source/bindings/python/build"
  GRID_WHEEL_PLATFORM=$1 GRID_WHEEL_COMMAND=$2 $python -I -m build --wheel --no-isolation --outdir "$output" "$source/bindings/python" \
    >"$work/wheel.log" 2>&1 || { cat "$work/wheel.log" >&2; return 1; }
}

for platform in "$@"; do
  name=yield-grid-$version-$platform
  # The build stays out of the checkout's own bin and obj.
  dotnet publish "$checkout/src/Client" "@$checkout/deploy/standalone.rsp" --runtime "$platform" \
    --artifacts-path "$work/build" --output "$work/$name"
  [ -z "$python" ] || build_wheel "$platform" "$work/$name"
  cp "$checkout/LICENSE" "$checkout/README.md" "$work/$name"
  cp -R "$checkout/docs" "$work/$name"
  if [[ $platform == win-* ]]; then
    rm -f "$output/$name.zip"
    (cd "$work" && zip -qr "$output/$name.zip" "$name")
  else
    tar -czf "$output/$name.tar.gz" -C "$work" "$name"
  fi
done

cd "$output"
if command -v sha256sum >/dev/null; then sha256sum yield*grid-"$version"-*; else shasum -a 256 yield*grid-"$version"-*; fi | tee SHA256SUMS
