"""Checks that includes point one way, from higher layers to lower ones, and reach only allowed libraries.

It also keeps the examples to the public interface, and the headers clear of what trips compilers on Windows.
"""

import re
import sys
from pathlib import Path

ROOT = Path("include/riserva")
LAYERS = [
    {"core"},
    {"distributions", "regression", "triangle"},
    {"claims", "life", "reinsurance", "equalization", "tariff"},
    {"io", "report"},
    {"riserva"},
]
LEVEL = {module: level for level, modules in enumerate(LAYERS) for module in modules}
SIDEWAYS = {("report", "io")}
THIRD_PARTY = re.compile(r"(unsupported/)?Eigen/.*|boost/.*|[a-z_]+|unistd\.h|sys/(mman|resource)\.h|fcntl\.h")
CODE_ONLY = re.compile(r'//.*|"(?:[^"\\\n]|\\.)*"')
WINDOWS_MACRO = re.compile(r"\b(?:min|max)\(|\b(?:far|near|small)\b")


def module_of(path: Path) -> str:
    return path.parts[0].removesuffix(".hpp")


def faults(header: Path) -> list[str]:
    own = module_of(header.relative_to(ROOT))
    found = []
    for name in re.findall(r'^#include [<"](.*)[>"]', header.read_text(encoding="utf-8"), re.MULTILINE):
        if not name.startswith("riserva/"):
            allowed = bool(THIRD_PARTY.fullmatch(name))
        else:
            other = module_of(Path(name).relative_to("riserva"))
            allowed = other == own or LEVEL[other] < LEVEL[own] or (own, other) in SIDEWAYS
        if not allowed:
            found.append(f"{header} may not include {name}")
    return found


def portability_faults(source: Path) -> list[str]:
    found = []
    for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
        if any(text.startswith('"') and (not text.isascii() or re.search(r"(?<!\\)\\u[0-9A-F]", text) and 'u"' not in line) for text in CODE_ONLY.findall(line)):
            found.append(f"{source}:{number} has a literal that depends on the code page. Write its UTF-8 bytes with \\x")
        if source.is_relative_to(ROOT) and (macro := WINDOWS_MACRO.search(CODE_ONLY.sub("", line))):
            found.append(f"{source}:{number} has {macro[0]}, a macro after <windows.h>. Write std::min<>(a, b), or rename it")
    return found


if __name__ == "__main__":
    headers = sorted(ROOT.rglob("*.hpp"))
    problems = [fault for header in headers for fault in faults(header)]
    problems += [fault for source in [*headers, *Path("examples/tool").rglob("*.[ch]pp")] for fault in portability_faults(source)]
    problems += [f"{source} uses riserva::detail" for source in Path("examples").rglob("*.[ch]pp") if re.search(r"detail::|namespace (riserva::)?detail", source.read_text(encoding="utf-8"))]
    print(*problems, f"{len(headers)} headers, {len(problems)} faults", sep="\n")
    sys.exit(1 if problems or not headers else 0)
