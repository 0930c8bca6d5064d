#!/usr/bin/env python3
"""Refreshes the tables and pictures of docs/reproduction.md from `relight reproduce -o DIR`."""

import argparse
import re
import shutil
from collections import defaultdict
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
# A table is known by the caption above it and, where captions repeat, by its turn.
TABLE = re.compile(r"^([^#\n].*)\n\n((?:\|.*\n)+)", re.MULTILINE)
FACT = re.compile(r"^- (machine|time|TSIFO|polished|one search): .*$", re.MULTILINE)
PICTURES = {
    "fig-10-case-4-polished.svg": "ieee33-case4.svg",
    "fig-12-restored-kw-polished.svg": "ieee33-capacity.svg",
    "fig-19-restored-kw-polished.svg": "tpc83-capacity.svg",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the output of a full reproduction")
    folder = parser.parse_args().folder
    fresh = (folder / "index.md").read_text(encoding="utf-8")
    tables: defaultdict[str, list[str]] = defaultdict(list)
    for found in TABLE.finditer(fresh):
        tables[found[1]].append(found[0])
    facts = {found[1]: found[0] for found in FACT.finditer(fresh)}

    def renewed(old: re.Match[str]) -> str:
        if not tables[old[1]]:
            parser.error(f"{folder} has no table under the caption: {old[1]}")
        return tables[old[1]].pop(0)

    page = DOCS / "reproduction.md"
    text = TABLE.sub(renewed, page.read_text(encoding="utf-8"))
    page.write_text(FACT.sub(lambda old: facts[old[1]], text), encoding="utf-8")
    for source, target in PICTURES.items():
        shutil.copyfile(folder / source, DOCS / "images" / target)


if __name__ == "__main__":
    main()
