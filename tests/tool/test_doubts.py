"""Data and flags that would give a plausible wrong number, and must be corrected, flagged or refused."""

from support import MOTOR, ToolTest, codes

PAID = MOTOR / "paid.csv"
SMALL = "origin,1,2,3\n2021,10,40,50\n2022,10,40,\n2023,10,,\n"


def quarters(first, last, valuation):
    """Each quarter from `first` to `last`, counted from 2016Q1, pays 10 in each of its first six."""
    return "origin,development,value,premium\n" + "".join(
        f"{2016 + q // 4}Q{q % 4 + 1},{age},{10 * min(age, 6)},100\n" for q in range(first, last + 1) for age in range(1, valuation - q + 2))


def changed(name, origin, age, value):
    rows = [line.split(",") for line in (MOTOR / name).read_text().splitlines()]
    next(row for row in rows if row[0] == str(origin))[rows[0].index(str(age))] = value
    return "".join(",".join(row) + "\n" for row in rows)


class Doubts(ToolTest):
    def codes(self, *words, stdin=None):
        return codes(self.result(*words, stdin=stdin))

    def test_paid_in_thousands_beside_incurred_in_units_is_flagged(self):
        incurred = "origin,1,2,3\n2021,40000,50000,50000\n2022,40000,50000,\n2023,40000,,\n"
        self.assertIn("paid_far_below_incurred", self.codes("chain-ladder", "-", "--paid", self.file(SMALL), stdin=incurred))

    def test_whole_origins_are_not_compared_with_earned_parts(self):
        result = self.result("compare", PAID, "--earned", "--methods", "chain-ladder,glm")
        self.assertIn("glm reserves whole origins only", str(result))

    def test_a_segment_in_run_off_shares_the_level_of_a_trend(self):
        lines = "line," + SMALL.replace("\n2", "\na,2") + "b,2021,10,40,50\n"
        premium = self.file("line,origin,premium\na,2021,121\na,2022,121\na,2023,121\nb,2021,121\n")
        result = self.result("expected-loss", "-", "--by", "line", "--exposure", premium, "--loss-ratio", 0.7, "--loss-trend", 0.1, stdin=lines)
        for segment in result["segments"]:
            self.assertAlmostEqual(segment["origins"][0]["ultimate"], 70)

    def test_segments_neither_share_amounts_nor_compound_their_rate_changes(self):
        lines = self.file("line," + SMALL.replace("\n2", "\na,2") + "b,2021,10,40,50\nb,2022,10,40,\nb,2023,10,,\n")
        self.assert_refused(["unallocated", lines, "--by", "line", "--expenses", self.file("year,expenses\n2023,5\n")], "all of its amounts")
        premium = self.file("origin,premium\n2021,100\n2022,100\n2023,100\n")
        changes = self.file("line,date,change\na,2022-01-01,5%\nb,2023-01-01,20%\n")
        self.assert_refused(["cape-cod", lines, "--sum-over", "line", "--exposure", premium, "--rate-changes", changes], "can't be added up")

    def test_a_back_test_sees_only_the_premium_of_its_valuation(self):
        rows = "origin,development,value,premium\n2021,1,10,50\n2021,2,20,100\n2022,1,10,50\n2022,2,20,100\n2023,1,10,50\n"
        result = self.result("backtest", "-", "--valuation", 2022, "--method", "expected-loss", "--exposure-column", "premium", "--loss-ratio", 0.6, stdin=rows)
        self.assertAlmostEqual(result["origins"][-1]["reserve"], 0.6 * 50 - 10)

    def test_years_made_of_fewer_than_four_quarters_are_flagged(self):
        yearly = ["chain-ladder", "-", "--grain", "year"]
        self.assertEqual(self.codes(*yearly, stdin=quarters(0, 11, 11)), [])
        self.assertEqual(self.codes(*yearly, stdin=quarters(3, 11, 11)), ["partial_origin"])
        self.assertEqual(self.codes(*yearly, stdin=quarters(0, 9, 11)), ["partial_origin"])
        self.assertEqual(self.codes(*yearly, stdin=quarters(0, 12, 12)), ["unfinished_origin"])

    def test_quarterly_premium_is_summed_with_its_origins(self):
        result = self.result("expected-loss", "-", "--grain", "year", "--exposure-column", "premium", "--loss-ratio", 0.6, stdin=quarters(0, 11, 11))
        self.assertAlmostEqual(result["total"]["ultimate"], 12 * 100 * 0.6)

    def test_a_filter_keeps_the_valuation_of_the_whole_file(self):
        records = "line,origin,development,value\na,2021,3,1\nb,2021,1,10\nb,2021,2,30\nb,2022,1,10\n"
        result = self.result("chain-ladder", "-", "--incremental", "--where", "line=b", stdin=records)
        self.assertEqual((result["total"]["reserve"], codes(result)), (0, ["quiet_selection"]))
        earlier = self.result("chain-ladder", "-", "--incremental", "--where", "line=b", "--valuation", 2022, stdin=records)
        self.assertEqual(earlier["total"]["reserve"], 30)

    def test_lines_valued_at_different_dates_are_flagged_when_added(self):
        lines = "line," + SMALL.replace("\n2", "\na,2") + "b,2020,10,40,50\nb,2021,10,41,\nb,2022,10,,\n"
        self.assertIn("valuations_differ", str(self.result("mack", "-", "--by", "line", "--correlation", 0.5, stdin=lines)))

    def test_the_bootstrap_centres_on_a_windowed_chain_ladder_and_flags_a_trim(self):
        ladder = self.result("chain-ladder", PAID, "--last", 3)["total"]["reserve"]
        windowed = self.result("bootstrap", PAID, "--last", 3)
        self.assertAlmostEqual(windowed["total"]["reserve"], ladder, delta=0.05 * windowed["total"]["std_error"])
        self.assertEqual(codes(windowed), [])
        self.assertIn("biased_bootstrap", self.codes("bootstrap", PAID, "--average", "max", "--replicates", 1000))
        self.assertIn("excluded_residuals", self.codes("bootstrap", PAID, "--exclude", "2001:0", "--replicates", 100))

    def test_fisher_lange_refuses_a_stale_open_count(self):
        counts = ["--reported", MOTOR / "reported_counts.csv", "--closed", MOTOR / "closed_counts.csv"]
        stale = self.file(changed("open_counts.csv", 2003, 1, ""))
        self.assert_refused(["fisher-lange", PAID, *counts, "--open", stale], "origin 2003", "unknown")

    def test_fisher_lange_gives_the_tail_reserve_to_the_oldest_of_many_origins(self):
        def first_ages(name):
            return self.file("".join(",".join(line.split(",")[:9]) + "\n" for line in (MOTOR / name).read_text().splitlines()))

        counts = ["--reported", MOTOR / "reported_counts.csv", "--closed", first_ages("closed_counts.csv"), "--open", first_ages("open_counts.csv")]
        result = self.result("fisher-lange", first_ages("paid.csv"), *counts, "--tail-reserve", 1068)
        self.assertAlmostEqual(result["origins"][0]["reserve"], 1068)

    def test_a_back_test_compares_the_same_cells(self):
        result = self.result("backtest", PAID, "--valuation", 1998)
        self.assertAlmostEqual(sum(row["actual"] for row in result["diagonals"]), result["total"]["actual"])
        self.assert_refused(["backtest", PAID, "--valuation", 1998, "--method", "one-year"], "one-year range")

    def test_separation_needs_one_grain(self):
        words = ["separation", "-", "--grain", "year", "--age-grain", "quarter", "--exposure-column", "premium"]
        self.assert_refused(words, "one grain", stdin=quarters(0, 11, 11))

    def test_every_factor_model_flags_a_young_origin_at_zero(self):
        for method in ("chain-ladder", "glm", "clark"):
            self.assertIn("zero_latest", self.codes(method, "-", stdin=changed("paid.csv", 2004, 0, "0")), method)

    def test_slips_of_unit_and_order(self):
        self.assertEqual(self.codes("chain-ladder", PAID, "--tail", "5%"), ["odd_tail"])
        self.assertIn("paid_above_incurred", self.codes("chain-ladder", PAID, "--paid", MOTOR / "incurred.csv"))
        self.assert_refused(["mack", PAID, "--margin", 0.75], "per cent")
        premium = self.file("origin,premium\n2021,80\n2022,80\n2023,80\n")
        self.assertIn("case_reserves_left_out", self.codes("cay", "-", "--paid", self.file(SMALL), "--exposure", premium, "--replicates", 200, stdin=SMALL))

    def test_a_selected_factor_outranks_the_tail_curve(self):
        curve = ["chain-ladder", PAID, "--tail", "exponential", "--tail-attach-at", 3]
        self.assertEqual(self.result(*curve, "--factor", "5=1.2")["factors"][5]["factor"], 1.2)
