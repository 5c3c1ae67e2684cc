"""Runs each command that the manual shows in a console block, and checks that it prints what the manual says.

    transcripts.py RISERVA [--write]

A line of three dots stands for any lines. With --write, an output that has no such line is brought up to date.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

PAGES = [Path("README.md"), *sorted(Path("docs").glob("*.md"))]
BLOCK = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
STEP = re.compile(r"^\$ (?:riserva|examples/run) ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def output_of(arguments: str) -> str:
    done = subprocess.run(["bash", "-c", f'"$0" {arguments}', os.path.abspath(sys.argv[1])], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    return done.stdout


def matches(shown: str, printed: str) -> bool:
    pattern = "".join("(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in shown.strip("\n").splitlines())
    return bool(re.fullmatch(pattern, printed.strip("\n") + "\n" if printed.strip() else ""))


def check(page: Path, faults: list[str]) -> str:
    def step(found: re.Match[str]) -> str:
        arguments, shown = found.groups()
        printed = output_of(arguments)
        if matches(shown, printed):
            return found[0]
        if "--write" in sys.argv and "...\n" not in shown:
            return found[0][: found.start(2) - found.start()] + printed.rstrip("\n") + ("\n\n" if shown.endswith("\n\n") else "\n")
        faults.append(f"{page}: riserva {arguments}\nprints\n{printed}")
        return found[0]

    return BLOCK.sub(lambda block: f"```console\n{STEP.sub(step, block[1])}```", page.read_text(encoding="utf-8"))


if __name__ == "__main__":
    Path("build").mkdir(exist_ok=True)
    wrong: list[str] = []
    for path in PAGES:
        text = check(path, wrong)
        if "--write" in sys.argv:
            path.write_text(text, encoding="utf-8")
    print(*wrong, sep="\n")
    sys.exit(1 if wrong else 0)
