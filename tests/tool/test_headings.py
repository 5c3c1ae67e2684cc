"""A heading that states a unit, or names something near to what is wanted, never gives a wrong figure in silence."""

import math

from datetime import date

from support import ToolTest, codes
from test_files import save_workbook

POLICY = "id,product,age,term,premium_term,sum_assured,duration"
TERM = POLICY + "\nA,term,40,2,,1000,0\n"
SCALE = "class,coefficient,policies,{}\n1,0.5,10,{}\n2,1,10,{}\n3,2,10,{}\n"


class Headings(ToolTest):
    def table(self, heading="qx", rate=0.01):
        return self.file(f"age,{heading}\n" + "".join(f"{age},{rate}\n" for age in range(30, 60)))

    def life(self, policies, *flags, table=None):
        return self.result("life", self.file(policies), "--table", table or self.table(), *(flags or ("--interest", 0)))

    def test_a_cell_shown_in_per_cent_is_divided_once(self):
        def shown(rate):
            return ('s="2"', f"<x:v>{rate}</x:v>")

        for heading, cells, flags in [("rate (%)", [shown(0.03), shown(0.0425)], []), ("rate (%)", [3, shown("4.25E-2")], []),
                                      ("rate", [shown(0.03), shown(0.0425)], ["--curve-kind", "spot-per-cent"]), ("rate", [shown(0.03), shown(0.0425)], []),
                                      *((name, [shown(0.03), ('s="3"', "<x:v>4.25</x:v>")], []) for name in ("rate", "rate (%)"))]:
            curve = save_workbook(self.folder() / "curve.xlsx", {"Curve": [["term", heading], [1, cells[0]], [2, cells[1]]]})
            result = self.life(POLICY + ",premium\nA,pure_endowment,40,2,,1000,0,0\n", "--best-estimate", "--rate-curve", curve, *flags)
            self.assertAlmostEqual(result["total"]["maturities"], 1000 * 0.99**2 / 1.0425**2)

    def test_a_policy_in_months_is_the_policy_in_years(self):
        years = self.life(POLICY + "\nA,endowment,40,5,2,1000,1.5\n")["total"]["reserve"]
        for text in ["id,product,age,term (months),premium_term (months),sum_assured,duration (months)\nA,endowment,40,60,24,1000,18\n",
                     POLICY + "\n,,years,years,years,EUR,months\nA,endowment,40,5,2,1000,18\n"]:
            self.assertEqual(self.life(text)["total"]["reserve"], years)
        mapped = self.life(POLICY + "_months\nA,endowment,40,5,2,1000,18\n", "--interest", 0, "--column", "duration=duration_months")
        self.assertEqual(mapped["total"]["reserve"], years)
        broken = self.file("id,product,age,term (months),premium_term,sum_assured,duration\nA,term,40,30,,1000,0\n")
        self.assert_refused(["life", broken, "--table", self.table(), "--interest", 0], "2.5 years")

    def test_the_dead_bear_no_expenses_once_their_guarantee_has_ended(self):
        policy = POLICY + ",guarantee\nA,annuity_in_advance,40,4,1,1000,1,2\n"
        result = self.life(policy, "--interest", 0, "--best-estimate", "--expense", 100)
        self.assertAlmostEqual(result["total"]["expenses"], 100 * (1 + 0.99 + 0.99**2))
        self.assertAlmostEqual(self.life(policy, "--interest", 0, "--run-off")["run_off"][0]["policies"], 0.99)

    def test_an_instalment_is_due_on_its_calendar_day(self):
        """With no deaths and no interest, the reserve is the sum of the instalments from the valuation day on."""
        table = self.table(rate=0)
        for times in (2, 4, 12):
            policies = "id,product,age,term,premium_term,sum_assured,issue_date,frequency\n" + "".join(
                f"P{month},annuity_in_advance,40,3,1,1200,2023-{month:02}-01,{times}\n" for month in range(1, 13))
            for day in (date(2024, 12, 31), date(2025, 1, 1), date(2025, 1, 2), date(2025, 7, 2)):
                result = self.life(policies, "--interest", 0, "--valuation", day, table=table)
                for start, policy in enumerate(result["policies"]):
                    due = [date(2023 + month // 12, month % 12 + 1, 1) for month in range(start, start + 36, 12 // times)]
                    self.assertAlmostEqual(policy["reserve"], sum(1200 / times for paid in due if paid >= day))

    def test_a_monthly_premium_counts_twelve_times(self):
        result = self.life(POLICY + ",premium (monthly)\nA,term,40,2,,1000,0,10\n", "--interest", 0, "--best-estimate")
        self.assertAlmostEqual(result["total"]["premiums"], 120 * 1.99)

    def test_amounts_in_different_units_are_flagged(self):
        mixed = "id,product,age,term,premium_term,sum_assured (000),duration,premium{}\nA,term,40,2,,1,0,10\n"
        self.assertIn("mixed_units", codes(self.life(mixed.format(""), "--interest", 0, "--best-estimate")))
        self.assertNotIn("mixed_units", codes(self.life(mixed.format(" (EUR k)"), "--interest", 0, "--best-estimate")))
        history = self.file("year,premium (EUR m),claims (EUR 000)\n2020,10,7\n")
        self.assertIn("mixed_units", codes(self.result("equalization", history, "--rule", "italian")))

    def test_rates_per_any_power_of_ten(self):
        for heading, rate in [("qx per 100", 1), ("qx per 1000", 10), ("qx per 10000", 100), ("qx (per 10 000)", 100), ('"qx per 100,000"', 1000)]:
            self.assertAlmostEqual(self.life(TERM, table=self.table(heading, rate))["policies"][0]["premium"], 10, msg=heading)

    def test_columns_of_another_age_or_sex_are_not_taken_in_silence(self):
        self.assert_refused(["life", self.file(TERM), "--table", self.table("qx+2"), "--interest", 0], "later age")
        self.assertIn("unused_column", codes(self.life(TERM, table=self.table("qx,qy", "0.01,0.005"))))
        lived = self.file("age,Lx\n" + "".join(f"{age},{1000 - 5 * age}\n" for age in range(30, 60)))
        self.assertIn("years_lived", codes(self.life(TERM, table=lived)))

    def test_select_rates_may_run_past_the_last_age(self):
        table = self.table("qx,select_1,select_2,select_3", "0.01,0.005,0.005,0.005")
        self.assertAlmostEqual(self.life(TERM, table=table)["policies"][0]["premium"], 5)

    def test_continuous_rates_are_converted_and_par_rates_refused(self):
        policies = POLICY + ",premium\nA,pure_endowment,40,2,,1000,0,0\n"
        result = self.life(policies, "--best-estimate", "--rate-curve", self.file("term,continuous rate\n1,0.03\n2,0.04\n"))
        self.assertAlmostEqual(result["total"]["maturities"], 1000 * 0.99**2 * math.exp(-0.08))
        par = self.file("term,par rate\n1,0.03\n2,0.04\n")
        self.assert_refused(["life", self.file(policies), "--table", self.table(), "--rate-curve", par], "--curve-kind")

    def test_a_class_that_is_spelt_otherwise_is_flagged(self):
        def with_classes(*names):
            rows = "".join(f"{k},term,40,2,,1000,0,{name}\n" for k, name in enumerate(names))
            return codes(self.life(f"{POLICY},sex\n{rows}", "--interest", 0, "--age-shift", "F=-4"))

        self.assertEqual(with_classes("M", "F", "f"), [])
        for name in ("Female", "W", ""):
            self.assertEqual(with_classes("M", "F", name), ["default_table"])

    def test_a_table_named_by_nearest_birthday_wants_that_age_basis(self):
        table = self.file(self.table().read_text(), "CSO ANB.csv")
        policies = "id,product,birth_date,issue_date,term,premium_term,sum_assured\nA,term,1980-01-01,2020-09-01,9,,1000\n"
        flags = ["--interest", 0, "--valuation", "2024-12-31"]
        self.assertIn("age_basis", codes(self.life(policies, *flags, table=table)))
        self.assertNotIn("age_basis", codes(self.life(policies, *flags, "--age-basis", "nearest", table=table)))

    def test_the_last_rule_of_a_scale_may_say_or_more(self):
        def correction(last):
            scale = self.file(SCALE.format(f"after_0,after_1,{last}", "1,2,3", "1,3,3", "2,3,3"))
            return self.result("bonus-malus", scale, "--frequency", 0.3)["correction"]

        for last in ("after_2+", "after 2 or more"):
            self.assertEqual(correction(last), correction("after_2"))
        self.assert_refused(["bonus-malus", self.file(SCALE.format("after_0,after_1,after_3", "1,2,3", "1,3,3", "2,3,3")), "--frequency", 0.3], "after_3")

    def test_a_class_has_its_claims_over_its_exposure(self):
        def correction(*columns):
            return self.result("bonus-malus", self.file(SCALE.format(*columns)), "--moves=-1,2")["correction"]

        self.assertEqual(correction("exposure,claims", "5,1", "5,2", "4,1"), correction("frequency", 0.2, 0.4, 0.25))

    def test_figures_that_play_no_part_are_flagged(self):
        for words, text in [(["bonus-malus", "--moves=-1,2", "--frequency", 0.1], SCALE.format("next_coefficient", 0.6, 1, 2)),
                            (["exposure-rate", "--curve", "swiss-re:3", "--deductible", 50, "--limit", 50, "--loss-ratio", 0.6], "sum_insured,premium,share\n100,1,0.5\n"),
                            (["equalization", "--rule", "credit"], "year,premium,loss_ratio,expenses\n2020,10,0.7,2\n")]:
            self.assertIn("unused_column", codes(self.result(words[0], self.file(text), *words[1:])), words[0])
        both = self.file("year,premium,claims,loss_ratio\n2020,10,7,0.7\n")
        self.assertNotIn("unused_column", codes(self.result("equalization", both, "--rule", "italian")))

    def test_a_unit_that_is_not_understood_whole_is_flagged_and_not_converted(self):
        def best_estimate(heading):
            return self.life(f'{POLICY},"{heading}"\nA,term,40,2,,1000,0,10\n', "--interest", 0, "--best-estimate")

        for heading in ("annual, paid monthly", "12 months", "at month end", "bi-monthly", "pm", "per mille"):
            result = best_estimate(f"premium ({heading})")
            self.assertAlmostEqual(result["total"]["premiums"], 10 * 1.99)
            self.assertIn("unit_not_heeded", codes(result), heading)
        for heading, times in (("EUR p.a.", 1), ("annual", 1), ("half-yearly", 2), ("EUR per quarter", 4)):
            result = best_estimate(f"premium ({heading})")
            self.assertAlmostEqual(result["total"]["premiums"], times * 10 * 1.99)
            self.assertEqual(codes(result), ["no_frequency"] * (times > 1), heading)
        self.assertIn("unit_not_heeded", codes(self.life(TERM.replace("age", "age (attained)"))))
        self.assertEqual(codes(self.life(TERM.replace("age", "age (at entry)"))), [])

    def test_every_list_flags_the_units_that_it_ignores(self):
        for words, text in [(["tariff", "--factors", "a", "--exposure-column", "exposure"], "a,exposure (months),cost\nx,12,5\nx,24,7\ny,12,9\n"),
                            (["bonus-malus", "--moves=-1,2"], SCALE.format("exposure (days),claims", "500,1", "500,2", "400,1")),
                            (["equalization", "--rule", "italian"], "year,premium,claims (%)\n2020,1000,70\n"),
                            (["credibility"], "risk,premium,claims (%)\nA,10,60\nA,10,70\nB,10,90\nB,10,99\n")]:
            self.assertIn("unit_not_heeded", codes(self.result(words[0], self.file(text), *words[1:])), words[0])
        for cell in ("2%", 0.02):
            profile = self.file(f"sum_insured,premium,deductible\n1000000,1000,{cell}\n")
            self.assert_refused(["exposure-rate", profile, "--curve", "swiss-re:3", "--loss-ratio", 0.6, "--deductible", 5e5], "Enter the amount")

    def test_forward_may_stand_anywhere_in_a_curves_heading(self):
        curve = self.file("term,one-year forward rate\n1,0.03\n2,0.05\n")
        result = self.life(POLICY + ",premium\nA,pure_endowment,40,2,,1000,0,0\n", "--best-estimate", "--rate-curve", curve)
        self.assertAlmostEqual(result["total"]["maturities"], 1000 * 0.99**2 / 1.03 / 1.05)

    def test_a_second_column_of_amounts_is_flagged(self):
        words = ["fit", self.file("amount,incurred\n" + "".join(f"{k * k},{2 * k * k}\n" for k in range(1, 12))), "--family", "lognormal"]
        self.assertIn("unused_column", codes(self.result(*words)))
        self.assertNotIn("unused_column", codes(self.result(*words, "--value", "amount")))

    def test_a_period_in_a_mapped_name_is_converted_or_flagged(self):
        def best_estimate(name):
            return self.life(f"{POLICY},{name}\nA,term,40,2,,1000,0,10\n", "--interest", 0, "--best-estimate", "--column", f"premium={name}")

        self.assertAlmostEqual(best_estimate("MonthlyPremium")["total"]["premiums"], 120 * 1.99)
        for name in ("MONTHLYPREM", "premium_pm", "premium (p.m.)", "Monatsbeitrag"):
            self.assertEqual(codes(best_estimate(name)), ["unit_not_heeded"], name)
        self.assertEqual(codes(best_estimate("modal_premium")), ["no_frequency"])
        self.assertIn("unit_not_heeded", codes(self.life(TERM.replace("age", "attained_age"), "--interest", 0, "--column", "age=attained_age")))

    def test_a_scale_out_of_order_and_factors_typed_as_per_cent_are_flagged(self):
        scale = self.file("class,coefficient,policies\n1,0.5,10\n10,2,10\n2,0.6,10\n")
        self.assertIn("implausible_value", codes(self.result("bonus-malus", scale, "--moves=-1,2", "--frequency", 0.1)))
        self.assert_refused(["bonus-malus", scale, "--moves=1,-2", "--frequency", 0.1], "bonus")
        need = ["rate-need", "--average-cost", 3500, "--frequency", 0.09, "--earned-premium", 430, "--general", 0.1]
        self.assertEqual(codes(self.result(*need)), [])
        for flag, value in (("--cost-trend", 5), ("--late-reports", 0.1), ("--defence-costs", 0.6), ("--investment-return", 1.03)):
            self.assertEqual(codes(self.result(*need, flag, value)), ["implausible_value"], flag)

    def test_claims_and_premiums_in_different_units_are_flagged(self):
        def burning_cost(claim_unit, premium_unit):
            claims = self.file(f"year,amount{claim_unit}\n2022,300\n2023,900\n")
            premiums = self.file(f"year,premium{premium_unit}\n2022,10000\n2023,10000\n")
            return self.result("burning-cost", claims, "--premiums", premiums, "--deductible", 250, "--limit", 500)

        for units in ((" (000)", ""), ("", " (000)"), (" (EUR 000)", " (EUR)"), ("\n,EUR 000", ""), (" (USD)", " (€)")):
            self.assertIn("mixed_units", codes(burning_cost(*units)), units)
        alike = burning_cost(" (000)", " (EUR 000)")
        self.assertNotIn("mixed_units", codes(alike))
        self.assertAlmostEqual(alike["pooled_rate"], 550 / 20000)

    def test_a_premium_or_an_expense_out_of_scale_is_flagged(self):
        def doubts(premium, *flags):
            return codes(self.life(f"{POLICY},premium\nA,endowment,35,20,,100,5,{premium}\n", "--interest", 0.02, "--best-estimate", *flags))

        self.assertEqual(doubts(4.8, "--expense", 0.05), [])
        for slip in ((4.8 / 12,), (4.8 * 12,), (4.8, "--expense", 50)):
            self.assertEqual(doubts(*slip), ["implausible_value"], slip)

    def test_instalments_that_would_be_lost_are_flagged(self):
        head = "id,product,age,term,premium_term,sum_assured,duration,premium (monthly)"
        self.assertIn("no_frequency", codes(self.life(head + "\n1,term,40,2,2,1000,0.25,5\n", "--interest", 0, "--best-estimate")))
        for premium_term, expected in ((1, True), ("", False)):
            result = self.life(head + f",frequency\n1,term,40,1,{premium_term},1000,0.25,5,12\n")
            self.assertEqual("single_premium_instalments" in codes(result), expected)

    def test_a_curve_of_months_is_flagged(self):
        for terms, expected in ((150, False), (360, True)):
            curve = self.file("term,rate\n" + "".join(f"{k + 1},0.02\n" for k in range(terms)))
            result = self.result("chain-ladder", "examples/data/motor/paid.csv", "--rate-curve", curve)
            self.assertEqual("implausible_value" in codes(result), expected)

    def test_an_annuity_in_payment_has_no_surrender_value(self):
        result = self.life(POLICY + ",deferral\nA,annuity_in_advance,40,6,1,1000,1,3\n", "--interest", 0, "--profile", "A", "--surrender-shares", 1)
        values = [row["surrender_value"] for row in result["surrender_values"]]
        self.assertAlmostEqual(values[1], 1000 * (0.99 + 0.99**2 + 0.99**3))
        self.assertEqual(values[2:], [0, 0, 0])

    def test_a_class_filters_its_table_in_place_of_the_others(self):
        table = self.file("year,age,qx\n" + "".join(f"{year},{age},{q}\n" for year, q in ((2018, 0.02), (2019, 0.01)) for age in range(30, 60)))
        result = self.life(POLICY + ",sex\nA,pure_endowment,40,2,1,1000,1,F\nB,pure_endowment,40,2,1,1000,1,M\n", "--interest", 0,
                           "--where", "year=2019", "--where", "F=year=2018", table=table)
        self.assertAlmostEqual(result["total"]["reserve"], 980 + 990)
        self.assert_refused(["life", self.file(POLICY + ",sex\nA,pure_endowment,40,2,1,1000,1,F\n"), "--table", table, "--interest", 0,
                             "--where", "F=year=2019", "--where", "F=year=2018"], "has no row with")

    def test_a_date_that_is_shown_as_a_month_is_one_unless_days_are_hidden(self):
        def shown(year, month, day=1):
            return ('s="4"', f"<x:v>{(date(year, month, day) - date(1899, 12, 30)).days}</x:v>")

        def book(rows):
            return save_workbook(self.folder() / "book.xlsx", {"Sheet": rows})

        wide = book([["origin", 12, 24, 36], [shown(2021, 12), 100, 150, 165], [shown(2022, 12), 100, 150], [shown(2023, 12), 100]])
        result = self.result("expected-loss", wide, "--loss-ratio", 0.5, "--exposure", self.file("year,premium\n2021,400\n2022,500\n2023,600\n2024,700\n"))
        self.assertEqual([(row["origin"], row["ultimate"]) for row in result["origins"][:3]], [("2021", 200), ("2022", 250), ("2023", 300)])
        ledger = book([["origin", "development", "value"], [shown(2021, 3), shown(2021, 5, 9), 100], [shown(2021, 4, 7), shown(2022, 2), 50],
                       [shown(2022, 6, 2), shown(2022, 12, 20), 200]])
        self.assertAlmostEqual(self.result("chain-ladder", ledger, "--incremental")["total"]["reserve"], 100)
        def full(*day):
            return ('s="1"', shown(*day)[1])

        mixed = book([["origin", "development", "value"], [shown(2021, 3), full(2021, 5, 9), 100], [full(2021, 4, 7), shown(2022, 2), 50],
                      [full(2022, 6, 2), full(2022, 12, 20), 200]])
        self.assertAlmostEqual(self.result("chain-ladder", mixed, "--incremental")["total"]["reserve"], 100)
        policies = book([["id", "product", "age", "term", "premium_term", "sum_assured", "issue_date"], ["A", "pure_endowment", 40, 2, 1, 1000, shown(2023, 12)]])
        self.assertAlmostEqual(self.result("life", policies, "--table", self.table(), "--interest", 0, "--valuation", "2024-12-01")["total"]["reserve"], 990)

    def test_spot_rates_of_another_compounding_are_refused(self):
        for heading in ("spot (semi-annual)", "zero rate compounded monthly"):
            self.assert_refused(["chain-ladder", "examples/data/motor/paid.csv", "--rate-curve", self.file(f"term,{heading}\n1,0.03\n2,0.04\n")], "yearly spot rates")

    def test_a_listing_may_be_unlimited_and_flags_a_count(self):
        claims = self.file("year,amount,limit,count\n2022,300,unlimited,2\n2023,900,1000,1\n")
        result = self.result("burning-cost", claims, "--premiums", self.file("year,premium\n2022,10000\n2023,10000\n"), "--deductible", 250, "--limit", 500)
        self.assertAlmostEqual(result["pooled_rate"], 550 / 20000)
        self.assertIn("unused_column", codes(result))

    def test_a_top_up_by_new_premium_follows_the_instalments(self):
        for duration in (2.25, 2.5, 3):
            policy = POLICY + f",frequency\nB,endowment,45,8,5,100000,{duration},12\n"
            held = self.life(policy, "--interest", 0.03, "--profile", "B", "--reserving-interest", 0.01, "--change-at", 2, "--top-up", "new-premium")
            self.assertAlmostEqual(held["reserve_held"], self.life(policy, "--interest", 0.01)["total"]["reserve"], 6)
