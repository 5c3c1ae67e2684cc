"""Checks that each header compiles alone, and that the examples and the manual's programs include what they use.

    headers.py CLANG WORK_FOLDER [INCLUDE_FOLDER...]

Clang builds the library as one module, with a submodule for each header. A header then sees only what it includes,
as if it were compiled alone, but is parsed only once. That is done header-only, and again with declarations
only, where each program is a submodule too. Other libraries' headers are in view everywhere.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from programs import INCLUDE, programs_in

AS_MODULE = ["-fmodules", "-fno-implicit-modules", "-fno-implicit-module-maps", "-fmodule-name=riserva",
             "-Xclang", "-fmodules-local-submodule-visibility", "-Xclang", "-emit-module"]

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


def errors_of(command: list[str], text: str = "") -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True)
    return done.stderr if done.returncode else ""


def check_module(command: list[str], headers: list[Path], stem: Path) -> str:
    parts = "".join(f'  module "{header}" {{ header "{header.resolve()}" export * }}\n' for header in headers)
    stem.with_suffix(".modulemap").write_text(f"module riserva {{\n{parts}}}\n", encoding="utf-8")
    return errors_of([*command, *AS_MODULE, "-c", f"{stem}.modulemap", "-o", f"{stem}.pcm"])


def programs_as_headers(work: Path) -> list[Path]:
    pages = [Path("README.md"), *sorted(Path("docs").glob("*.md")), *sorted(Path("examples").glob("*.cpp")), *sorted(Path("tests/compatibility").glob("*.cpp"))]
    headers = []
    for number, program in enumerate(program for page in pages for program in programs_in(page)):
        headers.append(work / f"program_{number}.hpp")
        includes = "\n".join(INCLUDE.findall(program.text))
        body = INCLUDE.sub("", program.text)
        headers[-1].write_text(f'{includes}\nnamespace program_{number} {{\n#line {program.line} "{program.path}"\n{body}}}\n', encoding="utf-8")
    return headers


def check_mistake(command: list[str], call: str, advice: str) -> str:
    errors = errors_of([*command, "-fsyntax-only", "-"], f"#include <riserva/claims.hpp>\nusing namespace riserva;\nauto result = {call};\n")
    return "" if advice in errors and errors.count("error:") == 1 else f"{call} should give one error that says: {advice}\n{errors}"


def main() -> int:
    compiler, folder, *folders = sys.argv[1:]
    work = Path(folder).resolve()
    work.mkdir(parents=True, exist_ok=True)
    headers = sorted(Path("include").rglob("*.hpp"))
    prelude = work / "prelude.hpp"
    prelude.write_text(third_party_includes(headers) + "\n#include <iomanip>\n#include <iostream>\n", encoding="utf-8")
    plain = [compiler, "-std=c++20", "-Iinclude", "-Iexamples", "-Wno-return-type", *(f"-isystem{path}" for path in folders if path != "/usr/include"), "-x", "c++"]
    compiled = [*plain, "-DRISERVA_COMPILED"]
    programs = programs_as_headers(work)
    everything = "".join(f'#include "{path}"\n' for path in ["riserva/riserva.hpp", *programs])
    declared = subprocess.check_output([*compiled, "-MM", "-"], input=everything, text=True).split()
    users = [header for header in headers if str(header) in declared] + sorted(Path("examples").glob("*.hpp")) + programs
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        checks = [pool.submit(check_module, [*plain, "-include", str(prelude)], headers, work / "whole"),
                  pool.submit(check_module, [*compiled, "-include", str(prelude)], users, work / "declared"),
                  *(pool.submit(check_mistake, compiled, *mistake) for mistake in MISTAKES)]
    failures = [check.result() for check in checks if check.result()]
    print(*failures or [f"{len(headers)} headers and {len(programs)} programs compile alone"], sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
