"""Dated payments, on a fiscal year and beside other files."""

from support import MOTOR, ToolTest, codes

# Each month from July 2020 to June 2024 has a loss that is paid in three parts.
PAYMENTS = [(loss, loss + delay, 100 + 7 * (loss * (delay + 1) % 11)) for loss in range(6, 54) for delay in (0, 5, 14) if loss + delay < 54]
FISCAL = ["--incremental", "--year-end", 6, "--grain", "quarter", "--valuation", 2024]
QUARTERS = ["2021Q3", "2021Q4", "2022Q1", "2022Q2"]


def day(month):
    return f"{2020 + month // 12}-{month % 12 + 1:02}-15"


def ledger(payments=PAYMENTS, lines=("A",)):
    return "line,origin,development,value\n" + "".join(f"{line},{day(loss)},{day(paid)},{value}\n" for line in lines for loss, paid, value in payments)


class Ledgers(ToolTest):
    def reserve(self, *words):
        return self.result(*words)["total"]["reserve"]

    def review(self, text):
        path = self.file('format = 1\n' + text, "review.toml")
        (path.parent / "paid.csv").write_text(ledger())
        return self.result("review", path)

    def test_a_fiscal_year_stands_for_its_quarters(self):
        ladder = ["chain-ladder", self.file(ledger()), *FISCAL]
        by_quarters = self.reserve(*ladder, "--exclude-calendar", ",".join(QUARTERS))
        for name in ("2022", "2021/22", "FY22"):
            self.assertEqual(self.reserve(*ladder, "--exclude-calendar", name), by_quarters)
        quarters = "".join(f"{2020 + (k + 2) // 4}Q{(k + 2) % 4 + 1},{(1.02 + k // 4 / 50) ** 0.25 - 1}\n" for k in range(40))
        years = "".join(f"{2020 + k}/{21 + k},{0.02 + k / 50}\n" for k in range(10))
        self.assertAlmostEqual(self.reserve(*ladder, "--inflation", self.file("period,rate\n" + years)),
                               self.reserve(*ladder, "--inflation", self.file("period,rate\n" + quarters)))

    def test_a_selection_names_fiscal_years(self):
        for name in ("2024", "2023/24", "FY24"):
            result = self.review('valuation = 2024\n[data]\npaid = "paid.csv"\nincremental = true\nyear-end = 6\ngrain = "quarter"\n'
                                 '[methods.a]\nmethod = "chain-ladder"\n[methods.b]\nmethod = "link-ratio"\n'
                                 f'[[select]]\nweights = {{ a = 1 }}\n[[select]]\nfrom = "{name}"\nweights = {{ b = 1 }}\n')
            self.assertEqual([row["origin"] for row in result["origins"] if row["basis"] == "b"], ["2023Q3", "2023Q4", "2024Q1", "2024Q2"])

    def test_a_range_comes_from_the_day_that_is_named(self):
        total = self.review('valuation = "2024-03"\n[data]\npaid = "paid.csv"\nincremental = true\n[methods.a]\nmethod = "mack"\n'
                            '[[select]]\nweights = { a = 1 }\n[value]\nrange = "a"\nrange-valuation = 2023\n')["total"]
        then = self.result("mack", self.file(ledger()), "--incremental", "--valuation", 2023)["total"]
        self.assertAlmostEqual(total["std_error"] / total["reserve"], then["std_error"] / then["reserve"])

    def test_rates_of_other_periods_than_their_rows_are_not_taken_in_silence(self):
        words = ["chain-ladder", self.file(ledger()), "--incremental", "--year-end", 6, "--later-inflation", 0.02, "--inflation"]
        self.assert_refused([*words, self.file("month,annual rate\n" + "".join(f"{day(k)[:7]},0.04\n" for k in range(54)))], "yearly rates")
        self.assertIn("year_names", codes(self.result(*words, self.file("date,rate\n" + "".join(f"{2019 + k}-12-31,0.04\n" for k in range(6))))))

    def test_a_ledger_that_stops_early_is_flagged(self):
        words = ["--incremental", "--year-end", 6, "--valuation", 2024]
        self.assertNotIn("late_valuation", codes(self.result("chain-ladder", self.file(ledger()), *words)))
        self.assertIn("late_valuation", codes(self.result("chain-ladder", self.file(ledger([p for p in PAYMENTS if p[1] < 48])), *words)))

    def test_a_newest_origin_with_only_premium_is_flagged_by_every_method(self):
        paid = self.file(ledger([p for p in PAYMENTS if p[0] < 48]))
        premium = self.file("origin,premium\n" + "".join(f"{year},5000\n" for year in range(2020, 2025)))
        for method in ("chain-ladder", "clark", "consensus", "separation", "per-unit", "glm"):
            result = self.result(method, paid, "--incremental", "--valuation", "2024-06", "--exposure", premium)
            self.assertIn("unused_exposure", codes(result), method)

    def test_a_sum_of_segments_needs_each_ones_premium(self):
        def warnings(*lacking):
            rows = "".join(f"{line},{year},5000\n" for line in "AB" for year in range(2020, 2024) if (line, year) not in lacking)
            return codes(self.result("cape-cod", self.file(ledger(lines="AB")), "--incremental", "--sum-over", "line", "--valuation", 2023,
                                     "--exposure", self.file("line,origin,premium\n" + rows)))

        self.assertNotIn("segments_differ", warnings())
        self.assertIn("segments_differ", warnings(("B", 2023)))

    def test_paid_and_incurred_that_do_not_go_together_are_flagged(self):
        self.assertIn("paid_above_incurred", codes(self.result("mack", MOTOR / "incurred.csv", "--incurred", MOTOR / "paid.csv")))
        book = self.file("origin,development,paid (EUR 000),premium (EUR m)\n2020,1,500,1\n2020,2,700,1\n2021,1,600,1\n")
        self.assertIn("mixed_units", codes(self.result("cape-cod", book, "--value", "paid", "--exposure-column", "premium")))
