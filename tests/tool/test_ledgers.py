"""Dated payments, on a fiscal year and beside other files."""

from support import MOTOR, ToolTest, codes, run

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

    def test_a_movement_runs_the_priors_methods_under_their_own_cover(self):
        premium = self.file("month,premium\n" + "".join(f"{day(k)[:7]},500\n" for k in range(6, 54)))
        paid = self.file(ledger())

        def review(valuation, shared="", own="", exposure_in="data"):
            exposure = f'exposure = "{premium}"\n'
            return self.file(f'format = 1\nvaluation = "{valuation}"\n[data]\npaid = "{paid}"\nincremental = true\nyear-end = 6\n{shared}\n'
                             f'{exposure * (exposure_in == "data")}[methods.m]\nmethod = "bornhuetter-ferguson"\nloss-ratio = 0.7\n{own}\n'
                             f'{exposure * (exposure_in == "method")}[[select]]\nweights = {{ m = 1 }}\n', "review.toml")

        earned = "earned = true"
        covers = {"whole": ("", ""), "in data": (earned, ""), "in method": ("", earned)}
        for place in ("data", "method"):
            for then, prior in covers.items():
                # The assumptions are what today's cover adds to the prior's, both on today's data.
                rerun = self.result("review", review("2024-03", *prior, place))["total"]["ultimate"]
                for now, today in covers.items():
                    result = self.result("review", review("2024-03", *today, place), "--prior", review("2023-12", *prior, place))
                    self.assertAlmostEqual(result["change"]["assumptions"], result["total"]["ultimate"] - rerun, msg=(place, then, now))
        newest = self.result("review", review("2024-03", own=earned))["origins"][-1]
        self.assertAlmostEqual(newest["ultimate_loss_ratio"], newest["ultimate"] / (9 * 500))
        self.assert_refused(["review", review("2024-03", earned, "earned = false")], "is true in [data]")

    def test_split_years_end_where_their_valuations_do(self):
        rows = [f"{2020 + i}/{21 + i},{2021 + i + j}-03-31,{100 * (2 - 0.5**j)}\n" for i in range(4) for j in range(4 - i)]
        interim = [f"{2020 + i}/{21 + i},2024-09-30,{199 - 20 * i}\n" for i in range(5)]
        path = self.file("origin,development,paid\n" + "".join(rows + interim))
        for flags in (["--valuation", "2024-03", "--earned"], ["--interpolate", "linear", "--earned"]):
            self.assertEqual(self.reserve("chain-ladder", path, *flags), self.reserve("chain-ladder", path, *flags, "--year-end", 3))
        self.assertAlmostEqual(self.reserve("chain-ladder", path, "--valuation", "2024-03", "--earned"), 12.5 + 37.5 + 87.5)
        december = self.file("origin,development,paid\n" + "".join(rows).replace("-03-31", "-12-31"))
        self.assertIn("year_end_assumed", codes(self.result("chain-ladder", december)))
        self.assertNotIn("year_end_assumed", codes(self.result("chain-ladder", december, "--year-end", 6)))
        self.assert_refused(["glm", path], "last diagonal is a short one")

    def test_a_review_flags_a_retention_and_a_segment_without_interest(self):
        paid = self.file(ledger(lines="AB"))
        shares = self.file("origin,retention\n" + "".join(f"{2020 + k}/{21 + k},0.7\n" for k in range(4)))
        text = (f'format = 1\n[data]\npaid = "{paid}"\nincremental = true\nyear-end = 6\nby = "line"\nceded-share = "{shares}"\n'
                '[methods.a]\nmethod = "chain-ladder"\n[[select]]\nweights = { a = 1 }\n[segments.A.value]\ninterest = 0.03\n')
        done = run("review", self.file(text, "review.toml"))
        for code in ("partly_discounted", "implausible_value"):
            self.assertIn(code, done.stdout + done.stderr)

    def test_a_pattern_is_carried_to_origins_of_another_length(self):
        # Every month's losses are paid evenly over the 24 months after their middle, so the share is straight in the mean age.
        payments = [(loss, loss + delay, 5 if delay in (0, 24) else 10) for loss in range(60) for delay in range(25) if loss + delay < 60]
        words = [self.file(ledger(payments)), "--incremental"]
        pattern = self.folder() / "pattern.csv"
        self.assertEqual(run("factors", *words, "--grain", "month", "--output", pattern).returncode, 0)
        self.assert_refused(["chain-ladder", *words, "--factors-from", pattern], "origins of a month")
        newest = self.result("chain-ladder", *words, "--factors-from", pattern, "--interpolate", "linear")["origins"][-1]
        self.assertAlmostEqual(newest["ultimate"], 12 * 240)

    def test_a_pattern_at_the_interim_ages_is_used_as_it_is(self):
        given = {9: 5, 21: 1.7, 33: 1.25, 45: 1.1, 57: 1.04, 69: 1.01, 81: 1}
        pattern = self.file("age,to_ultimate\n" + "".join(f"{age},{factor}\n" for age, factor in given.items()))
        words = ["chain-ladder", "examples/data/quarter/claims.csv", "--value", "paid", "--factors-from", pattern, "--interpolate"]
        for form in ("linear", "exponential", "inverse-power"):
            result = self.result(*words, form)
            for row, factor in zip(reversed(result["origins"]), given.values()):
                self.assertAlmostEqual(row["ultimate"], factor * row["latest"])
            self.assertNotIn("before_first_age", codes(result))
        self.assertIn("pattern_resampled", codes(self.result(*words, "linear", "--borrowed-weight", 0.5)))

    def test_a_payment_dated_before_the_prior_is_flagged_at_an_interim_close(self):
        def review(valuation, payments):
            return self.file(f'format = 1\nvaluation = "{valuation}"\n[data]\npaid = "{self.file(ledger(payments))}"\nincremental = true\nyear-end = 6\n'
                             'earned = true\n[methods.a]\nmethod = "chain-ladder"\n[[select]]\nweights = { a = 1 }\n', "review.toml")

        for late in ([], [(20, 30, 500)]):
            result = self.result("review", review("2023-12", PAYMENTS + late), "--prior", review("2023-06", PAYMENTS))
            self.assertEqual("restated_history" in codes(result), bool(late))

    def test_premium_that_is_not_for_the_origins_months_is_flagged(self):
        def found(heading, years, *flags, last=6000):
            premium = self.file(f"{heading},premium\n" + "".join(f"{2021 + k},{last if k == years - 1 else 6000}\n" for k in range(years)))
            return set(codes(self.result("cape-cod", self.file(ledger()), "--incremental", "--year-end", 6, "--exposure", premium, *flags)))

        interim = ["--earned", "--valuation", "2023-12"]
        self.assertIn("exposure_as_earned", found("year", 5, *interim))
        self.assertIn("exposure_as_earned", found("year", 4, *interim))
        self.assertNotIn("exposure_as_earned", found("year", 4, *interim, last=3100) | found("year", 5, "--earned", "--valuation", "2024-06"))
        self.assertEqual(found("calendar year", 4) - found("year", 4), {"year_names"})

    def test_a_year_ends_cape_cod_runs_on_the_premium_to_date(self):
        def review(valuation, last_premium, keys=""):
            premium = self.file(f"year,premium\n2021,6000\n2022,6000\n2023,6000\n{last_premium}")
            return self.file(f'format = 1\nvaluation = "{valuation}"\n[data]\npaid = "{self.file(ledger())}"\nincremental = true\nyear-end = 6\n'
                             f'exposure = "{premium}"\n{keys}\n[methods.a]\nmethod = "cape-cod"\n[[select]]\nweights = {{ a = 1 }}\n', "review.toml")

        result = self.result("review", review("2023-12", "2024,3000\n", "earned = true"), "--prior", review("2023-06", ""))
        self.assertAlmostEqual(result["change"]["assumptions"], 0)

    def test_a_segment_keeps_its_history_when_its_case_changes(self):
        def review(valuation, lines):
            return self.file(f'format = 1\nvaluation = {valuation}\n[data]\npaid = "{self.file(ledger(lines=lines))}"\nincremental = true\nyear-end = 6\n'
                             'by = "line"\n[methods.a]\nmethod = "chain-ladder"\n[[select]]\nweights = { a = 1 }\n', "review.toml")

        result = self.result("review", review(2024, "ab"), "--prior", review(2023, "AB"))
        self.assertEqual([round(segment["change"]["assumptions"], 6) for segment in result["segments"]], [0, 0])
        self.assertTrue(all(segment["change"]["opening"] > 0 for segment in result["segments"]))

    def test_extracts_dated_after_the_year_end_are_flagged(self):
        rows = "".join(f"{2021 + i},{2022 + i + j}-01-04,{100 * (2 - 0.5**j)}\n" for i in range(4) for j in range(4 - i))
        self.assertIn("late_valuation", codes(self.result("chain-ladder", self.file("origin,development,value\n" + rows), "--valuation", 2024)))

    def test_a_column_may_mark_each_new_claim(self):
        rows = "".join(f"{day(loss)},{day(paid)},{value},{int(loss == paid)}\n" for loss, paid, value in PAYMENTS)
        words = ["average-cost", self.file("origin,development,value,new\n" + rows), "--value", "value", "--incremental", "--year-end", 6]
        counts = self.file("origin,1,2,3,4\n" + "".join(f"{2020 + k}/{21 + k},12{',0' * (3 - k)}\n" for k in range(4)))
        self.assertAlmostEqual(self.reserve(*words, "--reported-column", "new"), self.reserve(*words, "--reported", counts))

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

    def test_a_segment_or_a_side_file_that_stops_early_is_flagged(self):
        early = ledger([p for p in PAYMENTS if p[1] < 48], "B")
        both = self.file(ledger() + early.split("\n", 1)[1])
        words = ["--incremental", "--year-end", 6]
        self.assertIn("segment_ends_early", codes(self.result("chain-ladder", both, *words, "--sum-over", "line")))
        self.assertEqual(["late_valuation" in codes(part) for part in self.result("chain-ladder", both, *words, "--by", "line")["segments"]], [False, True])
        incurred = self.file("origin,1,2,3,4\n2021,5000,5000,5000,5000\n2022,5000,5000,5000\n2023,5000,5000\n2024,5000\n")
        self.assertIn("late_valuation", codes(self.result("chain-ladder", incurred, "--year-end", 6, "--paid", self.file(early), "--paid-incremental")))

    def test_fiscal_labels_are_on_the_fiscal_calendar(self):
        rows = "".join(f"FY24 Q{k + 1},{3 * (j + 1)},{100 + 50 * j}\n" for k in range(4) for j in range(4 - k))
        result = self.result("chain-ladder", self.file("origin,development,value\n" + rows), "--year-end", 6, "--valuation", "FY24")
        self.assertEqual([row["origin"] for row in result["origins"]], ["2023Q3", "2023Q4", "2024Q1", "2024Q2"])
        self.assert_refused(["chain-ladder", self.file(ledger()), "--incremental", "--valuation", "2022/23"], "--year-end")

    def test_a_year_stands_for_its_origins_and_trends_run_from_middle_to_middle(self):
        ladder = ["chain-ladder", self.file(ledger()), *FISCAL]
        self.assertEqual(self.reserve(*ladder, "--exclude-origin", 2022), self.reserve(*ladder, "--exclude-origin", ",".join(QUARTERS)))
        paid = self.file("origin,3,6\n2023Q1,0,0\n2023Q2,0\n")
        result = self.result("expected-loss", paid, "--exposure", self.file("origin,premium\n2023Q1,100\n2023Q2,100\n"), "--loss-ratio", 1, "--loss-trend", 0.12, "--level-of", 2023)
        self.assertAlmostEqual(result["origins"][1]["ultimate"], 100 / 1.12 ** (1.5 / 12))

    def test_a_ledger_that_starts_late_or_has_a_gap_is_flagged(self):
        for months in (range(24, 54), [*range(30), *range(39, 54)], range(54)):
            result = self.result("chain-ladder", self.file(ledger([p for p in PAYMENTS if p[1] in months])), "--incremental", "--year-end", 6)
            self.assertEqual("missing_payments" in codes(result), len(months) < 54)

    def test_a_gap_in_one_segment_is_flagged_and_batches_are_not(self):
        both = self.file(ledger() + ledger([p for p in PAYMENTS if not 30 <= p[1] < 39], "B").split("\n", 1)[1].replace("-15,", "-16,"))
        words = ["chain-ladder", both, "--incremental", "--year-end", 6]
        self.assertIn("missing_payments", codes(self.result(*words, "--sum-over", "line")))
        self.assertEqual([codes(part) for part in self.result(*words, "--by", "line")["segments"]], [[], ["missing_payments"]])
        batches = self.file(ledger([(loss, paid + -paid % 3, value) for loss, paid, value in PAYMENTS if paid < 52]))
        self.assertEqual(codes(self.result("chain-ladder", batches, "--incremental", "--year-end", 6, "--valuation", 2024)), [])

    def test_fiscal_origins_want_their_year_end(self):
        paid = self.file("origin,1,2\nFY23,10,20\nFY24,10\n")
        self.assertEqual(codes(self.result("chain-ladder", paid)), ["year_names"])
        self.assertEqual(codes(self.result("chain-ladder", paid, "--year-end", 12)), [])
        split = self.result("chain-ladder", self.file("origin,1,2\nFY22/23,10,20\nFY23/24,10\n"))
        self.assertEqual([row["origin"] for row in split["origins"]], ["2022/23", "2023/24"])

    def test_net_losses_need_the_segments_and_the_units_of_the_gross_ones(self):
        def warnings(net):
            gross = self.file(ledger(lines="AB"))
            return codes(self.review(f'[data]\npaid = "{gross}"\nnet-paid = "{self.file(net)}"\nincremental = true\nyear-end = 6\nsum-over = "line"\n'
                                     '[methods.a]\nmethod = "chain-ladder"\n[[select]]\nweights = { a = 1 }\n'))

        self.assertEqual(warnings(ledger(lines="AB")), [])
        self.assertEqual(warnings(ledger(lines="A")), ["segments_differ"])
        self.assertEqual(warnings(ledger([(loss, paid, value / 1000) for loss, paid, value in PAYMENTS], "AB")), ["net_far_below_gross"])

    def test_several_currencies_are_flagged_unless_one_is_picked(self):
        path = self.file(ledger(lines=("EUR", "USD")).replace("line", "currency"))
        self.assertIn("mixed_units", codes(self.result("chain-ladder", path, "--incremental")))
        self.assertNotIn("mixed_units", codes(self.result("chain-ladder", path, "--incremental", "--where", "currency=EUR")))

    def test_currencies_of_cells_headings_and_files_are_compared(self):
        def places(signs, premium="premium"):
            paid = self.file("origin,1,2\n2021,{}100,{}150\n2022,{}110\n".format(*signs))
            result = self.result("cape-cod", paid, "--exposure", self.file(f"origin,{premium}\n2021,200\n2022,210\n"))
            return [w["place"] for w in result["warnings"] if w["code"] == "mixed_units"]

        self.assertEqual(places("€€$"), ["EUR, $"])
        self.assertEqual(places("£££", "premium (EUR)"), ["GBP, EUR"])
        self.assertEqual(places(["€", "EUR ", ""], "premium (euros)"), [])
        self.assertEqual(places(["$", "US$", "$"], "premium (USD)"), [])


class Balances(ToolTest):
    """Two claims a year pay 10 and hold 20 more, and close a year later at 30."""

    def balances(self, years=range(2020, 2025)):
        return self.file("claim,status,origin,development,paid,incurred\n" + "".join(
            f"C{origin}-{k},{'open' if year == origin else 'closed'},{origin}-0{k}-1{k},{year}-12-31,{10 if year == origin else 30},30\n"
            for origin in range(2020, 2025) for k in (3, 8) for year in years if year >= origin))

    def test_a_status_does_not_split_a_claim(self):
        result = self.result("chain-ladder", self.balances(), "--value", "paid", "--incurred-column", "incurred", "--sum-over", "claim")
        self.assertEqual((result["total"]["case_reserve"], codes(result)), (40, []))
        self.assertIn("claim_moved", codes(self.result("chain-ladder", self.balances(), "--value", "paid", "--sum-over", "claim,status")))

    def test_a_missing_valuation_is_flagged(self):
        for years in ((2022, 2023, 2024), (2020, 2021, 2023, 2024)):
            self.assertIn("missing_valuation", codes(self.result("chain-ladder", self.balances(years), "--value", "paid", "--sum-over", "claim")))

    def test_reported_claims_may_be_listed_one_in_each_row(self):
        rows = [line.split(",") for line in self.balances().read_text().splitlines()]
        flagged = self.file("".join(",".join([*row, "reported" if k == 0 else "1"]) + "\n" for k, row in enumerate(rows)))
        listed = self.file("origin,development,value\n" + "".join(f"{row[2]},{row[2]},1\n" for row in rows if row[1] == "open"))
        words = ["per-unit", flagged, "--value", "paid", "--sum-over", "claim", "--inflation", 0]
        for flags in (["--reported-column", "reported", "--counts-cumulative"], ["--reported", listed]):
            result = self.result(*words, *flags)
            self.assertEqual([given["total"] for given in result["inputs"] if given["role"] == "reported"], [10])

    def test_holes_in_some_claims_are_flagged(self):
        text = self.balances().read_text()
        lacking = "".join(line + "\n" for line in text.splitlines() if not (line.startswith(("C2020", "C2021")) and "2022-12-31" in line))
        self.assertIn("missing_valuation", codes(self.result("chain-ladder", self.file(lacking), "--value", "paid", "--sum-over", "claim")))
        blank = self.file(text.replace("2024-12-31,30,", "2024-12-31,,", 1))
        self.assertIn("balance_carried", codes(self.result("chain-ladder", blank, "--value", "paid", "--sum-over", "claim")))

    def test_a_line_that_starts_late_and_ids_that_repeat_are_flagged(self):
        def rows(line, years):
            return "".join(f"{line},{line}{row}\n" for row in self.balances(years).read_text().splitlines()[1:])

        header = "line,claim,status,origin,development,paid,incurred\n"
        late = self.file(header + rows("A", range(2020, 2025)) + rows("B", range(2022, 2025)))
        self.assertIn("missing_valuation", codes(self.result("chain-ladder", late, "--value", "paid", "--sum-over", "claim,line")))
        repeated = self.file("claim,origin,development,value\n1,2021,1,5\n1,2021,2,7\n1,2021,3,7\n2,2021,3,4\n1,2022,1,5\n1,2022,2,8\n1,2023,1,5\n")
        self.assertIn("unknown_in_sum", codes(self.result("chain-ladder", repeated, "--sum-over", "claim", "--factor", "2=1.1")))
