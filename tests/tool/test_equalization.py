from support import ToolTest

HAIL = ["equalization", "examples/data/hail.csv"]


class EqualizationTest(ToolTest):
    def test_each_rule_gives_dabonis_figure(self):
        for flags, row, printed in [(["german", "--max-multiple", 6], -1, 84_732),
                                    (["italian", "--scale", "steps"], -1, 23_667),
                                    (["finnish", "--from", 1979, "--guarantee-fund", 1e6], 0, 49_868)]:
            self.assertAlmostEqual(self.result(*HAIL, "--rule", *flags)["years"][row]["balance"], printed, delta=1)

    def test_a_finnish_line_in_debit_is_made_good(self):
        result = self.result("equalization", "examples/data/finnish_lines.csv", "--rule", "finnish", "--lines")
        self.assertEqual(result["lines"][2]["balance"], 0)
        self.assertAlmostEqual(result["total"]["balance"], 12_600 * 1.05 + 1.05**0.5 * (900 + 800 - 1400))

    def test_a_simulation_compares_the_rules(self):
        rules = self.result(*HAIL, "--simulate", "gamma:10.24,0.078125", "--replicates", 400)["rules"]
        self.assertEqual([rule["rule"] for rule in rules], ["Finnish", "German", "Italian"])
        self.assertAlmostEqual(rules[1]["variance_before"], 0.25**2, delta=0.004)
        self.assertLess(rules[1]["variance_after"], rules[2]["variance_after"])
        self.assertEqual(len(self.result(*HAIL, "--simulate", "history", "--rule", "italian", "--replicates", 9)["rules"]), 1)

    def test_idle_flags_and_short_histories_are_refused(self):
        self.assert_refused(HAIL, "--rule")
        self.assert_refused([*HAIL, "--rule", "italian", "--max-multiple", 6], "--max-multiple")
        self.assert_refused(["equalization", "-", "--rule", "german"], "2002", "15",
                            stdin="year,premium,loss_ratio\n2001,10,96.6%\n2002,10,80%\n")

    def test_ratios_in_per_cent_are_warned_of(self):
        for rule, flag, value in [("german", "--mean", 80), ("german", "--std-dev", 25), ("finnish", "--interest", 5), ("italian", "--cap-share", 25)]:
            for mode in ([], ["--simulate", "history", "--replicates", 9]):
                messages = [w["message"] for w in self.result(*HAIL, "--rule", rule, flag, value, *mode)["warnings"] if w["code"] == "implausible_value"]
                self.assertIn(f"is {value},", messages[0])

    def test_the_accounting_rule_on_a_line_worked_apart(self):
        result = self.result("equalization", "examples/data/german_line.csv", "--rule", "rechversv", "--opening", 2000, "--min-premium", 125)
        self.assertEqual([round(year["balance"], 4) for year in result["years"]], [2839.2733, 1313.6507, 1662.6752])
        self.assertEqual(result["inputs"][0]["rows_used"], 18)
        self.assert_refused(["equalization", "examples/data/german_line.csv", "--rule", "rechversv"], "aren't in euro")

    def test_the_credit_rule_from_ratios_in_per_cent(self):
        result = self.result("equalization", "-", "--rule", "credit", stdin="year,premium,loss ratio (%),expense ratio (%)\n2001,1000,50,30\n2002,1000,60,30\n")
        self.assertEqual([round(year["balance"], 6) for year in result["years"]], [120, 195])
