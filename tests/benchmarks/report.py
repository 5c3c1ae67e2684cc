"""Runs the benchmarks and prints their tables. Every time is the median of five, taken in turn with its baseline.

    report.py BENCHMARK_FOLDER RISERVA
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

ROUNDS = 5
PAYMENTS = 3_000_000
# By itself, glibc reuses small blocks but maps large ones afresh, so only large jobs pay for touching new memory.
REUSE_MEMORY = {**os.environ, "MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": str(2**32 - 1)}
MACK_ONLY = """#include <riserva/claims/methods/mack.hpp>
int main() { return riserva::Mack{}.fit(riserva::CumulativeTriangle{{1, 2}, {3}}).total.reserve > 0 ? 0 : 1; }
"""


@dataclass(frozen=True)
class Measured:
    seconds: float
    mebibytes: float = 0
    effective_draws: float = 0


def google_benchmarks(program: Path, only: str, environment: Mapping[str, str] = os.environ) -> dict[str, Measured]:
    flags = [f"--benchmark_filter={only}", f"--benchmark_repetitions={ROUNDS}", "--benchmark_enable_random_interleaving=true", "--benchmark_format=json"]
    rows = json.loads(subprocess.run([program, *flags], env=environment, capture_output=True, check=True).stdout)["benchmarks"]
    unit = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}
    return {"/".join(row["name"].removesuffix("_median").split("/")[:2]): Measured(row["real_time"] * unit[row["time_unit"]], 0, row.get("effective_draws", 0))
            for row in rows if row.get("aggregate_name") == "median"}


def process(command: list[str], stdin: str = "") -> Measured:
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], input=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return Measured(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024)


def in_turn(*commands: list[str]) -> list[Measured]:
    rounds = [[process(command) for command in commands] for _ in range(ROUNDS)]
    return [Measured(statistics.median(run.seconds for run in runs), max(run.mebibytes for run in runs)) for runs in zip(*rounds)]


def peak_memory(program: Path, name: str) -> float:
    return process([str(program), f"--benchmark_filter=^{name}(/|$)", "--benchmark_min_time=0.001"]).mebibytes


def payment_rows() -> str:
    """Ten accident years of payments, in no order."""
    draw = random.Random(1)
    rows = []
    while len(rows) < PAYMENTS:
        loss = draw.randrange(120)
        paid = loss + 1 + int(draw.expovariate(1 / 18))
        if paid < 120:
            dates = (f"{2015 + month // 12}-{month % 12 + 1:02}-{draw.randint(1, 28):02}" for month in (loss, paid))
            rows.append(f"C{len(rows)},{','.join(dates)},{draw.lognormvariate(7, 1):.2f}\n")
    return "".join(rows)


def payments_to_mack(tool: str) -> list[Measured]:
    """awk, then riserva on the same file, then riserva on one of ten times the rows."""
    rows = payment_rows()
    with tempfile.TemporaryDirectory() as folder:
        for copies in (1, 10):
            with open(f"{folder}/{copies}.csv", "w", encoding="utf-8") as file:
                file.writelines(["claim,loss,paid,amount\n", *[rows] * copies])
        mack = [tool, "mack", "--incremental", "--origin", "loss", "--development", "paid", "--value", "amount"]
        return in_turn(["awk", "-F,", "{ sum += $4 } END { print sum }", f"{folder}/1.csv"], [*mack, f"{folder}/1.csv"], [*mack, f"{folder}/10.csv"])


def milliseconds(measured: Measured) -> str:
    return f"{1000 * measured.seconds:,.{1 if measured.seconds < 0.1 else 0}f} ms"


def main() -> None:
    program = Path(sys.argv[1]) / "benchmark-native"
    native = google_benchmarks(program, ".")
    plain = google_benchmarks(program.with_name("benchmark-plain"), "baseline|riserva/")
    reused = google_benchmarks(program, "(bootstrap_..|fft|life|panjer)/riserva", REUSE_MEMORY)
    awk, read, read_more = payments_to_mack(sys.argv[2])

    ratios = []
    for size in (10, 40):
        name = f"bootstrap_{size}"
        ratios += [(f"Bootstrap, {size} × {size}", native[f"{name}/baseline"], native[f"{name}/riserva"], 10.0),
                   ("The same at `-O2`", plain[f"{name}/baseline"], plain[f"{name}/riserva"], 4.0),
                   ("The same on two threads", native[f"{name}/riserva"], native[f"{name}/two_threads"], 1.7)]
    ratios += [("3 million payments to Mack", awk, read, 1.0),
               ("A million life policies", native["life/baseline"], native["life/riserva"], 10.0),
               ("Their best estimate, against their net reserves", native["life/riserva"], native["life/best_estimate"], 0.33),
               ("Panjer on 2¹⁶ points", native["panjer/baseline"], native["panjer/riserva"], 4.0),
               ("The FFT on that grid", native["panjer/baseline"], native["fft/riserva"], 100.0)]
    print("| Work | Baseline | riserva | Ratio | Target |\n|---|--:|--:|--:|--:|")
    for title, baseline, ours, target in ratios:
        print(f"| {title} | {milliseconds(baseline)} | {milliseconds(ours)} | {baseline.seconds / ours.seconds:.{1 if target >= 1 else 2}f}× | {target:g}× |")

    print("\n| Ten times the size | Time | Time, with memory reused | Peak memory |\n|---|--:|--:|--:|")
    for name in sorted(name for name in native if name.endswith("_10x")):
        small = name.removesuffix("_10x")
        growth = " | ".join(f"{run[name].seconds / run[small].seconds:.1f}×" for run in (native, reused))
        print(f"| {name.split('/')[0]} | {growth} | {peak_memory(program, small):.0f} to {peak_memory(program, name):.0f} MiB |")
    print(f"| payments | {read_more.seconds / read.seconds:.1f}× | | {read.mebibytes:.0f} to {read_more.mebibytes:.0f} MiB |\n")

    for model in ("csr", "cay"):
        print(f"{model}: {milliseconds(native[f'{model}/riserva'])} for {native[f'{model}/riserva'].effective_draws:,.0f} effective draws")
    for level in ("-O0", "-O2"):
        command = [os.environ.get("CXX", "c++"), "-std=c++20", level, "-Iinclude", "-I/usr/include/eigen3", "-c", "-x", "c++", "-", "-o", os.devnull]
        print(f"Compiling a program with only Mack at {level}: {statistics.median(process(command, MACK_ONLY).seconds for _ in range(3)):.1f} s")


if __name__ == "__main__":
    main()
