"""An assumption reaches the methods and the segments that it is meant for, and no others."""

from statistics import NormalDist

from support import MOTOR, ToolTest, codes, run

PAID = [[100, 210, 300, 310], [120, 230, 350], [90, 200], [110]]
BOOK = "line,origin,development,paid,premium\n" + "".join(
    f"{line},{2021 + i},{j + 1},{scale * value},{scale * (400 + 100 * j)}\n"
    for line, scale in (("A", 1), ("B", 3)) for i, row in enumerate(PAID) for j, value in enumerate(row))
COMPANY = 'format = 1\n[data]\npaid = "book.csv"\npaid-column = "paid"\nby = "line"\n{}\n[[select]]\nweights = {{ own = 1 }}\n'
MACK = '[methods.own]\nmethod = "mack"\nshape = "normal"\n'


class SharedAssumptions(ToolTest):
    def review(self, text, **files):
        path = self.file(text, "review.toml")
        for name, content in {"book": BOOK, **files}.items():
            (path.parent / f"{name}.csv").write_text(content)
        return path

    def test_factors_for_paid_stay_off_incurred_counts_and_average_costs(self):
        def reserves(*flags):
            result = self.result("compare", MOTOR / "paid.csv", "--incurred", MOTOR / "incurred.csv", "--open", MOTOR / "open_counts.csv",
                                 "--closed", MOTOR / "closed_counts.csv", "--reported", MOTOR / "reported_counts.csv", "--case-trend", "5%",
                                 "--counts", "closed", "--ultimate-count", "closed",
                                 "--methods", "berquist-sherman,average-cost,disposal-rate", *flags)
            return {row["method"]: row["reserve"] for row in result["methods"]}

        plain = reserves()
        self.assertEqual(reserves("--factor", "0=2"), plain)
        with_tail = reserves("--tail", 1.05)
        for name in ("berquist-sherman", "disposal-rate"):
            self.assertEqual(with_tail[f"{name} (no tail)"], plain[name])

    def test_a_tail_reserve_for_every_segment_is_flagged(self):
        result = self.result("chain-ladder", self.file(BOOK), "--value", "paid", "--by", "line", "--tail-reserve", 30)
        self.assertIn("shared_tail_reserve", codes(result["segments"][0]))
        shared = COMPANY.format(MACK + "tail-reserve = 30")
        self.assertIn("shared_tail_reserve", codes(self.result("review", self.review(shared))["segments"][0]))
        own = COMPANY.format(MACK) + "[segments.A.methods.own]\ntail-reserve = 30\n"
        self.assertNotIn("shared_tail_reserve", codes(self.result("review", self.review(own))["segments"][0]))

    def test_a_file_of_amounts_for_every_segment_is_refused(self):
        method = '[methods.own]\nmethod = "ratio"\nclaims-column = "premium"\nultimate-claims = "claims.csv"'
        claims = "origin,claims\n2021,700\n2022,700\n2023,700\n2024,700\n"
        self.assert_refused(["review", self.review(COMPANY.format(method), claims=claims)], "each segment would get all")

    def test_a_company_states_the_level_that_its_margin_has(self):
        value = '[value]\nrange = "own"\nmargin = 75\n[segments.A.value]\nmargin = 90\n[segments.B.value]\nmargin = 60\n'
        result = self.result("review", self.review(COMPANY.format(MACK) + value))
        # B is three times A, and both are normal.
        normal = NormalDist()
        self.assertAlmostEqual(result["confidence_level"], normal.cdf((normal.inv_cdf(0.9) + 3 * normal.inv_cdf(0.6)) / 4))

    def test_a_cost_of_capital_that_ignores_the_correlation_says_so(self):
        value = '[value]\nrange = "own"\ncost-of-capital = 0.06\ncorrelation = 0\nreplicates = 200\n'
        self.assertIn("undiversified_margin", codes(self.result("review", self.review(COMPANY.format(MACK) + value))))

    def test_a_company_page_points_to_its_segments_warnings(self):
        page = run("review", self.review(COMPANY.format(MACK + "tail = 20")), "--format", "html").stdout
        self.assertIn("segment_warnings", page)
        self.assertNotIn("raised no warnings", page)

    def test_an_earlier_range_sees_the_premium_of_its_day(self):
        method = '[methods.own]\nmethod = "chain-ladder"\n[methods.range]\nmethod = "clark"\nexposure-column = "premium"'
        review = self.review(COMPANY.format(method) + '[value]\nrange = "range"\nrange-valuation = 2023\n')
        total = self.result("review", review)["segments"][0]["total"]
        then = self.result("clark", review.parent / "book.csv", "--value", "paid", "--where", "line=A", "--exposure-column", "premium", "--valuation", 2023)["total"]
        self.assertAlmostEqual(total["std_error"] / total["reserve"], then["std_error"] / then["reserve"])

    def test_a_reversion_lapses_while_both_lives_last(self):
        table = self.file("age,qx\n" + "".join(f"{age},0.1\n" for age in range(50, 70)))
        policies = self.file("id,product,age,term,premium_term,sum_assured,duration,lives,second_age,premium\n"
                             "A,annuity_in_advance,60,3,3,1000,0,reversionary,55,100\n")
        total = self.result("life", policies, "--table", table, "--interest", 0, "--best-estimate", "--lapse", 0.2)["total"]
        both, widowed = 0.9 * 0.9 * 0.8, 0.1 * 0.9
        self.assertAlmostEqual(total["premiums"], 100 * (1 + both + both**2))
        self.assertAlmostEqual(total["annuities"], 1000 * (widowed + widowed * 0.9 + both * widowed))

    def test_a_study_takes_the_expense_ratio_of_its_file(self):
        def study(column, cell, *flags):
            history = self.file(f"year,premium,loss_ratio{column}\n" + "".join(f"{2010 + k},100,{0.4 + 0.1 * k}{cell}\n" for k in range(6)))
            return self.result("equalization", history, "--rule", "credit", "--simulate", "history", "--replicates", 20, *flags)

        self.assertEqual(study(",expense_ratio", ",0.25")["rules"], study("", "", "--expense-ratio", 0.25)["rules"])
        self.assertIn("no_expenses", codes(study("", "")))

    def test_claims_with_a_ledgers_sign_are_refused(self):
        self.assert_refused(["equalization", self.file("year,premium,claims\n2020,100,-70\n2021,100,-80\n"), "--rule", "credit"], "minus sign")

    def test_a_layer_is_priced_on_its_own_lines_premium_of_a_whole_year(self):
        claims = self.file("line,year,amount\nA,2022,150\nA,2023,130\nB,2023,900\n")
        premiums = self.file("line,year,premium\n" + "".join(f"{line},{year},{premium}\n" for line in "AB" for year, premium in ((2022, 1000), (2023, 1000), (2024, 250))))
        words = ["burning-cost", claims, "--premiums", premiums, "--where", "line=A", "--deductible", 100, "--limit", 60, "--priced-year", 2024]
        result = self.result(*words)
        self.assertAlmostEqual(result["pooled_rate"], 80 / 2000)
        self.assertIn("partial_year", codes(result))
        self.assertNotIn("partial_year", codes(self.result(*words, "--priced-premium", 1000)))
        factors = self.file("year,factor\n2022,1.1\n2023,1.05\n2024,1\n")
        self.assertIn("implausible_value", codes(self.result(*words, "--index", factors)))

    def test_half_years_at_both_ends_of_a_listing_are_flagged(self):
        words = ["fit", "examples/data/large_claims.csv", "--threshold", 1e5, "--family", "pareto"]
        self.assertNotIn("partial_year", codes(self.result(*words)))
        self.assertIn("partial_year", codes(self.result(*words, "--year-end", 6)))

    def test_a_year_that_lacks_quarters_and_an_index_of_yearly_rises_are_flagged(self):
        def warnings(quarters, *flags):
            premiums = self.file("quarter,premium\n" + "".join(f"{2021 + k // 4}Q{k % 4 + 1},250\n" for k in quarters))
            claims = self.file("year,amount\n2021,150\n2022,150\n2023,130\n")
            return codes(self.result("burning-cost", claims, "--premiums", premiums, "--deductible", 100, "--limit", 60, "--priced-year", 2024, *flags))

        self.assertEqual(warnings(range(12)), [])
        self.assertEqual(warnings([k for k in range(12) if k != 6]), ["partial_exposure"])
        for rises in ((2.1, 2.9, 2.2, 2.4), (1.04,) * 4):
            index = self.file("year,index\n" + "".join(f"{2021 + k},{rise}\n" for k, rise in enumerate(rises)))
            self.assertIn("implausible_value", warnings(range(12), "--index", index))

    def test_a_fixed_level_is_not_merged(self):
        cells = self.file("class,exposure,cost\n1,200,2000\n2,100,2000\n3,5,100\n")
        result = self.result("tariff", cells, "--factors", "class", "--min-exposure", 50, "--fix", "class=3:3")
        self.assertEqual([row["level"] for row in result["relativities"]], ["1", "2", "3"])
        self.assertAlmostEqual(result["relativities"][2]["relativity"], 3)

    def test_a_reversion_that_has_not_begun_has_a_surrender_value(self):
        policies = self.file("id,product,age,term,premium_term,sum_assured,duration,lives,second_age\nA,annuity_in_advance,60,,1,1000,6,reversionary,55\n")
        policy = self.result("life", policies, "--table", "examples/data/life/lt1.csv", "--interest", 0.02, "--surrender-shares", 0.9)["policies"][0]
        self.assertAlmostEqual(policy["surrender_value"], 0.9 * policy["reserve"])

    def test_the_reserve_held_heeds_the_date_of_a_change_of_basis(self):
        def profile(duration, *flags):
            policies = self.file(f"id,product,age,term,premium_term,sum_assured,duration\nA,endowment,40,20,,1000,{duration}\n")
            return self.result("life", policies, "--table", "examples/data/life/lt1.csv", "--interest", 0.02, "--profile", "A", *flags)

        change = ["--reserving-interest", 0.01, "--change-at", 10]
        self.assertEqual(profile(7.5, *change)["reserve_held"], profile(7.5)["reserve"])
        self.assertAlmostEqual(profile(12.5, *change)["reserve_held"], profile(12.5, *change[:2])["reserve"])
        spread = profile(12, *change, "--top-up", "spread")
        self.assertAlmostEqual(spread["reserve_held"], spread["basis_change"][2]["reserve"])

    def test_written_premium_and_a_worsening_scale_are_flagged(self):
        words = ["cape-cod", self.file(BOOK), "--value", "paid", "--where", "line=A", "--exposure-column", "premium", "--earned"]
        self.assertIn("exposure_as_earned", codes(self.result(*words, "--underwriting")))
        self.assertNotIn("exposure_as_earned", codes(self.result(*words)))
        scale = self.file("age,rate\n" + "".join(f"{age},-0.01\n" for age in range(101)))
        result = self.result("life", "examples/data/life/policies.csv", "--table", "examples/data/life/lt1.csv", "--interest", 0.02,
                             "--improvement", scale, "--table-year", 2020, "--valuation", 2024)
        self.assertIn("implausible_value", codes(result))

    def test_loadings_that_do_less_than_they_seem_to_say_so(self):
        life = ["life", "examples/data/life/policies.csv", "--table", "examples/data/life/lt1.csv", "--interest", 0.02, "--administration", 0.002]
        self.assertIn("loadings_on_premium_basis", codes(self.result(*life, "--reserving-interest", 0.01)))
        self.assertIn("loadings_not_expenses", codes(self.result(*life, "--best-estimate", "--lapse", 0.05, "--surrender-shares", 0.9)))

    def test_a_methods_own_counts_move_on_with_the_data(self):
        counts = "line,origin,development,value\n" + "".join(f"{line},{2021 + i},{j + 1},{(9 + i) // (j + 1)}\n" for line in "AB" for i in range(4) for j in range(4 - i))
        method = '[methods.own]\nmethod = "per-unit"\ninflation = 0\nreported = "counts.csv"'
        now, prior = (self.review(COMPANY.format(f"valuation = {year}\n{method}"), counts=counts) for year in (2024, 2023))
        self.assertAlmostEqual(self.result("review", now, "--prior", prior)["change"]["assumptions"], 0)

    def test_lines_in_files_of_their_own_are_checked_as_segments_are(self):
        def line(heading):
            return self.file(f"origin,development,{heading}\n" + "".join(f"{2021 + i},{j + 1},{value}\n" for i, row in enumerate(PAID) for j, value in enumerate(row)))

        result = self.result("multivariate", line("paid ($000)"), "--with", line("paid ($m)"), "--line-correlation", "none", "--tail-reserve", 10)
        self.assertLessEqual({"mixed_units", "shared_tail_reserve"}, set(codes(result)))
        words = ["expected-loss", self.file(BOOK), "--value", "paid", "--where", "line=A", "--exposure-column", "premium", "--loss-ratio", 0.9]
        self.assertIn("exposure_as_earned", codes(self.result(*words, "--earned", "--underwriting")))
