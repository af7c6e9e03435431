#!/usr/bin/env bash
# Builds archives of `grid` that need no .NET, and their checksums. Needs the .NET SDK, and `zip` for Windows.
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

for platform in "$@"; do
  name=yield-grid-$version-$platform
  # ReadyToRun compiles ahead of time. The build stays out of the checkout's own bin and obj.
  dotnet publish "$checkout/src/Client" --configuration Release --runtime "$platform" --self-contained \
    --artifacts-path "$work/build" --output "$work/$name" --verbosity quiet \
    -p:PublishReadyToRun=true -p:RunAnalyzers=false -p:DebugType=embedded -p:PublishDocumentationFile=false \
    -p:PublishReferencesDocumentationFiles=false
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
if command -v sha256sum >/dev/null; then sha256sum yield-grid-"$version"-*; else shasum -a 256 yield-grid-"$version"-*; fi | tee SHA256SUMS
