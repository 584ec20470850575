# Builds and tests on Linux, macOS and Windows, and keeps the programs and the wheels, and publishes the page.
# This workflow has not yet run: it has only passed actionlint. docs/platforms.md says what was tried.
name: build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: .ci/run

  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      CMAKE_GENERATOR: Ninja
      MACOSX_DEPLOYMENT_TARGET: "13.3"
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: pip install ninja pytest pytest-timeout pandas polars
      - name: Take MinGW-w64, since Microsoft's compiler has no 128-bit integers
        if: runner.os == 'Windows'
        run: printf 'CC=gcc\nCXX=g++\nPYTHONUTF8=1\n' >> "$GITHUB_ENV"
      - name: Build the program
        run: |
          cmake -S . -B build -DFLOWLAG_FETCH=all -DFLOWLAG_MPI=OFF -DFLOWLAG_TESTS=${{ runner.os != 'Windows' }}
          cmake --build build
      - if: runner.os != 'Windows'
        run: build/flowlag_tests
      - run: pytest tests/platforms/test_portable.py
      - name: Make the wheel
        run: pip wheel . --no-deps --wheel-dir wheels -C cmake.define.FLOWLAG_FETCH=all
      - if: runner.os == 'Linux'
        run: |
          pip install auditwheel patchelf
          auditwheel repair wheels/*.whl && rm -r wheels && mv wheelhouse wheels
      - name: Test the wheel
        run: pip install wheels/*.whl && pytest tests/python/test_instances.py tests/python/test_frames.py
      - uses: actions/upload-artifact@v7
        with:
          name: flowlag-${{ matrix.os }}
          path: |
            build/flowlag
            build/flowlag.exe
            wheels/*.whl

  page:
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - run: apt-get update && apt-get install --yes git curl bzip2
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: scripts/platform page
      - uses: actions/upload-artifact@v7
        with:
          name: flowlag.html
          path: build/flowlag.html
      - run: mkdir site && cp build/flowlag.html site/ && cp build/flowlag.html site/index.html
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site

  # This needs Pages to be switched on in the repository's settings, with Actions as the source.
  publish:
    if: github.event_name == 'push'
    needs: [checks, page]
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
