"""Prints the manual's tables of how each method's ranges held on the Schedule P squares, and draws its picture.

    ranges.py RISERVA FOLDER_WITH_THE_SCHEDULE_P_FILES PICTURE.svg
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

COLUMNS = "--origin accident_year --development lag --by line,group --format json".split()
PAID, PREMIUM = "--value paid", "--exposure-column premium"
ALL = f"{PAID} --incurred-column incurred {PREMIUM}"
SMALLEST, WORST_SCORE = 500, 0.5
HEAD = "| Books | 50% | 90% | 99% | Above 99.5 | Distance | Score over Mack's |\n|---|--:|--:|--:|--:|--:|--:|--:|"

Key = tuple[str, str]
Totals = dict[Key, dict[str, Any]]


def run(command: str, path: Path, flags: str) -> Any:
    return json.loads(subprocess.run([sys.argv[1], command, path, *COLUMNS, *flags.split()], capture_output=True).stdout)


def backtest(path: Path, flags: str, valuation: int = 1997) -> Totals:
    segments = run("backtest", path, f"--valuation {valuation} --method {flags}")["segments"]
    return {tuple(one["key"].values()): {**one["total"], "origins": one["origins"]} for one in segments if "crps" in one.get("total", {})}


@dataclass(frozen=True)
class Books:
    """The books that count, each with Mack's result to compare with."""

    mack: Totals

    @staticmethod
    def of(path: Path, valuation: int = 1997, losses: str = f"{PAID} --incurred-column incurred") -> "Books":
        return Books({key: total for key, total in backtest(path, f"mack {losses}", valuation).items() if total["latest"] >= SMALLEST})

    def size(self, key: Key) -> float:
        return self.mack[key]["latest"] + max(self.mack[key].get("case_reserve", 0), 0)

    def ranks(self, totals: Totals) -> list[float]:
        return sorted(totals[key]["percentile"] / 100 for key in totals if key in self.mack)

    def row(self, title: str, totals: Totals) -> str:
        ranks = self.ranks(totals)
        n = len(ranks)
        held = " | ".join(f"{mean(abs(rank - 0.5) <= share / 2 for rank in ranks):.0%}" for share in (0.5, 0.9, 0.99))
        distance = 100 * max(max(rank - k / n, (k + 1) / n - rank) for k, rank in enumerate(ranks))
        own, macks = (sum(min(WORST_SCORE, side[key]["crps"] / self.size(key)) for key in totals if key in self.mack) for side in (totals, self.mack))
        return f"| {title} | {n} | {held} | {mean(rank > 0.995 for rank in ranks):.1%} | {distance:.1f} ({136 / n**0.5:.1f}) | {own / macks:.2f} |"


def picture(ranks: dict[str, list[float]]) -> str:
    """A histogram of the outcomes' percentiles for each method. An honest range gives level bars."""
    parts = []
    for k, (title, values) in enumerate(ranks.items()):
        left, base = 20 + 290 * (k % 3), 170 + 200 * (k // 3)
        parts.append(f'<text x="{left}" y="{base - 148}" font-weight="bold">{title}</text>')
        for tenth in range(10):
            height = 400 * mean(min(int(10 * value), 9) == tenth for value in values)
            parts.append(f'<rect x="{left + 25 * tenth}" y="{base - height:.1f}" width="23" height="{height:.1f}" fill="#0b6aa8"/>')
        parts.append(f'<path d="M{left} {base - 40}h248" stroke="#c25a00" stroke-width="2" stroke-dasharray="5 3"/>')
        parts += [f'<text x="{left + 2.48 * level:.0f}" y="{base + 16}" text-anchor="middle">{level}</text>' for level in (0, 50, 100)]
    frame = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 880 400" font-family="sans-serif" font-size="13"><rect width="880" height="400" fill="#fff"/>'
    return "\n".join([frame, *parts, "</svg>\n"])


def report(halves: list[Path], whole: Path) -> None:
    books = Books.of(whole)
    methods = {"Consensus": f"consensus {ALL}", "Consensus on paid alone": f"consensus {PAID}", "Mack": f"mack {PAID}",
               "Bootstrap": f"bootstrap {PAID}", "Poisson GLM": f"glm {PAID}", "CSR": f"csr {PAID} {PREMIUM}"}
    results = {title: backtest(whole, flags) for title, flags in methods.items()}
    Path(sys.argv[3]).write_text(picture({title: books.ranks(totals) for title, totals in results.items()}), encoding="utf-8")
    results["Clark, cut at age 10"] = backtest(whole, f"clark --truncate 10 {PAID}")
    print(f"| Paid losses {HEAD}", *(books.row(title, totals) for title, totals in results.items()), sep="\n")

    incurred = "--value incurred --losses incurred"
    reported = Books.of(whole, losses=incurred)
    print(f"\n| Incurred losses alone {HEAD}")
    for title, flags in {"Consensus": "consensus", "Mack": "mack", "Bootstrap": "bootstrap", "CAY": f"cay {PREMIUM}"}.items():
        print(reported.row(title, backtest(whole, f"{flags} {incurred}")))

    print(f"\n| The consensus {HEAD}")
    for title, flags in {"Paid, incurred and premium": ALL, "Paid alone": PAID}.items():
        unseen: Totals = {}
        for fitted, other in (halves, halves[::-1]):
            constants = run("consensus-fit", fitted, f"--valuation 1993,1997 --smallest {SMALLEST} {flags}")["flag"]
            unseen |= backtest(other, f"consensus {flags} {constants}")
        print(books.row(f"Unseen: {title.lower()}", unseen))
    print(Books.of(whole, 1993).row("Fitted: six ages", backtest(whole, f"consensus {ALL}", 1993)))
    for title, flags in {"paid and incurred": f"{PAID} --incurred-column incurred", "paid and premium": f"{PAID} {PREMIUM}"}.items():
        print(books.row(f"Fitted: {title}", backtest(whole, f"consensus {flags}")))
    own = {key: total for key, total in results["Consensus"].items() if key in books.mack}
    for line in sorted({key[0] for key in own}):
        print(books.row(f"Fitted: {line}", {key: total for key, total in own.items() if key[0] == line}))
    for title, low, high in (("under $5m", 0, 5e3), ("$5m to $50m", 5e3, 5e4), ("over $50m", 5e4, 1e99)):
        print(books.row(f"Fitted: {title}", {key: total for key, total in own.items() if low <= books.size(key) < high}))
    by_origin = [mean(abs(total["origins"][i]["percentile"] - 50) <= 45 for total in own.values() if len(total["origins"]) == 10) for i in range(1, 10)]
    print("\nBy origin, from 1989 to 1997, its 90% range held", ", ".join(f"{share:.0%}" for share in by_origin))


if __name__ == "__main__":
    files = [Path(sys.argv[2]) / name for name in ("schedule_p.csv", "schedule_p_odd.csv")]
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / "all.csv"
        joined.write_text(files[0].read_text() + files[1].read_text().split("\n", 1)[1])
        report(files, joined)
