"""Runs clang-tidy on all C++ code, gathered into a few units so that the library is parsed only a few times.

    tidy.py CLANG_TIDY WORK_FOLDER [UNIT...]
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FLAGS = ["-std=c++20", "-Iinclude", "-Itests", "-Iexamples", "-Itests/benchmarks", "-isystem/usr/include/eigen3", "-Wno-return-type"]


def include(path: Path) -> str:
    return f'#include "{path.resolve()}"  // NOLINT(bugprone-suspicious-include)\n'


def unit_text(sources: list[Path]) -> str:
    """A file with a main() gets a namespace of its own, after everything that it includes. The command's can stay outside."""
    texts = {source: source.read_text(encoding="utf-8") for source in sources}
    programs = [source for source in sources if re.search(r"^int main\(", texts[source], re.MULTILINE) and "namespace riserva::tool" not in texts[source]]
    out = '#include "riserva/riserva.hpp"\n'
    out += "".join(include(source) for source in sources if source not in programs)
    for source in programs:
        out += "".join(re.findall(r"^#include .*\n", texts[source], re.MULTILINE))
    for number, source in enumerate(programs):
        out += f"namespace program_{number} {{\n{include(source)}}}\n"
    return out


def units() -> dict[str, list[Path]]:
    tests = sorted(Path("tests").rglob("*.cpp"))
    checks = [source for source in tests if source.name.endswith("_test.cpp")] + [Path("tests/support/books.cpp")]
    found = {
        "examples": sorted(Path("examples").rglob("*.cpp")),
        "tests": checks,
        "others": [source for source in tests if source not in checks and source.parent.name != "support"],
    }
    return {name: sources for name, sources in found.items() if sources}


def main() -> int:
    tidy, work, *chosen = sys.argv[1:]
    Path(work).mkdir(parents=True, exist_ok=True)

    def check(name: str) -> int:
        unit = Path(work) / f"{name}.cpp"
        unit.write_text(unit_text(units()[name]), encoding="utf-8")
        # One unit sees the library's definitions, which is enough to check them.
        flags = FLAGS if name == "examples" else [*FLAGS, "-DRISERVA_COMPILED"]
        done = subprocess.run([tidy, "--quiet", "--config-file=.clang-tidy", unit, "--", *flags], capture_output=True, text=True)
        print(f"{done.stdout}clang-tidy {name}: {done.stderr if done.returncode else 'clean'}", flush=True)
        return done.returncode

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 1 if any(list(pool.map(check, chosen or units()))) else 0


if __name__ == "__main__":
    sys.exit(main())
