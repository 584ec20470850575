"""Puts the page, its scripts and the engine into one file.

Usage: bundle_page.py ENGINE_BUILD LIBRARY_SOURCES EMSCRIPTEN OUTPUT
"""

import gzip
import hashlib
import html
import subprocess
import sys
from base64 import b64encode
from pathlib import Path
from string import Template

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "page"
LICENCES = {
    "oneTBB": "TBB/LICENSE.txt",
    "Highway": "HWY/LICENSE-BSD3",
    "fmt": "FMT/LICENSE",
    "zlib": "ZLIB/LICENSE",
    "JSON for Modern C++": "NLOHMANN_JSON/LICENSE.MIT",
    "Expat": "EXPAT/COPYING",
    "libzip": "LIBZIP/LICENSE",
    "uchardet": "UCHARDET/COPYING",
    "cctz": "CCTZ/LICENSE.txt",
    "libxlsxwriter": "XLSXWRITER/License.txt",
}
"""Boost and libc++ ask for no notice in compiled code."""


def bundled(entry: str, *flags: str) -> str:
    command = ["esbuild", str(PAGE / entry), "--bundle", "--minify", "--log-level=warning", *flags]
    return subprocess.check_output(command, text=True)


def digest(text: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def main() -> None:
    engine, sources, emscripten, output = (Path(path).resolve() for path in sys.argv[1:])
    worker = engine / "engine.worker.txt"
    worker.write_text((engine / "flowlag_engine.js").read_text() + bundled("src/worker.ts"))
    loaders = ["--loader:.csv=text", f"--alias:{worker.name}={worker}"]
    script, style = bundled("src/main.ts", *loaders), bundled("style.css")
    licences = {
        "flowlag": ROOT / "LICENSE",
        **{name: sources / path for name, path in LICENCES.items()},
        "Emscripten": emscripten / "LICENSE",
        "musl": emscripten / "system/lib/libc/musl/COPYRIGHT",
    }
    notices = (f"== {name} ==\n\n{path.read_text()}" for name, path in licences.items())
    wasm = gzip.compress((engine / "flowlag_engine.wasm").read_bytes(), mtime=0)
    page = Template((PAGE / "index.html").read_text()).substitute(
        policy=f"default-src 'none'; script-src {digest(script)} 'wasm-unsafe-eval'; "
        f"style-src {digest(style)}; worker-src blob:; img-src data:; base-uri 'none'; "
        "form-action 'none'",
        style=f"<style>{style}</style>",
        script=f"<script>{script}</script>",
        licences=html.escape("\n".join(notices)),
        wasm=b64encode(wasm).decode(),
    )
    output.write_text(page)
    print(f"{output}: {output.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
