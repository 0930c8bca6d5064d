"""Measures the figures of the README and the manual, and writes them in place.

With no section named, it runs those whose figures are not from this code and this machine. So
after an interruption the same command resumes.
"""

import argparse
import fcntl
import os
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

from . import SECTIONS, origin
from .bench import BUILD, ROOT, Bench, Missing, python_package, run
from .pages import Manual, PageError

SETTINGS = """environment:
  RELIGHT_DATA       the outside data (default: ../shared/data)
  RELIGHT_BUILD_DIR  the build folder (default: build)
  RELIGHT_PEERS      a Python environment to use as it is (default: install in .venv-peers)"""


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=SETTINGS, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="run these, current or not")
    parser.add_argument("--list", action="store_true", help="each section, its cost and its state")
    parser.add_argument("--quick", action="store_true", help="a trial, on a copy of the manual")
    parser.add_argument(
        "--relight", type=Path, metavar="FILE", help="measure this program as it is"
    )
    options = parser.parse_args()
    for name in options.sections:
        if name not in SECTIONS:
            parser.error(f"there is no section {name!r}; see --list")
    if options.relight and not options.relight.is_file():
        parser.error(f"there is no program {options.relight}")
    return options


def outdated(manual: Manual) -> list[str]:
    texts = {name: "".join(block[3] for block in manual.blocks(name)) for name in SECTIONS}
    return [name for name, text in texts.items() if not origin.is_current(ROOT, text)]


def print_list(manual: Manual) -> None:
    due = outdated(manual)
    print(f"{'section':16}minutes")
    for name, section in SECTIONS.items():
        about = (section.measure.__doc__ or "").partition("\n")[0]
        print(f"{name:16}{section.minutes:7.1f}  {'due' if name in due else 'current':9}{about}")
    print(f"About {sum(SECTIONS[name].minutes for name in due):.0f} minutes are due, on two cores.")


def trial_manual() -> Manual:
    folder = BUILD / "bench" / "quick"
    shutil.copytree(ROOT / "docs", folder / "docs", dirs_exist_ok=True)
    shutil.copy(ROOT / "README.md", folder)
    print(f"A trial, whose figures mean nothing. It writes to {folder}.")
    return Manual(folder)


def renew(name: str, bench: Bench, manual: Manual, code: str) -> None:
    section = SECTIONS[name]
    versions = {package: python_package(package) for package in section.packages}
    peers = [
        f"{package} {version}" for package, version in versions.items() if package != "relight"
    ]
    figures = section.measure(bench)
    print(*(text for part, text in figures.items() if not part.endswith(".svg")), sep="\n\n")
    stamp = f"`bench/figures {'--quick ' * bench.quick}{name}`: {code}, on {origin.machine()}"
    manual.renew(name, figures, stamp + (f", with {', '.join(peers)}." if peers else "."))


def work_alone(folder: Path) -> None:
    """Two runs at once would spoil each other's times. The lock lasts until this process ends."""
    try:
        fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit("figures: another run is still measuring; wait for it, or end it")


def run_sections(names: list[str], manual: Manual, options: argparse.Namespace) -> bool:
    """Whether none failed. One that fails or lacks something does not stop the others."""
    source = "as given" if options.relight else origin.code(ROOT)
    if not source.removeprefix("at commit ").isalnum():
        print(f"The code is measured {source}, so a later run cannot resume from this one.")
    if not options.relight:
        subprocess.run([ROOT / "dev", "run", "--version"], check=True)
    relight = (options.relight or BUILD / "relight").resolve()
    code = f"{run(relight, '--version').output.strip()} {source}"
    outcomes = {}
    for name in names:
        print(f"\n== {name}", flush=True)
        start = time.monotonic()
        try:
            with tempfile.TemporaryDirectory() as scratch:
                renew(name, Bench(relight, Path(scratch), options.quick), manual, code)
            outcomes[name] = f"done in {(time.monotonic() - start) / 60:.1f} minutes"
        except Missing as missing:
            manual.mark_stale(name, str(missing))
            outcomes[name] = f"skipped: {missing}"
        except Exception:
            traceback.print_exc()
            manual.mark_stale(name, "the measurement failed")
            outcomes[name] = "FAILED"
        print(f"== {name} {outcomes[name]}", flush=True)
    print("", *(f"{name:16}{outcome}" for name, outcome in outcomes.items()), sep="\n")
    return "FAILED" not in outcomes.values()


def main() -> int:
    options = parse_options()
    if not options.list:
        work_alone(ROOT / "bench")
    manual = Manual(ROOT)
    try:
        due = outdated(manual)
        if options.list:
            print_list(manual)
        elif options.quick:
            return int(not run_sections(options.sections or [*SECTIONS], trial_manual(), options))
        elif names := options.sections or due:
            return int(not run_sections(names, manual, options))
        else:
            print("Every figure is from this code and this machine.")
    except (PageError, subprocess.CalledProcessError) as error:
        print(f"figures: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nfigures: interrupted. The sections that ended are saved.", file=sys.stderr)
        return 130
    return 0
