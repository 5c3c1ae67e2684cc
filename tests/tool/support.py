"""Runs the riserva command, which the environment variable RISERVA names, from the repository's root."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Optional

TOOL = str(Path(os.environ.get("RISERVA", "build/riserva")).resolve())
MOTOR = Path("examples/data/motor")
AWKWARD = Path("tests/data/awkward")
PUBLIC = Path(os.environ.get("RISERVA_PUBLIC_DATA", "."))


def run(*words: object, stdin: Optional[str] = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run([TOOL, *map(str, words)], input=stdin or "", capture_output=True, encoding="utf-8", timeout=600)


class ToolTest(unittest.TestCase):
    def result(self, *words: object, stdin: Optional[str] = None, status: int = 0) -> Any:
        done = run(*words, "--format", "json", stdin=stdin)
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout)

    def assert_refused(self, words: list[object], *texts: str, stdin: Optional[str] = None) -> None:
        done = run(*words, stdin=stdin)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        for text in texts:
            self.assertIn(text, done.stderr)

    def folder(self) -> Path:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def file(self, text: str, name: str = "input.csv") -> Path:
        path = self.folder() / name
        path.write_text(text, encoding="utf-8")
        return path


def codes(result: Any) -> list[str]:
    return [warning["code"] for warning in result["warnings"]]
