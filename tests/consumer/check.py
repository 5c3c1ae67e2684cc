"""Builds a user's project against riserva by both routes, and checks that nothing of ours leaks into it.
Then it packs the headers and the command, and uses the packages.

    check.py WORK_FOLDER COMMAND_BUILD_FOLDER
"""

import json
import os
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
    assert [Path(entry["file"]).name for entry in commands] == ["main.cpp", "main.cpp"], commands
    leaked = [flag for entry in commands for flag in entry["command"].split() if flag.startswith(("-W", "-f", "-O", "-march"))]
    assert not leaked, leaked
    run("cmake", "--build", build)
    run(build / "consumer")
    assert not list(build.rglob("libriserva.a")), "the library was built, though nothing linked it"
    run("cmake", "--build", build, "--target", "consumer-compiled", "--parallel", os.cpu_count())
    run(build / "consumer-compiled")


def check_packages(build: Path, work: Path) -> None:
    """The command, and a program found through pkg-config, work from each package outside the checkout."""
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", work)
    (archive,), (package,) = work.glob("*.tar.gz"), work.glob("*.deb")
    shutil.unpack_archive(archive, work / "tar")
    run("dpkg-deb", "--extract", package, work / "deb")
    for prefix in (next((work / "tar").iterdir()), work / "deb/usr"):
        done = subprocess.run([prefix / "bin/riserva", "chain-ladder", "-", "--format", "json"], cwd="/", check=True, text=True,
                              input="origin,1,2\n2022,100,150\n2023,200,\n", capture_output=True)
        assert json.loads(done.stdout)["total"]["reserve"] == 100
        flags = subprocess.check_output(["pkg-config", "--cflags", prefix / "share/pkgconfig/riserva.pc"], text=True).split()
        run("c++", "-std=c++20", "-E", *flags, "tests/consumer/main.cpp")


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
    check_packages(Path(sys.argv[2]).resolve(), work / "packages")
