"""Extracts from a claims system, and premium files on another calendar than the book's."""

from support import ToolTest, codes

LOSSES = [("2022-01-12", 0, 100), ("2022-10-07", 1, 100), ("2022-10-21", 5, 200), ("2022-01-12", 35, 40), ("2023-01-19", 0, 100),
          ("2023-10-03", 1, 100), ("2023-10-25", 5, 200), ("2024-01-09", 0, 100), ("2024-10-17", 1, 100)]
PAID = "origin,1,2\n2022,100,150\n2023,100,\n"


class Extracts(ToolTest):
    def test_a_lag_counts_from_the_loss_if_it_cannot_count_from_the_origin(self):
        """The years' payments are 200, 200 and 40, so the factors are 2 and 1.1."""
        month = lambda day: int(day[5:7]) - 1
        for unit, age in [("month", lambda day, lag: lag), ("month", lambda day, lag: month(day) + lag + 1),
                          ("quarter", lambda day, lag: (month(day) + lag) // 3 - month(day) // 3)]:
            ledger = self.file("origin,development,value\n" + "".join(f"{day},{age(day, lag)},{paid}\n" for day, lag, paid in LOSSES))
            for grain in ([], ["--grain", "year"]):
                result = self.result("chain-ladder", ledger, "--incremental", "--age-unit", unit, "--valuation", 2024, *grain)
                self.assertAlmostEqual(result["total"]["reserve"], 280)

    def doubts(self, premium):
        return codes(self.result("cape-cod", self.file(PAID), "--exposure", self.file(premium)))

    def test_premium_to_date_is_flagged_where_it_is_added_up(self):
        rows = "".join(f"{year}Q{q},{100 * q}\n" for year in (2022, 2023) for q in (1, 2, 3, 4))
        self.assertIn("looks_cumulative", self.doubts("quarter,premium YTD\n" + rows))
        self.assertEqual(self.doubts("quarter,premium\n" + rows), [])

    def test_fiscal_years_premium_beside_calendar_origins_is_flagged(self):
        for labels, doubts in [(("2021/22", "2022/23"), ["year_names"]), (("2022-04-01", "2023-04-01"), ["year_names"]), (("2022-01-01", "2023-01-01"), [])]:
            self.assertEqual(self.doubts("year,premium\n" + "".join(f"{label},200\n" for label in labels)), doubts)

    def test_an_old_interim_diagonal_does_not_stop_an_earlier_year_end(self):
        book = self.file("origin,development,value\n" + "".join(
            f"{year},{day},{100 if day < f'{year + 1}' else 150}\n" for year in range(2022, 2026)
            for day in ("2022-12-31", "2023-12-31", "2024-12-31", "2025-09-30", "2025-12-31") if day > str(year)))
        self.assertAlmostEqual(self.result("chain-ladder", book, "--valuation", 2024)["total"]["reserve"], 50)
        self.assert_refused(["chain-ladder", book], "--age-grain year")
        self.assertAlmostEqual(self.result("chain-ladder", book, "--age-grain", "year")["total"]["reserve"], 50)

    def test_premium_goes_by_the_column_that_is_headed_as_the_triangles_origins(self):
        premium = self.file("UW year,AY,premium\n2021,2022,200\n2022,2023,300\n2023,2024,400\n")
        result = self.result("expected-loss", self.file(PAID.replace("origin", "AY")), "--exposure", premium, "--exposure-column", "premium", "--loss-ratio", 1)
        self.assertEqual([row["ultimate"] for row in result["origins"]], [200, 300])

    def test_a_running_quarters_whole_premium_is_flagged(self):
        ledger = self.file("origin,development,value\n2022-01-12,2022-03-05,100\n2022-01-12,2023-03-05,50\n2023-01-19,2023-10-03,100\n")
        for last, is_flagged in [(300, True), (105, False)]:
            premium = self.file("quarter,premium\n" + "".join(f"{2022 + k // 4}Q{k % 4 + 1},{last if k == 7 else 300}\n" for k in range(8)))
            result = self.result("expected-loss", ledger, "--incremental", "--valuation", "2023-10", "--earned", "--exposure", premium, "--loss-ratio", 0.8)
            self.assertEqual("exposure_as_earned" in codes(result), is_flagged)

    def test_ages_that_cannot_meet_the_stated_valuation_or_grain_are_flagged(self):
        records = self.file("origin,development,value\n2022,1,100\n2022,2,50\n2022,3,5\n2023,1,100\n2023,2,50\n2024,1,100\n")
        self.assertIn("late_valuation", codes(self.result("chain-ladder", records, "--incremental", "--valuation", "2024-09")))
        self.assertNotIn("late_valuation", codes(self.result("chain-ladder", records, "--incremental", "--valuation", "2023-12")))
        by_loss = self.file("origin,dev_year,value\n2022-01-12,1,100\n2022-01-12,2,50\n2022-05-03,1,100\n")
        self.assertIn("age_unit", codes(self.result("chain-ladder", by_loss, "--incremental", "--development", "dev_year", "--grain", "quarter")))

    def test_a_stale_incurred_extract_is_flagged_beside_a_method_on_paid(self):
        def ledger(months):
            return self.file("origin,development,value\n" + "".join(f"{2022 + k // 12}-01-{day},{2022 + k // 12}-{k % 12 + 1:02}-{day},10\n"
                                                                    for k in range(months) for day in (12, 17, 23)))
        for months, is_flagged in [(24, False), (14, True)]:
            result = self.result("chain-ladder", ledger(24), "--incremental", "--valuation", 2023, "--incurred", ledger(months), "--incurred-incremental")
            self.assertEqual("late_valuation" in codes(result), is_flagged)

    def test_dates_of_report_that_are_not_heeded_are_flagged(self):
        claims = self.file("origin,report_date,count\n2022-03-01,2022-04-02,4\n2022-05-17,2023-02-11,1\n2023-03-09,2023-12-05,10\n")
        self.assertEqual(codes(self.result("per-unit", self.file(PAID), "--reported", claims, "--reported-column", "count")), ["unused_column"])
