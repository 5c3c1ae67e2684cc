"""Prints the manual's table of how long the README's program takes to compile, in processor time.

    compile_times.py [COMPILER]
"""

import re
import resource
import subprocess
import sys
from pathlib import Path

EMPTY = "".join(f"#include <{name}>\n" for name in ("Eigen/Core", "algorithm", "iostream", "map", "string", "vector")) + "int main() {}\n"
MODULES = "#include <iostream>\n#include <riserva/claims.hpp>\n#include <riserva/io.hpp>\n"


def seconds(program: str, *flags: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([(sys.argv[1:] or ["g++"])[0], "-std=c++20", "-O2", "-Iinclude", "-isystem/usr/include/eigen3", *flags, "-c", "-x", "c++", "-", "-o", "/dev/null"],
                   input=program, text=True, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    narrow = re.findall(r"```cpp\n(.*?)```", Path("README.md").read_text(encoding="utf-8"), re.DOTALL)[0]
    wide = MODULES + re.sub(r"#include .*\n", "", narrow)
    empty = seconds(EMPTY)
    print(f"| Program | Header-only | With `riserva::compiled` |\n|---|--:|--:|\n| An empty `main` with Eigen | {empty:.1f} s | |")
    for title, program in (("The README's", narrow), ("The same with `claims.hpp` and `io.hpp`", wide)):
        print(f"| {title} |", *(f"{time:.1f} s ({time / empty:.1f}×) |" for time in (seconds(program), seconds(program, "-DRISERVA_COMPILED"))))
