"""Checks that the manual names every warning code, command and flag, and that its links lead somewhere.

    manual.py RISERVA
"""

import re
import subprocess
import sys
from pathlib import Path

PAGES = [Path("README.md"), *sorted(Path("docs").glob("*.md"))]
CODE = re.compile(r'(?:push_back\(\s*\{|warn_at\((?:[^;"]*?),|return \{\{?|add_warnings\(\s*\w+,\s*\{\{)\s*"([a-z]+(?:_[a-z]+)*)",\s*(?:(?:kit::)?concat\(\s*)?"[A-Z]')


def help_of(*words: str) -> str:
    return subprocess.run([sys.argv[1], *words, "--help"], capture_output=True, text=True, check=True).stdout


def faults() -> list[str]:
    texts = {page: page.read_text(encoding="utf-8") for page in PAGES}
    manual = "".join(texts.values())
    codes = {code for header in Path("include").rglob("*.hpp") for code in CODE.findall(header.read_text(encoding="utf-8"))}
    commands = re.findall(r"^  ([a-z][a-z-]+)  ", help_of(), re.MULTILINE)
    flags = {flag for command in commands for flag in re.findall(r"^  (--[a-z-]+)", help_of(command), re.MULTILINE)}
    print(f"{len(codes)} warning codes, {len(commands)} commands, {len(flags)} flags")
    found = [f"warning {code}" for code in codes if f"`{code}`" not in texts[Path("docs/warnings.md")]]
    found += [f"command {name}" for name in commands if f"`{name}`" not in texts[Path("docs/command-line.md")]]
    found += [f"flag {flag}" for flag in flags if not re.search(f"{flag}(?![a-z-])", manual)]
    for page, text in texts.items():
        links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
        found += [f"{page} links to {link}" for link in links if not (page.parent / link).exists()]
    return sorted(found) if codes and flags else ["nothing was found to check"]


if __name__ == "__main__":
    missing = faults()
    print(*missing, sep="\n")
    sys.exit(1 if missing else 0)
