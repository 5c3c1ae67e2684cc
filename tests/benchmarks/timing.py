"""Times processes and Google benchmarks. Every time is a median, of runs taken in turn with their baseline's."""

import json
import os
import random
import statistics
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROUNDS = 5
Command = Sequence[object]


@dataclass(frozen=True)
class Measured:
    seconds: float
    mebibytes: float = 0
    output: str = ""


def seconds_of(command: Command) -> float:
    """With nothing around the process, for jobs of milliseconds."""
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True, close_fds=False)
    return time.perf_counter() - start


def process(command: Command, stdin: str = "", stdout: int = subprocess.DEVNULL) -> Measured:
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], input=stdin, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed: {done.stderr}")
    return Measured(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024, done.stdout or "")


def in_turn(*commands: Command, rounds: int = ROUNDS) -> list[Measured]:
    """The order changes with each round, since a job is faster on memory that the one before has just freed."""
    draw = random.Random(1)
    taken: list[list[Measured]] = [[] for _ in commands]
    for _ in range(rounds):
        for k in draw.sample(range(len(commands)), len(commands)):
            taken[k].append(process(commands[k]))
    return [Measured(statistics.median(run.seconds for run in runs), max(run.mebibytes for run in runs)) for runs in taken]


def briefly_in_turn(*commands: Command) -> list[Measured]:
    taken = [[seconds_of(command) for command in commands] for _ in range(101)]
    return [Measured(statistics.median(runs)) for runs in zip(*taken)]


def google_benchmarks(program: Path, only: str, environment: Mapping[str, str] = os.environ, rounds: int = ROUNDS) -> dict[str, Measured]:
    flags = [f"--benchmark_filter={only}", f"--benchmark_repetitions={rounds}", "--benchmark_enable_random_interleaving=true",
             "--benchmark_min_time=0.1", "--benchmark_format=json"]
    rows = json.loads(subprocess.run([program, *flags], env=environment, capture_output=True, check=True).stdout)["benchmarks"]
    unit = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}
    return {"/".join(row["name"].removesuffix("_median").split("/")[:2]): Measured(row["real_time"] * unit[row["time_unit"]])
            for row in rows if row.get("aggregate_name") == "median"}
