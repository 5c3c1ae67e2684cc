"""Prints the manual's table of how each method's ranges held on the Schedule P triangles.

    ranges.py RISERVA FOLDER_WITH_THE_SCHEDULE_P_FILES
"""

import json
import subprocess
import sys

COLUMNS = "--origin accident_year --development lag --by line,group --valuation 1997 --format json".split()
METHODS = [
    ("Mack", "paid", "mack"),
    ("Bootstrap", "paid", "bootstrap"),
    ("Poisson GLM", "paid", "glm"),
    ("Clark", "paid", "clark --truncate 10"),
    ("CSR", "paid", "csr --exposure-column premium"),
    ("Mack", "incurred", "mack"),
    ("Bootstrap", "incurred", "bootstrap"),
    ("CAY", "incurred", "cay --exposure-column premium"),
]


def row(tool: str, path: str, title: str, losses: str, method: str) -> str:
    done = subprocess.run([tool, "backtest", path, *COLUMNS, "--value", losses, "--method", *method.split()], capture_output=True)
    result = json.loads(done.stdout)
    held = " | ".join(f"{interval['held']:.0%}" for interval in result["coverage"] if interval["interval"] != 0.75)
    distance = f"{100 * result['distance']:.1f} ({100 * result['critical_distance']:.1f})"
    return f"| {title}, {losses} | {result['books']} | {held} | {distance} | {100 * result['median_score']:.2f} | {100 * result['mean_score']:,.1f} |"


if __name__ == "__main__":
    print("| Method | Books | 50% | 90% | 99% | Distance | Median score | Mean score |\n|---|--:|--:|--:|--:|--:|--:|--:|")
    for heading, name in [("Meyers' 89", "schedule_p_meyers.csv"), ("All 405", "schedule_p.csv")]:
        print(f"| **{heading}** | | | | | | | |")
        for entry in METHODS:
            print(row(sys.argv[1], f"{sys.argv[2]}/{name}", *entry), flush=True)
