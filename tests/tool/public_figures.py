"""Published figures for triangles that aren't part of the repository."""

import csv
import statistics

from support import PUBLIC, ToolTest

COLUMNS = ["--origin", "accident_year", "--development", "lag", "--valuation", 1997, "--by", "line,group"]


class Published(ToolTest):
    def test_macks_tests_on_the_raa_triangle(self):
        calendar, correlation = self.result("diagnose", PUBLIC / "raa.csv")["tests"]
        self.assertEqual((calendar["statistic"], calendar["mean"], round(calendar["variance"], 4)), (14, 12.875, 3.9785))
        self.assertEqual((round(correlation["statistic"], 6), round(correlation["variance"], 6)), (0.069558, 0.035714))

    def test_merz_and_wuthrichs_run_off(self):
        result = self.result("one-year", PUBLIC / "merz_wuthrich_2008.csv")
        self.assertEqual((round(result["total"]["reserve"]), round(result["total"]["mack_std_error"], 1)), (2237826, 108401.4))
        for year, expected in zip(result["run_off"], [81080.5, 52222, 38517, 29104, 10109, 3876, 1281, 399], strict=True):
            self.assertAlmostEqual(year["std_error"], expected, delta=0.5)

    def test_clarks_cape_cod(self):
        premium = self.file("origin,premium\n" + "".join(f"{2001 + i},{10_000_000 + 400_000 * i}\n" for i in range(10)))
        total = self.result("clark", PUBLIC / "taylor_ashe.csv", "--exposure", premium, "--truncate", 20)["total"]
        self.assertAlmostEqual(total["reserve"] / 29_653_105, 1, delta=0.01)
        self.assertAlmostEqual(total["std_error"] / 3_401_235, 1, delta=0.01)


class Meyers(ToolTest):
    """His figures are simulated or rounded, so ours must be near them for the typical book and for nine in ten."""

    def check(self, method, value, prefix):
        with open(PUBLIC / "meyers_results.csv") as file:
            his = {(row["line"], row["group"]): row for row in csv.DictReader(file)}
        exposure = ["--exposure-column", "premium"] if method in ("csr", "cay") else []
        result = self.result("backtest", PUBLIC / "schedule_p_meyers.csv", *COLUMNS, "--method", method, "--value", value, *exposure)
        self.assertEqual(result["books"], 89)
        pairs = [(segment["total"], his[segment["key"]["line"], segment["key"]["group"]]) for segment in result["segments"]]
        gaps = {name: [abs(ours[name] / max(float(row[f"{prefix}_{name}"]), 1) - 1) for ours, row in pairs] for name in ("ultimate", "std_error")}
        gaps["percentile"] = [abs(ours["percentile"] - float(row[f"{prefix}_percentile"])) for ours, row in pairs]
        found = {name: (statistics.median(values), statistics.quantiles(values, n=10)[-1]) for name, values in gaps.items()}
        print(f"\n{prefix}: distance {100 * result['distance']:.1f}; median and ninth-decile gaps:",
              ", ".join(f"{name} {typical:.3f} {high:.3f}" for name, (typical, high) in found.items()))
        for name, (typical, high) in {"ultimate": (0.005, 0.05), "std_error": (0.05, 0.5), "percentile": (2, 10)}.items():
            self.assertLess(found[name][0], typical, name)
            self.assertLess(found[name][1], high, name)
        return result["distance"]

    def test_mack(self):
        self.check("mack", "paid", "mack_paid")
        self.check("mack", "incurred", "mack_incurred")

    def test_bootstrap(self):
        self.check("bootstrap", "paid", "odp_paid")

    def test_csr_is_within_the_critical_distance(self):
        self.assertLess(self.check("csr", "paid", "csr_paid"), 0.144)

    def test_cay(self):
        self.check("cay", "incurred", "cay_incurred")
