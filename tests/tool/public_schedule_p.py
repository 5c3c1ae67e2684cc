"""Checks on the Casualty Actuarial Society's Schedule P database, which isn't part of the repository."""

import math

from support import PUBLIC, ToolTest, codes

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
