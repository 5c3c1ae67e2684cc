"""Runs the benchmarks and prints the manual's tables.

    report.py BENCHMARK_FOLDER NATIVE_RISERVA PACKAGED_RISERVA
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import books
from timing import Command, Measured, briefly_in_turn, google_benchmarks, in_turn, process

MILLION = 1_000_000
POLICIES = 600_000
# By itself, glibc keeps a small job's memory for its next round, so only large jobs would pay for touching theirs.
FRESH_MEMORY = {**os.environ, "MALLOC_MMAP_THRESHOLD_": str(2**17)}


def milliseconds(measured: Measured) -> str:
    return f"{1000 * measured.seconds:,.{1 if measured.seconds < 0.1 else 0}f} ms"


def awk_sum(column: int, path: str) -> Command:
    return ["awk", "-F,", f"{{ sum += ${column} }} END {{ print sum }}", path]


@dataclass
class Report:
    programs: Path
    tool: str
    packaged: str
    folder: Path
    faster: list[str] = field(default_factory=lambda: ["| Work | Baseline | riserva | Times as fast | At least |", "|---|--:|--:|--:|--:|"])
    longer: list[str] = field(default_factory=lambda: ["| Work | Baseline | riserva | Times as long | At most | Peak memory |", "|---|--:|--:|--:|--:|--:|"])
    growth: list[str] = field(default_factory=lambda: ["| Ten times the work | Times as long | Peak memory |", "|---|--:|--:|"])
    sampling: list[str] = field(default_factory=lambda: ["| Model | Time | Effective draws of the total | Largest R-hat |", "|---|--:|--:|--:|"])

    def add_faster(self, work: str, baseline: Measured, ours: Measured, target: object = "") -> None:
        self.faster.append(f"| {work} | {milliseconds(baseline)} | {milliseconds(ours)} | {baseline.seconds / ours.seconds:.1f} | {target} |")

    def add_longer(self, work: str, baseline: Measured, ours: Measured, target: object = "") -> None:
        memory = f"{ours.mebibytes:.0f} MiB" if ours.mebibytes else ""
        self.longer.append(f"| {work} | {milliseconds(baseline)} | {milliseconds(ours)} | {ours.seconds / baseline.seconds:.2f} | {target} | {memory} |")

    def add_growth(self, work: str, less: Measured, more: Measured) -> None:
        memory = f"{less.mebibytes:.0f} to {more.mebibytes:.0f} MiB" if less.mebibytes else ""
        self.growth.append(f"| {work} | {more.seconds / less.seconds:.1f} | {memory} |")

    def triangle(self, size: int, per_year: int = 1) -> tuple[str, str]:
        return books.triangle(self.folder, self.programs / "textbook-job", size, per_year)

    def start_up(self) -> None:
        paid, _ = self.triangle(10)
        awk, mack, version = briefly_in_turn([shutil.which("awk"), "END { print NR }", paid], [self.packaged, "mack", paid], [self.packaged, "--version"])
        self.add_longer("`mack`, 10 × 10", awk, mack, 8)
        self.add_longer("`--version`", awk, version, 8)

    def bootstrap(self) -> Measured:
        """Answers with the time of a million textbook replicates."""
        files = {size: self.triangle(size)[0] for size in (10, 40)}

        def job(replicates: int, *flags: object, tool: str = self.tool, threads: int = 1, size: int = 10) -> Command:
            return [tool, "bootstrap", files[size], "--replicates", replicates, "--threads", threads, *flags]

        choices = {"a window": ["--last", 5], "trims": ["--drop-highest", 1, "--drop-lowest", 1], "the simple average": ["--average", "simple"]}
        choices["all three"] = [flag for flags in choices.values() for flag in flags]
        textbook, native, packaged, header_only, long, long_on_two, halves, *chosen = in_turn(
            [self.programs / "textbook-job", 10, MILLION], job(MILLION), job(MILLION, tool=self.packaged), [self.programs / "header-only-job", 10, MILLION],
            job(10 * MILLION), job(10 * MILLION, threads=2), ["sh", "-c", '"$@" & "$@"; wait', "sh", *job(5 * MILLION)],
             *(job(MILLION, *flags) for flags in choices.values()))
        self.add_faster("Bootstrap, 10 × 10", textbook, native, 15)
        self.add_faster("The same by the packaged command", textbook, packaged)
        self.add_faster("The same header-only, at `-O2`", textbook, header_only, 4)
        self.add_faster("Ten million replicates on two threads", long, long_on_two, 1.8)
        self.add_faster("The same as two processes that share nothing", long, halves)
        self.add_longer("Bootstrap by the packaged command", native, packaged, 1.2)
        for name, measured in zip(choices, chosen):
            self.add_longer(f"Bootstrap with {name}", native, measured, 2)
        self.add_growth("Bootstrap, 10 × 10", native, long)

        large_textbook, large, large_long = in_turn([self.programs / "textbook-job", 40, 50_000], job(50_000, size=40), job(500_000, size=40))
        self.add_faster("Bootstrap, 40 × 40", large_textbook, large, 10)
        self.add_growth("Bootstrap, 40 × 40", large, large_long)
        return textbook

    def bayesian(self, textbook: Measured) -> None:
        for periods, size, per_year, rounds in (("years", 10, 1, 3), ("quarters", 40, 4, 3), ("months", 120, 12, 1)):
            paid, premium = self.triangle(size, per_year)
            for model in ("csr", "cay"):
                command = [self.tool, model, paid, "--exposure", premium, "--threads", 1, "--format", "json"]
                run = sorted((process(command, stdout=subprocess.PIPE) for _ in range(rounds)), key=lambda run: run.seconds)[rounds // 2]
                result = json.loads(run.output)
                work = f"`{model}`, {size} {periods}"
                self.sampling.append(f"| {work} | {milliseconds(run)} | {result['effective_draws']:,.0f} | {result['r_hat']:.3f} |")
                if periods == "quarters":
                    self.add_longer(work, textbook, run, 1)

    def payments(self) -> None:
        rows = books.payments(300_000)
        less, more = (books.write(self.folder / f"payments_{copies}.csv", books.PAYMENTS, rows, copies) for copies in (1, 10))
        mack = [self.tool, "mack", "--incremental", "--origin", "loss", "--development", "paid", "--value", "amount"]
        awk, short, long = in_turn(awk_sum(4, more), [*mack, less], [*mack, more])
        self.add_longer("3 million payments to Mack", awk, long, 1)
        self.add_growth("Payments, to 3 million", short, long)

    def tariff(self) -> None:
        rows = books.motor_policies(POLICIES, (12, 20, 8, 10, 5, 2))
        book = books.write(self.folder / "motor.csv", books.MOTOR, rows)
        tenth = books.write(self.folder / "motor_tenth.csv", books.MOTOR, rows[:POLICIES // 10])
        wide = books.write(self.folder / "motor_wide.csv", books.MOTOR, books.motor_policies(POLICIES, (12, 1500, 470, 10, 5, 8)))
        tariff = [self.tool, "tariff", "--factors", "a,b,c,d,e,f"]
        awk, whole, part, cells = in_turn(awk_sum(9, book), [*tariff, book], [*tariff, tenth], [*tariff, book, "--format", "json"])
        self.add_longer("`tariff`, 600,000 policies", awk, whole, 4)
        self.add_longer("The same to JSON, with every policy", awk, cells)
        self.add_longer("The same with 2,000 coefficients", *in_turn(awk_sum(9, wide), [*tariff, wide], rounds=1))
        self.add_growth("`tariff`, to 600,000 policies", part, whole)

    def life(self) -> None:
        rows = books.life_policies(POLICIES)
        book = books.write(self.folder / "life.csv", books.LIFE, rows)
        tenth = books.write(self.folder / "life_tenth.csv", books.LIFE, rows[:POLICIES // 10])
        life = [self.tool, "life", "--table", "examples/data/life/lt1.csv", "--interest", 0.03, "--format"]
        awk, whole, part, as_json = in_turn(awk_sum(6, book), [*life, "csv", book], [*life, "csv", tenth], [*life, "json", book])
        self.add_longer("`life`, 600,000 policies to CSV", awk, whole, 4)
        self.add_longer("The same to JSON", awk, as_json)
        self.add_growth("`life`, to 600,000 policies", part, whole)

    def best_estimate(self) -> None:
        rows = [f"{row},{int(row.split(',')[4]) // 20}" for row in books.life_policies(MILLION)]
        book = books.write(self.folder / "in_force.csv", books.LIFE + ",premium", rows)
        life = [self.tool, "life", book, "--table", "examples/data/life/lt1.csv", "--format", "csv"]
        assumptions = ["--rate-curve", "examples/data/life/curve.csv", "--lapse", "0.08,0.04", "--expense", 40, "--expense-inflation", 0.02,
                       "--surrender-shares", 0.9, "--pricing-interest", 0.02]
        self.add_longer("`life --best-estimate`, a million policies to CSV", *in_turn([*life, "--interest", 0.03], [*life, "--best-estimate", *assumptions]), 3)

    def in_memory(self) -> None:
        program = self.programs / "benchmark-native"
        times = google_benchmarks(program, "/(baseline|riserva|best_estimate)(/|$)")
        self.add_faster("A million life policies in memory", times["life/baseline"], times["life/riserva"], 10)
        self.add_longer("Their best estimate, in memory", times["life/riserva"], times["life/best_estimate"])
        self.add_faster("Panjer on 2¹⁶ points", times["panjer/baseline"], times["panjer/riserva"], 4)
        self.add_faster("The FFT on that grid", times["panjer/baseline"], times["fft/riserva"], 100)
        fresh = google_benchmarks(program, "/riserva", FRESH_MEMORY, rounds=3)
        for name, work in (("life", "Life in memory"), ("fft", "FFT"), ("panjer", "Panjer, on √10 times the points")):
            self.add_growth(work, fresh[f"{name}/riserva"], fresh[f"{name}/riserva_10x"])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        report = Report(Path(sys.argv[1]), sys.argv[2], sys.argv[3], Path(folder))
        report.start_up()
        report.bayesian(report.bootstrap())
        report.payments()
        report.tariff()
        report.life()
        report.best_estimate()
        report.in_memory()
    for table in (report.faster, report.longer, report.sampling, report.growth):
        print("\n".join(table), end="\n\n")


if __name__ == "__main__":
    main()
