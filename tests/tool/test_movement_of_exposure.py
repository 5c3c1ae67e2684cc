"""The movement of a review whose methods rest on exposure."""

from support import ToolTest, codes

PAYMENTS = "origin,development,value\n" + "".join(
    f"{year}-01-15,{year + later}-02-15,50\n" for year in (2022, 2023, 2024) for later in (0, 1) if year + later < 2025)
LADDER = 'method = "chain-ladder"'


class MovementOfExposure(ToolTest):
    def review(self, valuation, method, data="earned = true"):
        return self.file(f'format = 1\nvaluation = "{valuation}"\n[data]\npaid = "{self.file(PAYMENTS)}"\npaid-incremental = true\n{data}\n'
                         f"[methods.m]\n{method}\n[[select]]\nweights = {{ m = 1 }}\n", "review.toml")

    def plan(self, *quarters):
        premium = self.file("origin,premium\n" + "".join(f"{year}Q{k + 1},{amount}\n" for year in (2022, 2023, 2024) for k, amount in enumerate(quarters)))
        return f'method = "expected-loss"\nloss-ratio = 0.8\nexposure = "{premium}"'

    def test_what_is_newly_earned_goes_by_the_premium_up_to_today(self):
        plan = self.plan(100, 300, 1200, 400)
        for today in (plan, LADDER):
            result = self.result("review", self.review("2024-09", today), "--prior", self.review("2024-06", plan))
            self.assertAlmostEqual(result["movement"][-1]["new_origins"], 0.8 * 1200)
            self.assertAlmostEqual(result["movement"][-1]["experience"], 0)
            self.assertNotIn("restated_exposure", codes(result))

    def test_exposure_on_another_level_is_flagged(self):
        result = self.result("review", self.review("2024", self.plan(*[120] * 4), ""), "--prior", self.review("2023", self.plan(*[100] * 4), ""))
        self.assertIn("restated_exposure", codes(result))

    def test_a_year_ends_borrowed_pattern_is_interpolated_as_todays_is(self):
        pattern = self.file("months,developed\n12,0.5\n24,1\n")
        method = f'{LADDER}\nfactors-from = "{pattern}"'
        result = self.result("review", self.review("2024-09", method, 'interpolate = "linear"'), "--prior", self.review("2023", method, ""))
        self.assertAlmostEqual(result["change"]["assumptions"], 0)

    def test_a_yearly_pattern_stays_yearly_when_todays_ages_are_quarters(self):
        pattern = self.file("age,developed\n1,0.5\n2,0.8\n3,1\n")
        method = f'{LADDER}\nfactors-from = "{pattern}"'
        result = self.result("review", self.review("2024-09", method, 'interpolate = "linear"\nage-grain = "quarter"'), "--prior", self.review("2023", method, ""))
        self.assertAlmostEqual(result["change"]["assumptions"], 0)
        self.assertAlmostEqual(result["movement"][1]["experience"], 100 / (0.5 + 0.3 * 0.75) - 50 / 0.5)
        self.assertIn("ages_moved", codes(result))

    def test_a_blend_earns_as_its_methods_do(self):
        def parts(weight):
            methods = f"{LADDER}\n[methods.plan]\n{self.plan(400, 300, 200, 100)}\n[[select]]\nweights = {{ m = {weight}, plan = {1 - weight} }}\n#"
            reviews = [self.file(self.review(month, methods).read_text().split("#")[0], "review.toml") for month in ("2024-09", "2024-06")]
            return self.result("review", reviews[0], "--prior", reviews[1])["movement"][-1]["new_origins"]
        self.assertAlmostEqual(parts(0), 0.8 * 200)
        self.assertAlmostEqual(parts(0.75), 0.75 * parts(1) + 0.25 * 0.8 * 200)

    def test_earned_exposure_that_stands_still_is_flagged(self):
        premium = self.file("origin,premium\n2022,400\n2023,400\n2024,400\n")
        plan = f'method = "expected-loss"\nloss-ratio = 0.8\nexposure = "{premium}"'
        self.assertIn("exposure_as_earned", codes(self.result("review", self.review("2024-09", plan), "--prior", self.review("2024-06", plan))))

    def test_choices_by_age_are_flagged_where_ages_are_counted_back(self):
        for key, code in [("tail = 1.05", "tail_moved"), ('factor = "1=3"', "pattern_ages")]:
            reviews = [self.review(month, f"{LADDER}\n{key}") for month in ("2024-03", "2023-12")]
            self.assertIn(code, codes(self.result("review", reviews[0], "--prior", reviews[1])))
            self.assertNotIn(code, codes(self.result("review", reviews[1], "--prior", reviews[1])))
