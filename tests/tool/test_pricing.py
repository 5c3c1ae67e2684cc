import csv
import math

from support import ToolTest, codes, run

CLAIMS = "examples/data/large_claims.csv"
PREMIUMS = "examples/data/large_claims_premium.csv"
INDEXED = [CLAIMS, "--threshold", 100000, "--trend", 0.04, "--priced-year", 2025]
LAYER = ["--deductible", 250000, "--limit", 500000]


def rows_of(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def growth(year):
    return 1.04 ** (2025 - int(year[:4]))


def indexed_premium():
    return sum(float(row["premium"]) * growth(row["year"]) for row in rows_of(PREMIUMS) if row["year"] != "2025")


class PricingTest(ToolTest):
    def test_a_fitted_model_goes_straight_to_a_price(self):
        fit = self.result("fit", *INDEXED, "--exposure", PREMIUMS, "--exposure-trend", 0.04, "--family", "pareto")
        claims, threshold = rows_of(CLAIMS), 100000 * growth("2015")
        shape = len(claims) / sum(math.log(float(row["amount"]) / 100000) for row in claims)
        count = sum(float(row["amount"]) * growth(row["date"]) >= threshold for row in claims) * 35820000 / indexed_premium()
        price = self.result("aggregate", *fit["model"].split(), *LAYER)
        exact = count * threshold**shape * (250000 ** (1 - shape) - 750000 ** (1 - shape)) / (shape - 1)
        self.assertAlmostEqual(price["premium"] / exact, 1, delta=1e-6)
        self.assertAlmostEqual(price["exhaustion_probability"], 1 - math.exp(-count * (threshold / 750000) ** shape), delta=1e-6)
        self.assertEqual(codes(fit) + codes(price), [])
        self.assertEqual(fit["inputs"][0]["total"], sum(float(row["amount"]) for row in claims))

    def test_the_burning_cost_of_the_same_layer(self):
        words = ["burning-cost", *INDEXED, "--premiums", PREMIUMS, "--premium-trend", 0.04]
        result = self.result(*words, *LAYER)
        ceded = sum(min(max(float(row["amount"]) * growth(row["date"]) - 250000, 0), 500000) for row in rows_of(CLAIMS))
        self.assertAlmostEqual(result["expected_loss"], ceded / indexed_premium() * 35820000, delta=1e-3)
        self.assertEqual(codes(result), [])
        self.assertEqual(codes(self.result(*words, "--deductible", 120000, "--limit", 5000000)), ["below_threshold", "unused_cover"])
        self.assertNotIn("expected_loss", self.result(*words, "--deductible", 5000000))

    def test_a_year_with_no_claims_counts_and_one_with_no_premium_is_refused(self):
        claims = self.file("year,amount,limit\n2020,50,30\n2022,20,\n")
        premiums = "year,premium\n2020,100\n2021,100\n2022,100\n2023,100\n"
        self.assertAlmostEqual(self.result("burning-cost", claims, "--premiums", self.file(premiums))["pooled_rate"], 50 / 400)
        self.assert_refused(["burning-cost", claims, "--premiums", self.file("year,premium\n2020,100\n")], "no value for 2022")
        self.assertEqual(codes(self.result("burning-cost", claims, "--premiums", self.file(premiums))), ["claim_free_year"])

    def test_claims_and_premiums_share_one_year_end(self):
        words = ["burning-cost", self.file("date,amount\n2020-06-30,100\n2020-07-01,200\n"), "--premiums", self.file("year,premium\n2019/20,10000\n2020/21,10000\n")]
        self.assertEqual([year["ceded"] for year in self.result(*words, "--year-end", 6)["years"]], [100, 200])
        self.assert_refused(words, "calendar years")

    def test_a_row_is_a_total_only_if_it_sums_others(self):
        text = "cause,amount\nFire,100\nTotal loss,100\nFlood,300\nTheft,0\n"
        for total, skipped in [("", 1), ("Total,500\n", 2)]:
            account = self.result("fit", self.file(text + total), "--family", "exponential")["inputs"][0]
            self.assertEqual((account["rows_used"], account["rows_skipped"], account["total"]), (3, skipped, 500))
        self.assert_refused(["fit", self.file(text + "Total,900\n")], "line 6", "add up to")

    def test_a_doubtful_listing_is_warned_of(self):
        self.assertIn("unstated_threshold", codes(self.result("fit", CLAIMS, "--family", "lognormal")))
        self.assertIn("implausible_value", codes(self.result("fit", CLAIMS, "--family", "exponential", "--trend", 4, "--priced-year", 2025)))
        self.assertIn("repeated_id", codes(self.result("fit", self.file("claim,amount\n1,5\n1,7\n2,9\n"), "--family", "exponential")))
        rows = "".join(f"{2020 + k % 3},{10 + k}\n" for k in range(20))
        self.assertIn("claim_free_year", codes(self.result("fit", self.file(f"year,amount\n1922,5\n{rows}"), "--family", "exponential")))

    def test_the_page_plots_the_tails(self):
        page = self.folder() / "fit.html"
        self.assertEqual(run("fit", *INDEXED, "--output", page).returncode, 0)
        html = page.read_text(encoding="utf-8")
        self.assertEqual((html.count("<svg"), html.count("<polyline")), (3, 4))
        self.assertIn("large_claims.csv", html)

    def test_a_profile_may_give_sizes_as_totals_or_as_bands(self):
        flags = ["--curve", "swiss-re:3", "--deductible", 500, "--limit", 1500]
        for text in ["from,to,premium,loss ratio (%)\n1000,3000,600,60\nTotal,,600,\n", "risks,total sum insured,premium,loss_ratio\n4,8000,600,0.6\n"]:
            self.assertAlmostEqual(self.result("exposure-rate", self.file(text), *flags)["total"]["expected_loss"], 360 * (1 - 0.6001789360))
        self.assert_refused(["exposure-rate", self.file("from,to,sum_insured,premium\n1,3,800,6\n"), *flags], "outside its band")

    def test_limit_factors_from_a_table(self):
        table = self.file("limit,factor\n100,1\n200,1.5\n400,2\n")
        result = self.result("exposure-rate", self.file("limit,premium\n400,80\n"), "--limit-factors", table, "--loss-ratio", 0.5, "--deductible", 150)
        self.assertAlmostEqual(result["total"]["expected_loss"], 40 * 0.75 / 2)

    def test_credibility_from_claims_and_premiums(self):
        result = self.result("credibility", self.file("risk,year,premium,claims\nA,1,1,1\nA,2,1,3\nB,1,1,5\nb,2,1,7\nTotal,,4,16\n"))
        # The within variance is 2, and the between variance (16 - 2) / 2.
        self.assertAlmostEqual(result["risks"][0]["premium"], 4 - 2 * 7 / 8)

    def test_a_tower_shows_gross_ceded_and_net(self):
        result = self.result(*"aggregate --frequency poisson:3 --severity pareto:3,100 --quota-share 0.5 --layer 50xs50 --layer unlimitedxs100,share=0.5".split())
        for part, mean in zip(result["parts"], [450, 225 + 56.25 + 9.375, 159.375]):
            self.assertAlmostEqual(part["mean"] / mean, 1, delta=1e-8)
        self.assertAlmostEqual(result["layers"][1]["rate_on_line"], 56.25 / 50)
        self.assert_refused("aggregate --frequency poisson:3 --severity pareto:3,100 --layer 1,000xs500".split(), "LIMITxsPRIORITY")

    def test_terms_on_the_loss_ratio(self):
        direct = self.result("loss-ratio-terms", "--loss-ratio", "empirical:0,1", "--profit-commission", "0.3,0.7")
        modelled = self.result(*"aggregate --frequency binomial:1,0.5 --severity empirical:200 --premium 200 --profit-commission 0.3,0.7".split())
        for result in (direct, modelled):
            self.assertAlmostEqual(result["terms"][0]["expected"], 0.105)

    def test_a_point_mass_between_grid_points_does_not_attach(self):
        result = self.result(*"aggregate --frequency poisson:1 --severity discrete:333.33,0.5,1000,0.5 --aggregate-deductible 333.33 --aggregate-limit 1000".split())
        self.assertAlmostEqual(result["attachment_probability"], 1 - 1.5 / math.e)

    def test_claims_that_crowd_at_0_need_no_finer_grid(self):
        self.assertEqual(codes(self.result(*"aggregate --frequency poisson:0.3 --severity gamma:0.05,1000".split())), [])

    def test_a_claim_at_the_threshold_is_not_above_it(self):
        for smaller in ("", "50,"):
            result = self.result("aggregate", "--frequency", "poisson:2", "--severity", f"empirical:{smaller}100,100,200,400",
                                 "--threshold", 100, "--deductible", 150, "--limit", 250)
            self.assertAlmostEqual(result["premium"], 2 * (50 + 250) / 2)
            self.assertIn("claims_at_threshold", codes(result))

    def test_a_fit_above_an_amount_still_needs_the_listings_threshold(self):
        words = ["fit", "examples/data/large_claims.csv", "--trend", 0.04, "--priced-year", 2025, "--family", "pareto", "--above"]
        self.assertIn("unstated_threshold", codes(self.result(*words, 110000)))
        self.assertNotIn("unstated_threshold", codes(self.result(*words, 150000)))

    def test_sums_insured_that_may_be_a_bands_are_flagged(self):
        for heading, expected in (("sum_insured", True), ("total_sum_insured", False)):
            profile = self.file(f"{heading},risks,premium\n40000000,10,40000\n48000000,6,50000\n")
            result = self.result("exposure-rate", profile, "--curve", "swiss-re:3", "--loss-ratio", 0.6, "--deductible", 5e6, "--limit", 5e6)
            self.assertEqual("band_totals" in codes(result), expected)


class PolicyLimits(ToolTest):
    def test_claims_that_a_limit_hides_are_counted_like_the_others(self):
        """Of the four claims that were free to pass 500, three reach 600. So do three of the four that stop there."""
        rows = [(2023, 550, 5000), (2023, 700, 5000), (2024, 900, 5000), (2024, 1500, 5000), (2024, 200, 500)] + [(2023, 500, 500), (2024, 500, 500)] * 2
        listing = self.file("year,amount,policy_limit\n" + "".join(f"{year},{amount},{limit}\n" for year, amount, limit in rows))
        result = self.result("fit", listing, "--threshold", 100, "--family", "pareto", "--above", 600)
        self.assertAlmostEqual(result["expected_count"], (3 + 3) / 2)
        self.assertIn("capped_below_threshold", codes(result))


class Subtotals(ToolTest):
    def test_a_subtotal_of_one_claim_is_no_claim(self):
        listing = self.file("claim,year,amount\nA,2021,400\nB,2021,300\nTotal 2021,2021,700\nC,2022,600\nTotal 2022,2022,600\n"
                            "D,2023,450\nE,2023,280\nTotal 2023,2023,730\n")
        result = self.result("burning-cost", listing, "--premiums", self.file("year,premium\n2021,9000\n2022,9000\n2023,9000\n"), "--deductible", 250, "--limit", 500)
        self.assertEqual(result["inputs"][0]["total"], 400 + 300 + 600 + 450 + 280)

    def test_yearly_totals_at_the_foot_are_no_risk(self):
        risks = "risk,year,premium,claims\nA,2021,100,60\nA,2022,110,99\nB,2021,40,44\nB,2022,50,65\nC,2021,300,150\nC,2022,310,124\n"
        plain, summed, other = (self.result("credibility", self.file(risks + foot))
                                for foot in ("", "Total,2021,440,254\nTotal,2022,470,288\n", "Total,2021,70,54\nTotal,2022,75,88\n"))
        self.assertEqual(summed["risks"], plain["risks"])
        self.assertIn("total_as_data", codes(other))

    def test_a_last_band_that_adds_up_the_others_is_flagged(self):
        profile = self.file("band,average_sum_insured,premium\n1,500000,900000\n2,2000000,400000\nAll bands,700000,1300000\n")
        self.assertIn("total_as_data", codes(self.result("exposure-rate", profile, "--curve", "swiss-re:3", "--loss-ratio", 0.6, *LAYER)))


class Dates(ToolTest):
    def test_a_second_basis_of_years_is_flagged(self):
        premiums = self.file("year,premium\n2022,9000\n2023,9000\n")
        for first, second, flags, is_flagged in [("underwriting_year", "loss_year", [], True), ("year", "occurrence_year", [], True),
                                                 ("report_year", "loss_year", [], False), ("uw_year", "loss_year", ["--date", "loss_year"], False)]:
            listing = self.file(f"{first},{second},amount\n2022,2022,400\n2022,2023,900\n")
            result = self.result("burning-cost", listing, "--premiums", premiums, "--deductible", 250, "--limit", 500, *flags)
            self.assertEqual("unused_column" in codes(result), is_flagged)
