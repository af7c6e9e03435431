name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian has Chromium as a package, and network namespaces need the privilege.
    container: { image: "debian:bookworm", options: --privileged }
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y ca-certificates curl git libicu72 python3
      - uses: actions/checkout@v4
        with: { path: main }
      - uses: actions/setup-dotnet@v4
        with: { global-json-file: main/global.json }
      # The papers' data are downloaded. The publishers' sample files have no pinned source in this project, so their tests skip.
      - run: .ci/run
        working-directory: main
        env: { GRID_CI_MAY_SKIP: real downloads from publishers }
