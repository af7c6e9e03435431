name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian has Chromium as a package, and network namespaces need the privilege.
    container: { image: "debian:bookworm", options: --privileged }
    timeout-minutes: 90
    steps:
      - run: apt-get update && apt-get install -y ca-certificates curl git libicu72 python3
      - uses: actions/checkout@v5
        with: { path: main }
      - uses: actions/setup-dotnet@v5
        with: { global-json-file: main/global.json }
      # The papers' data are downloaded. The publishers' own files have no pinned source in this project, so their tests skip.
      - run: .ci/run
        working-directory: main
        env: { GRID_CI_MAY_SKIP: real downloads from publishers }

  # With only the SDK. Tests that need real data, PostgreSQL, Redis or a browser skip.
  other-systems:
    strategy:
      fail-fast: false
      matrix: { os: [windows-latest, macos-latest] }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with: { global-json-file: global.json }
      - run: dotnet test

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [check, other-systems]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with: { global-json-file: global.json }
      - name: The tag names the version
        run: grep -F "<Version>${GITHUB_REF_NAME#v}</Version>" Directory.Build.props
      - run: sudo apt-get update && sudo apt-get install -y python3-build python3-setuptools python3-wheel
      - run: deploy/build-archives.sh artifacts/archives
        env: { RepositoryUrl: "${{ github.server_url }}/${{ github.repository }}" }
      - name: Each archive has its wheel
        run: test "$(ls artifacts/archives/*.whl | wc -l)" = "$(ls artifacts/archives/yield-grid-* | wc -l)"
      - name: Attach the archives and wheels
        run: |
          gh release view "$GITHUB_REF_NAME" >/dev/null || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" artifacts/archives/* --clobber
        env: { GH_TOKEN: "${{ github.token }}" }
