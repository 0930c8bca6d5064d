"""Runs the examples of the README and the manual as a reader would: a page to an empty folder.

A fence's language says what becomes of its block, and words after the language adjust that.

    sh            is run
    python        joins the page's other Python blocks in one script, which is run last
    file=NAME     is saved under that name instead
    needs=NAME    is run with that example or reference file beside it, or else skipped
    no-run        is skipped: it installs, or takes minutes

The command and the C++ package come from installing the release build, and the Python package from
the interpreter that runs this.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("RELIGHT_DATA", ROOT.parent / "shared" / "data"))
FENCE = re.compile(r"^```(\w*)(.*)\n((?:.*\n)*?)```$", re.MULTILINE)


def saving(name: str, text: str) -> str:
    return f"mkdir -p {Path(name).parent}; printf %s {shlex.quote(text)} > {name}"


def steps_of(page: Path) -> Iterator[str]:
    python = ""
    for language, words, text in FENCE.findall(page.read_text(encoding="utf-8")):
        notes = dict(word.partition("=")[::2] for word in words.split())
        if "no-run" in notes or language == "text":
            continue
        if "needs" in notes:
            places = (ROOT / "experiments" / "examples", DATA)
            found = next((path for place in places for path in place.rglob(notes["needs"])), None)
            if found is None:
                print(f"{page.name}: skipping an example, since {DATA} has no {notes['needs']}")
                continue
            yield f"cp -f {shlex.quote(str(found))} ."
        if "file" in notes:
            yield saving(notes["file"], text)
        elif language == "sh":
            yield text
        elif language == "python":
            python += text
        else:
            raise SystemExit(f"{page}: nothing checks the block that begins {text[:40]!r}")
    if python:
        yield saving("page.py", python) + "; python page.py"


def passes(page: Path, script: str, prefix: Path) -> bool:
    path = [prefix / "bin", Path(sys.executable).parent, os.environ["PATH"]]
    environment = {"PATH": os.pathsep.join(map(str, path)), "CMAKE_PREFIX_PATH": str(prefix)}
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        run = subprocess.run(
            ["bash", "-exo", "pipefail", "-c", script],
            cwd=folder,
            env=os.environ | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
    verdict = "passed" if run.returncode == 0 else f"FAILED\n{run.stdout[-4000:]}"
    print(f"{page.name}, {time.monotonic() - start:.0f} s: {verdict}", flush=True)
    return run.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description="Runs the examples of the manual.")
    parser.add_argument("pages", nargs="*", type=Path, help="default: all")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    arguments = parser.parse_args()
    pages = arguments.pages or sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
    scripts = {page: script for page in pages if (script := "\n".join(steps_of(page)))}
    with tempfile.TemporaryDirectory() as prefix, ThreadPoolExecutor(os.cpu_count()) as pool:
        install = ["cmake", "--install", arguments.build, "--prefix", prefix]
        subprocess.run(install, check=True, stdout=subprocess.DEVNULL)
        verdicts = list(pool.map(lambda page: passes(page, scripts[page], Path(prefix)), scripts))
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
