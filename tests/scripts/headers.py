"""Checks that each header compiles alone, and that the examples and the manual's programs include what they use.

    headers.py COMPILER WORK_FOLDER [INCLUDE_FOLDER...]

To stay quick, each is compiled behind a precompiled header that holds other libraries' headers, but
none of riserva's. Each sees other headers' declarations only, and the compiled library checks the definitions.
A header that only definitions include sees the definitions too.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from programs import programs_in

# Mistakes that a newcomer makes, and the advice that the compiler's one error must show.
MISTAKES = [
    ("Mack{}.fit(IncrementalTriangle{{1, 2}, {3}})", "needs to_cumulative(triangle) first"),
    ("backtest(IncrementalTriangle{{1, 2}, {3}}, Mack{}, 1)", "needs to_cumulative(triangle) first"),
    ("ClaimsData{.paid = IncrementalTriangle{{1, 2}, {3}}}", "needs to_cumulative(triangle) first"),
    ("compare(CumulativeTriangle{{1, 2}, {3}}, {Mack{}, Tail{}})", "This is not a reserving method"),
]


def third_party_includes(headers: list[Path]) -> str:
    texts = (header.read_text(encoding="utf-8") for header in headers)
    return "\n".join(sorted({line for text in texts for line in re.findall(r"^#include <[^.>]*(?:\.hpp)?>", text, re.MULTILINE)}))


def main() -> int:
    compiler, work, *folders = sys.argv[1:]
    headers = sorted(Path("include").rglob("*.hpp"))
    command = [compiler, "-std=c++20", "-Iinclude", "-Iexamples", "-DRISERVA_COMPILED"]
    command += [f"-isystem{folder}" for folder in folders if folder != "/usr/include"]
    is_clang = "clang" in subprocess.run([compiler, "--version"], capture_output=True, text=True, check=True).stdout

    prelude = Path(work) / "prelude.hpp"
    prelude.parent.mkdir(parents=True, exist_ok=True)
    prelude.write_text(third_party_includes(headers) + "\n", encoding="utf-8")
    subprocess.run([*command, "-x", "c++-header", prelude, "-o", f"{prelude}.{'pch' if is_clang else 'gch'}",
                    *(["-fpch-instantiate-templates"] if is_clang else [])], check=True)

    declared = subprocess.run([*command, "-MM", "-x", "c++", "include/riserva/riserva.hpp"], capture_output=True, text=True, check=True).stdout.split()

    def check(unit: tuple[str, str]) -> str:
        name, text = unit
        if name.startswith("include") and name not in declared:
            text = "#undef RISERVA_COMPILED\n" + text
        done = subprocess.run([*command, "-include", prelude, "-fsyntax-only", "-x", "c++", "-"], input=text, capture_output=True, text=True)
        return f"{name}:\n{done.stderr}" if done.returncode else ""

    units = [(str(header), f'#include "{header.relative_to("include")}"\n') for header in headers]
    pages = [Path("README.md"), *sorted(Path("docs").glob("*.md")), *sorted(Path("examples").glob("*.cpp"))]
    pages += sorted(Path("tests/compatibility").glob("*.cpp"))
    units += [(program.name, program.text) for page in pages for program in programs_in(page)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = [failure for failure in pool.map(check, units) if failure]
    for call, advice in MISTAKES:
        errors = check((call, f"#include <riserva/claims.hpp>\nusing namespace riserva;\nauto result = {call};\n"))
        if advice not in errors or errors.count("error:") != 1:
            failures.append(f"{call} should give one error that says: {advice}\n{errors}")
    print(*failures, f"{len(units) - len(failures)} of {len(units)} compile alone", sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
