"""What cmake/dependencies.cmake takes from the system, and what it fetches."""

import hashlib
import re
import subprocess
import tarfile
from pathlib import Path

import pytest

from program import ROOT

DEPENDENCIES = ROOT / "cmake/dependencies.cmake"


def configure(folder: Path, commands: str, *options: str) -> subprocess.CompletedProcess[str]:
    (folder / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(trial C)\n"
        f'include("{DEPENDENCIES}")\n{commands}\n'
    )
    line = ["cmake", "-S", folder, "-B", folder / "build", *options]
    return subprocess.run(line, capture_output=True, text=True)


def source_of(folder: Path, library: str, alias: str) -> Path:
    """Like the real one, it defines the target that the installed library has too."""
    source = folder / "source"
    source.mkdir()
    (source / "empty.c").touch()
    (source / "CMakeLists.txt").write_text(
        f"add_library({library} empty.c)\nadd_library({alias} ALIAS {library})"
    )
    return source


@pytest.mark.parametrize(
    ("version", "python", "target"),
    [("2021.5.0", "OFF", "TBB::tbb"), ("2021.5.0", "ON", "tbb"), ("2021.6.0", "ON", "TBB::tbb")],
)
def test_a_tbb_too_old_is_replaced(tmp_path: Path, version: str, python: str, target: str) -> None:
    (tmp_path / "TBBConfig.cmake").write_text("add_library(TBB::tbb SHARED IMPORTED)")
    done = configure(
        tmp_path,
        f"""include(CMakePackageConfigHelpers)
        write_basic_package_version_file("{tmp_path}/TBBConfigVersion.cmake"
          VERSION {version} COMPATIBILITY AnyNewerVersion)
        set(CMAKE_FIND_ROOT_PATH "{tmp_path}")
        set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
        flowlag_require(TBB)
        message("took ${{TBB_TARGET}}.")""",
        f"-DTBB_DIR={tmp_path}",
        f"-DFLOWLAG_PYTHON={python}",
        f"-DFETCHCONTENT_SOURCE_DIR_TBB={source_of(tmp_path, 'tbb', 'TBB::tbb')}",
    )
    assert done.returncode == 0, done.stderr
    assert f"took {target}." in done.stderr


@pytest.mark.parametrize(("version", "target"), [("1.5.1", "zip"), ("1.7.3", "libzip::zip")])
def test_a_libzip_too_old_is_replaced(tmp_path: Path, version: str, target: str) -> None:
    (tmp_path / "zipconf.h").write_text(f'#define LIBZIP_VERSION "{version}"')
    done = configure(
        tmp_path,
        'flowlag_require(libzip)\nmessage("took ${libzip_TARGET}.")',
        f"-DFLOWLAG_ZIP_INCLUDE={tmp_path}",
        "-DFLOWLAG_ZIP_LIBRARY=libzip.a",
        f"-DFETCHCONTENT_SOURCE_DIR_LIBZIP={source_of(tmp_path, 'zip', 'libzip::zip')}",
    )
    assert done.returncode == 0, done.stderr
    assert f"took {target}." in done.stderr


def test_each_download_has_a_hash() -> None:
    endings = re.findall(r"https://\S+(\s+[0-9a-f]{64}\))?", DEPENDENCIES.read_text())
    assert endings
    assert all(endings)


@pytest.mark.parametrize("altered", [False, True])
def test_an_altered_download_is_refused(tmp_path: Path, altered: bool) -> None:
    archive = tmp_path / "source.tar"
    with tarfile.open(archive, "w") as packed:
        packed.add(ROOT / "LICENSE", "source/LICENSE")
    digest = hashlib.sha256(archive.read_bytes() + b"x" * altered).hexdigest()
    done = configure(
        tmp_path,
        f'set(flowlag_CLI11 CLI11::CLI11 2 cli11 "{archive}" {digest})\nflowlag_require(CLI11)',
        "-DFLOWLAG_FETCH=all",
    )
    assert (done.returncode != 0, "does not match" in done.stdout + done.stderr) == (altered,) * 2
