"""Keeps the generated parts of the manual up to date. Each stands between <!-- NAME --> and <!-- end -->."""

import re
import sys
from pathlib import Path


def settle(page: Path, parts: dict[str, str]) -> int:
    """With --write it rewrites those parts. Without, it answers 1 if one is out of date."""
    old = page.read_text(encoding="utf-8")
    new = old
    for name, text in parts.items():
        new, count = re.subn(f"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", lambda _: text + "\n", new, count=1)
        assert count == 1, f"{page} has no part {name}"
    if "--write" in sys.argv:
        page.write_text(new, encoding="utf-8")
    elif new != old:
        print(f"{page} is out of date. Run {sys.argv[0]} with --write. It should have:", *(line for line in new.splitlines() if line not in old.splitlines()), sep="\n")
        return 1
    return 0
