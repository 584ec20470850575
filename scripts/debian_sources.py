"""Unpacks the sources of Debian's packages of the libraries that CMake would fetch.

Usage: debian_sources.py MIRROR FOLDER. Each goes under the name that FetchContent knows it by.
"""

import lzma
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import urlopen

PACKAGES = {
    "TBB": "trixie/onetbb",
    "BOOST": "trixie/boost1.83",
    "HWY": "trixie/highway",
    "FMT": "forky/fmtlib",
    "ZLIB": "trixie/zlib",
    "NLOHMANN_JSON": "trixie/nlohmann-json3",
    "EXPAT": "forky/expat",
    "LIBZIP": "trixie/libzip",
    "UCHARDET": "trixie/uchardet",
    "CCTZ": "trixie/cctz",
    "XLSXWRITER": "trixie/libxlsxwriter",
    "CLI11": "trixie/cli11",
    "CATCH2": "trixie/catch2",
}


@cache
def index(mirror: str, suite: str) -> list[str]:
    with urlopen(f"{mirror}/dists/{suite}/main/source/Sources.xz") as listing:
        return lzma.decompress(listing.read()).decode().split("\n\n")


def addresses(mirror: str, suite: str, package: str) -> list[str]:
    """Of each version that the suite lists, the newest first."""
    found = []
    for entry in reversed(index(mirror, suite)):
        if entry.startswith(f"Package: {package}\n"):
            folder = re.findall(r"^Directory: (.+)", entry, re.M)[0]
            archive = re.findall(r"\S+\.orig\.tar\.[gx]z$", entry, re.M)[0]
            found.append(f"{mirror}/{folder}/{archive}")
    return found


def unpack(url: str, folder: Path) -> None:
    draft = folder.with_name(f".{folder.name}")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(parents=True)
    command = [
        "tar",
        "-xJ" if url.endswith(".xz") else "-xz",
        "--strip-components=1",
        "-C",
        str(draft),
    ]
    if folder.name == "BOOST":  # whose release has the headers of all its libraries in one folder
        command += [
            "--wildcards",
            "*/libs/*/include/boost",
            "--transform",
            "s,/libs/.*/include/boost/,/boost/,",
        ]
    with urlopen(url) as archive:
        subprocess.run(command, input=archive.read(), check=True)
    draft.rename(folder)


def main() -> None:
    mirror, sources = sys.argv[1], Path(sys.argv[2])
    for name, package in PACKAGES.items():
        for url in addresses(mirror, *package.split("/")) if not (sources / name).exists() else ():
            try:
                unpack(url, sources / name)
            except HTTPError as error:
                print(f"{url}: {error}", flush=True)
            else:
                print(f"Unpacked {url.rpartition('/')[2]}", flush=True)
                break
        if not (sources / name).exists():
            sys.exit(f"the mirror has no source of {package}")


if __name__ == "__main__":
    main()
