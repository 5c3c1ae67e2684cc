"""Checks that includes point one way, from higher layers to lower ones, and reach only allowed libraries."""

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
THIRD_PARTY = re.compile(r"(unsupported/)?Eigen/.*|boost/.*|[a-z_]+|unistd\.h|sys/mman\.h")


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


if __name__ == "__main__":
    headers = sorted(ROOT.rglob("*.hpp"))
    problems = [fault for header in headers for fault in faults(header)]
    print(*problems, f"{len(headers)} headers, {len(problems)} includes against the layers", sep="\n")
    sys.exit(1 if problems or not headers else 0)
