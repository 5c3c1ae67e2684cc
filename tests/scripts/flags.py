"""Makes the manual's reference of commands and flags from the command's own help.

    flags.py RISERVA [--write]
"""

import re
import sys
from pathlib import Path

from generated import settle
from manual import help_of

ENTRY = re.compile(r"^  (\S+)((?: \S+)*?)(?:\s{2,}|\n\s{20,}| (?=[A-Z][a-z]))(\S.*)$", re.MULTILINE)


def groups_of(text: str) -> dict[str, list[tuple[str, str, str]]]:
    """A help text's entries under each heading: a name, its value and its meaning."""
    parts = re.split(r"^(\S[^\n:]*):\n", text, flags=re.MULTILINE)
    return {title: ENTRY.findall(body) for title, body in zip(parts[1::2], parts[2::2]) if title not in ("Options", "Positionals")}


def cell(text: str) -> str:
    return text.strip().replace("|", "\\|")


def reference() -> str:
    commands = [entry for entries in groups_of(help_of()).values() for entry in entries]
    lines = ["| Command | What it does |", "|---|---|", *(f"| `{name}` | {cell(meaning)} |" for name, _, meaning in commands)]
    takers: dict[str, list[str]] = {}
    rows: dict[str, dict[str, None]] = {}
    for command, _, _ in commands:
        for title, entries in groups_of(help_of(command)).items():
            if "--init" in title:
                continue
            for name, value, _ in entries:
                if len(value.split()) > 2:
                    sys.exit(f"The help of {name} could not be told from its value. Start it with a capital")
            takers.setdefault(title, []).append(command)
            rows.setdefault(title, {}).update({f"| `{name}{cell(' ' + value) and ' ' + cell(value)}` | {cell(meaning)} |": None for name, value, meaning in entries})
    for title, table in rows.items():
        named = ", ".join(f"`{command}`" for command in takers[title])
        lines += ["", f"## {title}", "", *([f"For {named}.", ""] if len(takers[title]) <= 8 else []), "| Flag | Meaning |", "|---|---|", *table]
    return "\n".join(lines)


if __name__ == "__main__":
    sys.exit(settle(Path("docs/flags.md"), {"flags": reference()}))
