"""Checks on the Casualty Actuarial Society's Schedule P database, which isn't part of the repository."""

import json
import math

from support import PUBLIC, ToolTest, codes, run

COLUMNS = ["--origin", "accident_year", "--development", "lag", "--valuation", 1997, "--by", "line,group"]


class ScheduleP(ToolTest):
    def test_every_triangle_has_a_finite_reserve_and_error(self):
        for method in ("mack", "bootstrap"):
            for value in ("paid", "incurred"):
                segments = self.result(method, PUBLIC / "schedule_p.csv", *COLUMNS, "--value", value)["segments"]
                self.assertEqual(len(segments), 405)
                for segment in segments:
                    for row in [segment["total"], *segment["origins"]]:
                        self.assertTrue(math.isfinite(row["reserve"]) and math.isfinite(row["std_error"]), segment["key"])

    def test_a_bootstrap_far_from_its_chain_ladder_says_so(self):
        for value in ("paid", "incurred"):
            for segment in self.result("bootstrap", PUBLIC / "schedule_p.csv", *COLUMNS, "--value", value)["segments"]:
                total = segment["total"]
                low, high = total["percentiles"][0]["value"], total["percentiles"][-1]["value"]
                drifts = abs(total["reserve"] - segment["chain_ladder_reserve"]) > 0.5 * total["std_error"] + 1e-6
                if drifts or total["std_error"] > high - low + 1e-6:
                    self.assertIn("unstable_bootstrap", codes(segment), segment["key"])

    def test_munich_and_the_exposure_methods_give_a_finite_result_or_a_reason(self):
        premium = ["--exposure-column", "premium"]
        prior = [*premium, "--loss-ratio", 0.7]
        for method, flags in [("munich", ["--incurred-column", "incurred"]), ("cape-cod", premium), ("bornhuetter-ferguson", prior),
                              ("benktander", prior), ("expected-loss", prior)]:
            done = run(method, PUBLIC / "schedule_p.csv", *COLUMNS, "--value", "paid", *flags, "--format", "json")
            segments = json.loads(done.stdout)["segments"]
            self.assertEqual(len(segments), 405)
            self.assertGreater(sum("total" in segment for segment in segments), 350, method)
            for segment in segments:
                self.assertTrue("origin 19" in segment["error"] if "error" in segment else math.isfinite(segment["total"]["reserve"]), segment["key"])

    def test_no_tail_gives_an_absurd_error_without_a_warning(self):
        for name in ("schedule_p.csv", "schedule_p_odd.csv"):
            for value in ("paid", "incurred"):
                for tail in (["--tail", 1.05], ["--tail-reserve", 50], *(["--tail", kind] for kind in ("exponential", "inverse-power", "weibull", "bondy"))):
                    segments = json.loads(run("mack", PUBLIC / name, *COLUMNS, "--value", value, *tail, "--format", "json").stdout)["segments"]
                    for segment in filter(lambda one: "total" in one, segments):
                        if segment["total"]["std_error"] > abs(segment["total"]["ultimate"]):
                            self.assertIn("error_dwarfs_reserve", codes(segment), segment["key"])
                        # A curve that hardly falls makes the reserve itself absurd, and the error with it.
                        if segment["total"]["std_error"] >= 1e12:
                            self.assertIn("large_tail", codes(segment), segment["key"])
                            self.assertLess(segment["total"]["std_error"], 10 * abs(segment["total"]["reserve"]), segment["key"])

    def test_the_consensus_values_every_book_and_its_usual_constants_are_the_fitted_ones(self):
        both = self.file((PUBLIC / "schedule_p.csv").read_text() + (PUBLIC / "schedule_p_odd.csv").read_text().split("\n", 1)[1])
        for flags in (["--value", "paid", "--incurred-column", "incurred", "--exposure-column", "premium"], ["--value", "paid"],
                      ["--value", "incurred", "--losses", "incurred"]):
            segments = self.result("consensus", both, *COLUMNS, *flags)["segments"]
            self.assertEqual(sum(math.isfinite(segment["total"]["std_error"]) for segment in segments), 779)
            fitted = self.result("consensus-fit", both, *COLUMNS[:4], *COLUMNS[6:], "--valuation", "1993,1997", "--smallest", 500, *flags)
            for name in ("systematic", "chance", "disagreement", "shift", "skew", "tail_weight", "origin_widening"):
                self.assertAlmostEqual(segments[0]["options"][name], fitted[name], delta=0.001)
