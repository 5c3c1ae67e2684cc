import math

from support import AWKWARD, MOTOR, ToolTest, codes

PAID = MOTOR / "paid.csv"
COUNTS = ["--reported", MOTOR / "reported_counts.csv", "--closed", MOTOR / "closed_counts.csv", "--open", MOTOR / "open_counts.csv"]
INFLATION = ["--inflation", MOTOR / "inflation.csv"]
TAIL = ["--tail-reserve", 1068]
SMALL = "origin,1,2,3\n2021,10,40,50\n2022,10,40,\n2023,10,,\n"


def two_lines():
    rows = [line.split(",") for line in (AWKWARD / "clean.csv").read_text().splitlines()[1:]]
    return "line,origin,development,value\n" + "".join(
        f"{name},{row[0]},{age},{scale * int(cell)}\n" for name, scale in (("a", 1), ("b", 2)) for row in rows for age, cell in enumerate(row[1:], 1) if cell)


class Claims(ToolTest):
    def test_compare_gives_the_thesis_totals_and_marks_a_method_without_the_tail(self):
        result = self.result("compare", PAID, "--incurred", MOTOR / "incurred.csv", *COUNTS, *INFLATION, *TAIL)
        reserves = {row["method"]: round(row["reserve"]) for row in result["methods"]}
        expected = {"chain-ladder": 246374, "link-ratio": 302787, "incurred": 253785, "inflation-adjusted": 262245,
                    "fisher-lange": 251809, "separation": 250654, "glm (no tail)": 226868}
        self.assertEqual({name: reserves[name] for name in expected}, expected)

    def test_compare_goes_on_past_a_method_that_fails(self):
        booked = self.file("origin,reserve\n2023,30\n2022,10\n2021,0\n")
        ladder, mack = self.result("compare", "-", "--average", "max", "--methods", "chain-ladder,mack", "--booked", booked, stdin=SMALL)["methods"]
        self.assertEqual(ladder["above_booked"], 10)
        self.assertIn("average max", mack["error"])
        self.assert_refused(["compare", PAID, "--methods", "munich"], "munich", "the methods to compare are")

    def test_discounting_and_patterns(self):
        result = self.result("chain-ladder", "-", "--interest", "25%", "--timing", "end", stdin=SMALL)
        self.assertAlmostEqual(result["total"]["present_value"], 38.4)
        curve = self.file("term,rate\n1,0\n2,0.25\n")
        self.assertAlmostEqual(self.result("chain-ladder", "-", "--rate-curve", curve, "--timing", "end", stdin=SMALL)["total"]["present_value"], 40 + 10 / 1.25**2)
        self.assert_refused(["chain-ladder", "-", "--losses", "incurred", "--interest", 0.02], "no payment pattern", stdin=SMALL)
        spread = self.result("chain-ladder", "-", "--losses", "incurred", "--pattern", "0.5,0.25,0.25", stdin=SMALL)
        self.assertEqual([row["amount"] for row in spread["future_payments"]], [30, 20])

    def test_margins(self):
        result = self.result("mack", PAID, "--shape", "normal", "--margin", 75, "--cost-of-capital", 0.06)
        self.assertAlmostEqual(result["percentile_margin"], 0.67448975 * 8193.70091, places=3)
        self.assertAlmostEqual(result["capital"], 2.5758293 * 8193.70091, places=3)

    def test_segments_add_up_under_a_correlation(self):
        result = self.result("mack", "-", "--by", "line", "--shape", "normal", "--correlation", 0, "--copula", "gaussian", stdin=two_lines())
        error = result["segments"][0]["total"]["std_error"]
        self.assertAlmostEqual(result["total"]["std_error"] / error, math.sqrt(5), delta=0.02)
        self.assertGreater(result["diversification"][-1]["benefit"], 0)

    def test_a_backtest_over_segments_reports_coverage(self):
        result = self.result("backtest", "-", "--by", "line", "--valuation", 2019, "--method", "mack", "--last", 3, stdin=two_lines())
        self.assertEqual(result["books"], 2)
        self.assertEqual(result["segments"][0]["total"]["actual"], (5122 - 4736) + (4739 - 3576) + (5058 - 2954))
        self.assert_refused(["backtest", PAID, "--valuation", 1998, "--method", "glm", "--last", 3], "--last", "glm")

    def test_flags_that_would_do_nothing_are_refused(self):
        self.assert_refused(["chain-ladder", PAID, "--later-inflation", 0.02], "--inflation")
        self.assert_refused(["mack", PAID, "--tail", 1.1, "--tail-fit-from", 5], "--tail-fit-from")
        self.assert_refused(["bornhuetter-ferguson", PAID], "--loss-ratio")

    def test_the_other_commands_run(self):
        exposure = [AWKWARD / "clean.csv", "--exposure", AWKWARD / "premium.csv"]
        for command in ("csr", "cay"):
            result = self.result(command, *exposure)
            self.assertEqual(codes(result), [])
            self.assertGreater(result["effective_draws"], 1000)
        self.assertEqual(self.result("expected-loss", *exposure, "--loss-ratio", 1)["total"]["ultimate"], 54860)
        self.assertEqual(self.result("clark", *exposure)["options"]["form"], "cape-cod")
        self.assertEqual(len(self.result("diagnose", PAID)["findings"]), 6)
        self.assertIn("analytic_std_error", self.result("one-year", PAID, "--replicates", 1000)["total"])
        self.assertEqual(self.result("indicators", PAID, "--incurred", MOTOR / "incurred.csv", *COUNTS)["run_off"][0]["saving"], 393)
