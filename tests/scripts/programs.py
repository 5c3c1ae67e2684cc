"""Gathers the examples and the manual's C++ blocks into one translation unit that runs them all.

    programs.py OUTPUT FILE...

Each is a whole program with `int main()` and no `return` in it, which fails by throwing. Compiled
one by one they would instantiate the library dozens of times. Given names, the result runs only
the programs whose name holds one, and shows their output. A text block right after a C++ block is
what that program must print.
"""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path

INCLUDE = re.compile(r"^#include .*$", re.MULTILINE)
BLOCK = re.compile(r"^```cpp\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)

RUNNER = """
int main(int argc, char** argv) {
  int failures = 0;
  for (const auto& [name, run, shown] : programs) {
    if (argc > 1 && name.find(argv[1]) == std::string::npos) continue;
    const std::ostringstream hidden;
    std::streambuf* const console = std::cout.rdbuf(argc > 1 ? std::cout.rdbuf() : hidden.rdbuf());
    try {
      run();
    } catch (const std::exception& error) {
      std::cerr << name << " failed: " << error.what() << '\\n';
      ++failures;
    }
    std::cout.copyfmt(hidden);
    std::cout.rdbuf(console);
    if (argc == 1 && !shown.empty() && hidden.str() != shown) {
      std::cerr << name << " does not print what the manual shows, but\\n" << hidden.str();
      ++failures;
    }
    std::cout << "ran " << name << '\\n';
  }
  return failures == 0 ? 0 : 1;
}
"""


@dataclass(frozen=True)
class Program:
    path: Path
    line: int
    text: str
    shown: str = ""

    @property
    def name(self) -> str:
        return f"{self.path.name}:{self.line}"


def programs_in(path: Path) -> list[Program]:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".cpp":
        return [Program(path, 1, text)]
    return [Program(path, text.count("\n", 0, block.start(1)) + 1, block[1], block[2] or "") for block in BLOCK.finditer(text)]


def gather(programs: list[Program]) -> str:
    includes = [line for program in programs for line in INCLUDE.findall(program.text)]
    includes += [f"#include <{name}>" for name in ("iostream", "sstream", "string", "tuple", "vector")]
    parts = list(dict.fromkeys(includes))
    for number, program in enumerate(programs):
        if "int main()" not in program.text:
            sys.exit(f"{program.name}: a C++ block must be a whole program, with int main()")
        body = INCLUDE.sub("", program.text).replace("int main()", "void run_program()")
        parts.append(f'namespace program_{number} {{\n#line {program.line} "{program.path}"\n{body}}}')
    table = ", ".join(f'{{"{p.name}", program_{number}::run_program, {json.dumps(p.shown, ensure_ascii=False)}}}' for number, p in enumerate(programs))
    parts.append(f"const std::vector<std::tuple<std::string, void (*)(), std::string>> programs{{{table}}};")
    return "\n".join(parts) + RUNNER


if __name__ == "__main__":
    found = [program for name in sys.argv[2:] for program in programs_in(Path(name))]
    Path(sys.argv[1]).write_text(gather(found), encoding="utf-8")
