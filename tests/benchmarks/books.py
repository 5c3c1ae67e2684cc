"""Writes the seeded files that the benchmarks read."""

import random
import subprocess
from collections.abc import Sequence
from pathlib import Path


def write(path: Path, header: str, rows: Sequence[str], copies: int = 1) -> str:
    """Each row gets an id of its own."""
    with path.open("w", encoding="utf-8") as file:
        file.write(f"{header}\n")
        for copy in range(copies):
            file.writelines(f"P{k},{row}\n" for k, row in enumerate(rows, copy * len(rows)))
    return str(path)


def triangle(folder: Path, textbook: Path, size: int, per_year: int = 1) -> tuple[str, str]:
    """The textbook job's triangle by years, quarters or months, and a file of premiums for it."""
    def label(origin: int) -> str:
        year, part = divmod(origin, per_year)
        return f"{1980 + year}" + {1: "", 4: f"Q{part + 1}", 12: f"-{part + 1:02}"}[per_year]

    rows: list[list[str]] = [[] for _ in range(size)]
    for line in subprocess.check_output([textbook, str(size)], text=True).splitlines()[1:]:
        origin, _, value = line.split(",")
        rows[int(origin) - 1].append(value)
    paid, premium = folder / f"paid_{size}_{per_year}.csv", folder / f"premium_{size}_{per_year}.csv"
    lines = [",".join(["origin", *(str(age + 1) for age in range(size))])]
    lines += [",".join([label(i), *row, *[""] * i]) for i, row in enumerate(rows)]
    paid.write_text("\n".join(lines) + "\n", encoding="utf-8")
    premium.write_text("origin,premium\n" + "".join(f"{label(i)},{1.5 * float(rows[0][-1]):.0f}\n" for i in range(size)), encoding="utf-8")
    return str(paid), str(premium)


PAYMENTS = "claim,loss,paid,amount"


def payments(count: int) -> list[str]:
    """Ten accident years of payments, in no order."""
    draw = random.Random(1)
    rows: list[str] = []
    while len(rows) < count:
        loss = draw.randrange(120)
        paid = loss + 1 + int(draw.expovariate(1 / 18))
        if paid < 120:
            dates = (f"{2015 + month // 12}-{month % 12 + 1:02}-{draw.randint(1, 28):02}" for month in (loss, paid))
            rows.append(f"{','.join(dates)},{draw.lognormvariate(7, 1):.2f}")
    return rows


MOTOR = "policy,a,b,c,d,e,f,exposure,cost"


def motor_policies(count: int, levels: Sequence[int]) -> list[str]:
    """Six factors with so many levels each, and a claim on about one policy in ten."""
    draw = random.Random(2)
    rows = []
    for _ in range(count):
        picks = [draw.randrange(size) for size in levels]
        exposure = draw.uniform(0.1, 1)
        cost = draw.lognormvariate(7, 1) if draw.random() < exposure * (0.1 + 0.15 * picks[0] / levels[0]) else 0
        rows.append(",".join(f"L{pick}" for pick in picks) + f",{exposure:.3f},{cost:.2f}")
    return rows


LIFE = "id,product,age,term,premium_term,sum_assured,duration"


def life_policies(count: int) -> list[str]:
    draw = random.Random(3)
    rows = []
    for _ in range(count):
        term = draw.randint(5, 30)
        product = draw.choice(["term", "endowment", "pure_endowment", "decreasing_term"])
        rows.append(f"{product},{draw.randint(20, 60)},{term},{term},{1000 * draw.randint(10, 500)},{draw.uniform(0, term - 0.1):.2f}")
    return rows
