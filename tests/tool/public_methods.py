"""Figures of the peers and of separate calculations, on triangles that aren't part of the repository."""

import json
import math

from support import PUBLIC, ToolTest, run

LONG = ["--origin", "Accident Year", "--development", "Calendar Year"]
SCHEDULE_P = ["--origin", "accident_year", "--development", "lag", "--valuation", 1997, "--by", "line,group", "--value", "paid"]


class PublishedMethods(ToolTest):
    def test_berquist_shermans_shares_closed(self):
        result = self.result("berquist-sherman", PUBLIC / "auto_bi_paid.csv", "--closed", PUBLIC / "auto_bi_closed.csv",
                             "--reported", PUBLIC / "auto_bi_reported.csv", "--counts-cumulative")
        self.assertEqual([round(age["closed_share"], 5) for age in result["restatement"]],
                         [0.43307, 0.77401, 0.88696, 0.94854, 0.97732, 0.99058, 0.99584, 0.99808])

    def test_case_outstanding(self):
        flags = ["case-outstanding", PUBLIC / "friedland_us_auto.csv", *LONG, "--value", "Paid Claims", "--incurred-column", "Reported Claims",
                 "--average", "simple"]
        result = self.result(*flags)
        self.assertAlmostEqual(result["total"]["ultimate"], 567_869_652.12, places=2)
        self.assertAlmostEqual(result["total"]["ultimate"] - result["left_at_last_age"], 566_768_647.63, places=2)
        self.assertAlmostEqual(self.result(*flags, "--last", 3)["total"]["ultimate"], 567_628_714.19, places=2)

    def test_counts_times_average_cost(self):
        total = self.result("average-cost", PUBLIC / "friedland_xyz.csv", *LONG, "--value", "Reported Claims", "--losses", "incurred",
                            "--reported-column", "Reported Claim Counts", "--counts-cumulative", "--last", 2)["total"]
        self.assertEqual((round(total["ultimate_count"], 2), round(total["ultimate"], 2)), (16_551.52, 514_508.32))

    def test_disposal_rates(self):
        result = self.result("disposal-rate", PUBLIC / "friedland_general_liability.csv", *LONG, "--value", "Paid Claims",
                             "--closed-column", "Closed Claim Counts", "--reported-column", "Reported Claim Counts", "--counts-cumulative",
                             "--last", 3, "--ultimate-count", "mean", "--closed-tail", 1.1, "--rates-last", 5, "--rates-trim", 1)
        self.assertAlmostEqual(result["total"]["ultimate_count"], 5033.26, places=2)
        self.assertEqual([round(age["rate"], 6) for age in result["disposal"]],
                         [0.200165, 0.433258, 0.584951, 0.709974, 0.791725, 0.861595, 0.881922, 0.912007, 1])

    def test_expenses_as_a_ratio(self):
        result = self.result("ratio", PUBLIC / "friedland_auto_property.csv", *LONG, "--value", "Paid ALAE", "--claims-column", "Paid Claims",
                             "--average", "simple", "--last", 3, "--claims-last", 3)
        self.assertAlmostEqual(result["total"]["ultimate"], 13_430.03, places=2)

    def test_the_paid_incurred_chain(self):
        total = self.result("paid-incurred", PUBLIC / "quarg_mack_paid.csv", "--incurred", PUBLIC / "quarg_mack_incurred.csv")["total"]
        self.assertEqual((round(total["reserve"], 2), round(total["std_error"], 2)), (6940.48, 978.22))

    def test_the_multivariate_chain_ladder(self):
        result = self.result("multivariate", PUBLIC / "liability_general.csv", "--with", PUBLIC / "liability_auto.csv")
        self.assertEqual([round(row["factor"], 6) for row in result["factors"] if row["age"] == 1], [3.226968, 2.222368])
        for line, reserve in zip(result["lines"], [6_151_509.67, 2_061_535.17], strict=True):
            self.assertAlmostEqual(line["reserve"] / reserve, 1, delta=0.001)
        for error in (500_607.42, 505_375.62):
            self.assertAlmostEqual(result["total"]["std_error"] / error, 1, delta=0.02)

    def test_barnett_and_zehnwirth(self):
        for flags, position, expected in [([], 0, (11.836863, 0.00684189, 5_229_761.56)),
                                          (["--calendar-trends", "one"], -1, (0.099412, 0.01732583, 4_477_361.27))]:
            result = self.result("barnett-zehnwirth", PUBLIC / "abc.csv", *flags)
            self.assertEqual((round(result["parameters"][position]["value"], 6), round(result["residual_variance"], 8),
                              round(result["median_sum"], 2)), expected)

    def test_macks_product_term(self):
        self.assertAlmostEqual(self.result("mack", PUBLIC / "taylor_ashe.csv", "--product-term")["total"]["std_error"], 2_447_618.31, places=2)

    def test_every_schedule_p_book_has_a_finite_result_or_a_reason(self):
        both = ["--incurred-column", "incurred"]
        derived = ["--exposure-column", "premium", "--loss-ratio-origins", "1988:1992", "--loss-trend", 0.03]
        for method, flags in [("case-outstanding", both), ("paid-incurred", both), ("barnett-zehnwirth", []), ("bornhuetter-ferguson", derived),
                              ("barnett-zehnwirth", ["--calendar-trends", "one"]), ("unallocated", [*both, "--expense-ratio", 0.05])]:
            segments = [segment for name in ("schedule_p.csv", "schedule_p_odd.csv")
                        for segment in json.loads(run(method, PUBLIC / name, *SCHEDULE_P, *flags, "--format", "json").stdout)["segments"]]
            self.assertEqual(len(segments), 779)
            self.assertGreater(sum("total" in segment for segment in segments), 300, method)
            for segment in segments:
                if "error" in segment:
                    self.assertRegex(segment["error"], "origin 19|increments", (method, segment["key"]))
                else:
                    self.assertTrue(math.isfinite(segment["total"]["reserve"] + segment["total"].get("std_error", 0)), segment["key"])
