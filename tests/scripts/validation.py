"""Makes the tables of the manual's page on validation, by running the command.

    validation.py RISERVA [FOLDER_OF_PUBLIC_DATA] [--write]

Without the folder it leaves the tables of published triangles as they are.
"""

import csv
import json
import shlex
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from generated import settle


class Row(NamedTuple):
    """Ours are the JSON `paths` of each command in turn, with as many decimals as the source's figures."""

    figure: str
    source: str
    commands: list[str]
    paths: str = "total.reserve"


LADDER = "chain-ladder @paid.csv --tail-reserve 1068"
PAYMENTS = "@paid_incremental.csv --incremental --reported @reported_counts.csv --tail-reserve 1068"
AVERAGES = [f" --average {name}" for name in ("volume", "calendar-squared", "simple")]
MOTOR = [
    Row("Chain ladder: volume, calendar-squared, simple", "246,374; 245,531; 247,816", [LADDER + average for average in AVERAGES]),
    Row("Last four ratios: simple, volume", "249,118; 248,658", [f"{LADDER} --last 4 --average simple", f"{LADDER} --last 4"]),
    Row("Smallest, largest ratio", "201,396; 302,787", [f"{LADDER} --average min", f"{LADDER} --average max"]),
    Row("On incurred: volume, calendar-squared, simple", "253,785; 249,269; 256,397", ["chain-ladder @incurred.csv --paid @paid.csv" + average for average in AVERAGES]),
    Row("Per claim, calendar-squared", "245,531", [f"{LADDER} --per-claim @reported_with_payment_counts.csv --average calendar-squared"]),
    Row("Inflation-adjusted ¹", "297,014", [f"{LADDER} --inflation @inflation.csv"]),
    Row("Fisher-Lange, with her rates and costs ²", "259,916", [f"fisher-lange {PAYMENTS} --closed @closed_counts.csv --open @open_counts.csv --inflation @inflation.csv"
                                                                " --follow-through settlement-age --average-cost @selected_average_cost.csv"]),
    Row("Separation: log-linear, mean growth, from 1997 only", "250,654; 247,440; 237,782",
        [f"separation {PAYMENTS}", f"separation {PAYMENTS} --index mean-growth", f"separation {PAYMENTS.replace('incremental.csv', 'incremental_from_1997.csv')}"]),
    Row("Mack's standard error ³", "8,191.61", ["mack @paid.csv"], "total.std_error"),
    Row("Munich's slopes for paid, incurred ⁴", "0.4892; 0.3960", ["munich @paid.csv --incurred @incurred.csv"], "lambda_paid lambda_incurred"),
    Row("The bootstrap's degrees of freedom ⁵", "66", ["bootstrap @paid.csv"], "degrees_of_freedom"),
]

BOTH = "total.reserve total.std_error"
LONG = "--origin 'Accident Year' --development 'Calendar Year'"
PUBLISHED = [
    Row("Mack's error on Taylor and Ashe; on RAA", "2,447,095; 26,909", ["mack @taylor_ashe.csv", "mack @raa.csv"], "total.std_error"),
    Row("The same on Taylor and Ashe, with the product term", "2,447,618.31", ["mack @taylor_ashe.csv --product-term"], "total.std_error"),
    Row("Mack's calendar test on RAA: statistic, mean, variance", "14; 12.875; 3.9785", ["diagnose @raa.csv"], "tests.0.statistic tests.0.mean tests.0.variance"),
    Row("Mack's correlation test on RAA: statistic, variance", "0.069558; 0.035714", ["diagnose @raa.csv"], "tests.1.statistic tests.1.variance"),
    Row("Merz and Wüthrich's 2008 triangle: one-year error, Mack's", "81,080.5; 108,401.4", ["one-year @merz_wuthrich_2008.csv"], "total.std_error total.mack_std_error"),
    Row("Poisson GLM on Taylor and Ashe: reserve, error", "18,680,856; 2,945,661", ["glm @taylor_ashe.csv"], BOTH),
    Row("Clark's loglogistic on Taylor and Ashe: reserve, error", "35,517,477; 6,750,198", ["clark @taylor_ashe.csv"], BOTH),
    Row("Berquist-Sherman's ultimate, for settlement speed", "131,866.26",
        ["berquist-sherman @auto_bi_paid.csv --closed @auto_bi_closed.csv --reported @auto_bi_reported.csv --counts-cumulative"], "total.ultimate"),
    Row("Case outstanding: ultimate", "567,869,652.12",
        [f"case-outstanding @friedland_us_auto.csv {LONG} --value 'Paid Claims' --incurred-column 'Reported Claims' --average simple"], "total.ultimate"),
    Row("Counts times average cost: count, ultimate", "16,551.52; 514,508.32",
        [f"average-cost @friedland_xyz.csv {LONG} --value 'Reported Claims' --losses incurred --reported-column 'Reported Claim Counts' --counts-cumulative --last 2"],
        "total.ultimate_count total.ultimate"),
    Row("The paid-incurred chain on USAA: reserve, error", "1,604,986.13; 111,518.89", ["paid-incurred @usaa_paid.csv --incurred @usaa_incurred.csv"], BOTH),
    Row("The multivariate ladder on two liability lines: reserves, joint error", "6,151,510; 2,061,535; 500,607",
        ["multivariate @liability_general.csv --with @liability_auto.csv"], "lines.0.reserve lines.1.reserve total.std_error"),
    Row("Barnett-Zehnwirth's medians on ABC, without and with a calendar trend", "5,229,761.56; 4,477,361.27",
        ["barnett-zehnwirth @abc.csv", "barnett-zehnwirth @abc.csv --calendar-trends one"], "median_sum"),
]


def result_of(command: str, folder: Path) -> Any:
    words = [str(folder / word[1:]) if word.startswith("@") else word for word in shlex.split(command)]
    return json.loads(subprocess.run([sys.argv[1], *words, "--format", "json"], capture_output=True, check=True).stdout)


def figure_at(result: Any, path: str) -> float:
    for step in path.split("."):
        result = result[int(step) if step.isdigit() else step]
    return float(result)


def table(rows: list[Row], folder: Path) -> str:
    lines = ["| Figure | Source | Ours |", "|---|--:|--:|"]
    for row in rows:
        results = [result_of(command, folder) for command in row.commands]
        ours = [figure_at(result, path) for result in results for path in row.paths.split()]
        shown = [f"{value:,.{len(given.partition('.')[2])}f}" for value, given in zip(ours, row.source.split("; "))]
        lines.append(f"| {row.figure} | {row.source} | {'; '.join(shown)} |")
    return "\n".join(lines)


def meyers_table(folder: Path) -> str:
    with open(folder / "meyers_results.csv", encoding="utf-8") as file:
        his = {(row["line"], row["group"]): row for row in csv.DictReader(file)}
    lines = ["| Method | Ultimate | Standard error | Outcome's percentile |", "|---|--:|--:|--:|"]
    for title, prefix, flags in [("Mack, paid", "mack_paid", "mack --value paid"), ("Mack, incurred", "mack_incurred", "mack --value incurred"),
                                 ("Bootstrap, paid", "odp_paid", "bootstrap --value paid"), ("CSR", "csr_paid", "csr --value paid --exposure-column premium"),
                                 ("CAY", "cay_incurred", "cay --value incurred --exposure-column premium")]:
        result = result_of(f"backtest @schedule_p_meyers.csv --origin accident_year --development lag --valuation 1997 --by line,group --method {flags}", folder)
        pairs = [(segment["total"], his[segment["key"]["line"], segment["key"]["group"]]) for segment in result["segments"]]
        gaps = [statistics.median(abs(ours[name] / max(float(row[f"{prefix}_{name}"]), 1) - 1) for ours, row in pairs) for name in ("ultimate", "std_error")]
        points = statistics.median(abs(ours["percentile"] - float(row[f"{prefix}_percentile"])) for ours, row in pairs)
        lines.append(f"| {title} | {gaps[0]:.1%} | {gaps[1]:.1%} | {points:.1f} points |")
    return "\n".join(lines)


if __name__ == "__main__":
    parts = {"motor": table(MOTOR, Path("examples/data/motor"))}
    if public := [Path(word) for word in sys.argv[2:] if word != "--write"]:
        parts["published"] = table(PUBLISHED, public[0])
        # Another processor may round a draw otherwise, so the simulated table is written but not compared.
        if "--write" in sys.argv:
            parts["meyers"] = meyers_table(public[0])
    sys.exit(settle(Path("docs/validation.md"), parts))
