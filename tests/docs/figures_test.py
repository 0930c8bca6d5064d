"""The blocks that bench/figures rewrites. Nothing is measured here."""

import argparse
import contextlib
import io
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "bench"))

from measure import SECTIONS, command, origin  # noqa: E402
from measure.bench import data  # noqa: E402
from measure.pages import Manual, PageError  # noqa: E402
from measure.section import Section  # noqa: E402

PAGE = """Prose.

<!-- a/first -->

{}

<!-- end -->

<!-- a/last -->

{}

<!-- end -->

It is <!-- a/ratio -->{}<!-- end --> times as fast.

<!-- b/table -->

another's

<!-- end -->
"""
OLD = PAGE.format("old", "older\n\n<sub>then</sub>", "2")
FIGURES = {"first": r"new \1", "last": "newer", "ratio": "3"}
NEW = PAGE.format(r"new \1", "newer\n\n<sub>now</sub>", "3")


class TheManual(unittest.TestCase):
    def test_every_block_has_a_section_and_every_section_a_stamped_block(self) -> None:
        blocks = Manual(ROOT).blocks()
        self.assertEqual({block[1] for block in blocks}, set(SECTIONS))
        self.assertEqual({block[1] for block in blocks if "<sub>" in block[3]}, set(SECTIONS))

    def test_no_figure_is_from_a_trial(self) -> None:
        self.assertEqual([b[1] for b in Manual(ROOT).blocks() if "--quick" in b[3]], [])


class Rewriting(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.root / "docs" / "images").mkdir(parents=True)
        self.page = self.root / "README.md"
        self.page.write_text(OLD)
        self.manual = Manual(self.root)

    def test_only_the_sections_blocks_and_pictures_change(self) -> None:
        self.manual.renew("a", FIGURES | {"plan.svg": "<svg/>"}, "now")
        self.assertEqual(self.page.read_text(), NEW)
        self.assertEqual((self.root / "docs/images/plan.svg").read_text(), "<svg/>")

    def test_a_skip_keeps_the_old_figures_under_one_mark_until_they_are_renewed(self) -> None:
        self.manual.mark_stale("a", "no data")
        self.manual.mark_stale("a", "no peer")
        mark = "**Not measured again:** no peer.\n\n"
        texts = f"{mark}old", f"{mark}older\n\n<sub>then</sub>", "2 (**Not measured again**)"
        self.assertEqual(self.page.read_text(), PAGE.format(*texts))
        self.manual.renew("a", FIGURES, "now")
        self.assertEqual(self.page.read_text(), NEW)

    def test_a_block_that_one_side_lacks_is_refused(self) -> None:
        for figures in (FIGURES | {"extra": ""}, {"first": "", "last": ""}):
            with self.assertRaisesRegex(PageError, "a/(extra|ratio)$"):
                self.manual.renew("a", figures, "now")
        self.assertEqual(self.page.read_text(), OLD)

    def test_a_lost_marker_costs_no_prose(self) -> None:
        broken = OLD.replace("<!-- end -->", "", 1)
        self.page.write_text(broken)
        with self.assertRaisesRegex(PageError, "README.md:3: <!-- a/first --> has no partner"):
            self.manual.renew("a", FIGURES, "now")
        self.assertEqual(self.page.read_text(), broken)

    def test_a_section_that_is_skipped_or_fails_does_not_stop_the_next(self) -> None:
        def succeeds(first: Any) -> bool:
            sections = {"a": Section(first, 0, ()), "b": Section(lambda _: {"table": "B"}, 0, ())}
            options = argparse.Namespace(relight=Path(shutil.which("true") or ""), quick=False)
            self.page.write_text(OLD)
            with (
                mock.patch.dict(SECTIONS, sections),
                contextlib.redirect_stdout(io.StringIO()),
                contextlib.redirect_stderr(io.StringIO()),
            ):
                passed: bool = command.run_sections(["a", "b"], self.manual, options)
            self.assertIn("B\n\n<sub>`bench/figures b`: ", self.page.read_text())
            return passed

        self.assertTrue(succeeds(lambda _: data("absent")))
        self.assertIn("there is no `$RELIGHT_DATA/absent`.\n\nold", self.page.read_text())
        self.assertFalse(succeeds(lambda _: 1 / 0))
        self.assertIn("the measurement failed.\n\nold", self.page.read_text())

    def test_a_second_run_is_refused(self) -> None:
        command.work_alone(self.root)
        with self.assertRaisesRegex(SystemExit, "another run is still measuring"):
            command.work_alone(self.root)

    def test_figures_stay_current_until_the_product_changes(self) -> None:
        def commit() -> None:
            who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
            for words in (["init", "-q"], ["add", "."], [*who, "commit", "-qm", "Step"]):
                subprocess.run(["git", *words], cwd=self.root, check=True)

        source = self.root / "solver.cpp"
        source.write_text("1")
        commit()
        stamp = f"{origin.code(self.root)}, on {origin.machine()}."
        self.page.write_text(NEW)
        commit()
        self.assertTrue(origin.is_current(self.root, stamp))
        self.assertFalse(origin.is_current(self.root, stamp.replace(" on ", " on 1")))
        self.assertFalse(origin.is_current(self.root, "**Not measured again:** why.\n\n" + stamp))
        source.write_text("2")
        self.assertFalse(origin.is_current(self.root, stamp))
        self.assertTrue(origin.code(self.root).endswith(" with changes"))


if __name__ == "__main__":
    unittest.main()
