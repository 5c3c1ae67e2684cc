"""Builds a user's project against riserva by both routes, and checks that nothing of ours leaks into it.

    check.py WORK_FOLDER
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)


def build_consumer(build: Path, option: str) -> None:
    run("cmake", "-S", "tests/consumer", "-B", build, option, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
        "-DCMAKE_DISABLE_FIND_PACKAGE_Catch2=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON", "--no-warn-unused-cli")
    commands = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    assert [Path(entry["file"]).name for entry in commands] == ["main.cpp"], commands
    leaked = [flag for flag in commands[0]["command"].split() if flag.startswith(("-W", "-f", "-O", "-march"))]
    assert not leaked, leaked
    run("cmake", "--build", build)
    run(build / "consumer")


def repository_of_working_tree(repository: Path) -> str:
    for folder in ("include", "examples", "tests"):
        shutil.copytree(folder, repository / folder)
    shutil.copy("CMakeLists.txt", repository)
    git = ("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--message=Snapshot")
    return repository.as_uri()


if __name__ == "__main__":
    work = Path(sys.argv[1]).resolve()
    shutil.rmtree(work, ignore_errors=True)
    run("cmake", "-S", ".", "-B", work / "library")
    run("cmake", "--install", work / "library", "--prefix", work / "prefix")
    build_consumer(work / "found", f"-DCMAKE_PREFIX_PATH={work / 'prefix'}")
    build_consumer(work / "fetched", f"-DRISERVA_URL={repository_of_working_tree(work / 'repository')}")
