from support import ToolTest, codes, run

DATA = "examples/data/life/"
TABLE = ["--table", DATA + "lt1.csv"]
BOOK = ["life", DATA + "policies.csv", *TABLE]
HEADER = "id,product,age,term,premium_term,sum_assured,duration\n"


class LifeTest(ToolTest):
    def test_a_portfolio_gives_pitaccos_reserves_and_a_run_off(self):
        result = self.result(*BOOK, "--interest", "2%", "--run-off")
        reserves = [policy["reserve"] for policy in result["policies"]]
        self.assertEqual([round(r, 2) for r in reserves[:6]], [7.00, 46.26, 464.42, 471.42, 491.45, 730.68])
        self.assertAlmostEqual(result["total"]["reserve"], sum(reserves))
        self.assertEqual([row["year"] for row in result["run_off"] if row["maturities"]], [5, 7])
        shown = run(*BOOK, "--interest", "2%", "--run-off", "--show", "run_off", "--format", "csv").stdout
        self.assertTrue(shown.startswith("year,premiums,"))
        self.assertNotIn("Total", shown)

    def test_a_profile_adds_profit_expenses_and_surrender_values(self):
        result = self.result(*BOOK, "--interest", 0.02, "--profile", "P5", "--realistic-table", DATA + "lt2.csv",
                             "--realistic-interest", 0.03, "--acquisition-on-premium", 0.55, "--collection", 0.04,
                             "--administration", 0.0015, "--surrender-shares", 0.5)
        figures = [result[name] for name in ("premium", "reserve", "total_profit", "gross_premium")]
        self.assertEqual([round(figure, 2) for figure in figures], [59.54, 491.45, 55.99, 66.60])
        self.assertAlmostEqual(result["surrender_values"][0]["surrender_value"], 23.02 / 2, delta=0.005)

    def test_a_change_of_basis(self):
        flags = [*BOOK, "--interest", 0.03, "--reserving-interest", 0.01]
        self.assertAlmostEqual(self.result(*flags)["policies"][4]["reserve"], 570.03, delta=0.005)
        result = self.result(*flags, "--profile", "P5", "--change-at", 8, "--top-up", "new-premium")
        self.assertAlmostEqual(result["basis_change"][0]["reserve"], 509.62, delta=0.005)

    def test_a_curve_runs_from_issue_and_says_so(self):
        result = self.result(*BOOK, "--rate-curve", self.file("term,rate\n1,2%\n2,2%\n"))
        self.assertAlmostEqual(result["policies"][3]["reserve"], 471.42, delta=0.005)
        self.assertEqual(codes(result), ["curve_from_issue"])

    def test_bad_policies_and_flags_are_refused(self):
        policies = HEADER + "A,term,50,10,11,1000,5\nB,term,50,10,,1000,5\nC,whole_life,119,,,1000,3\n"
        self.assert_refused(["life", "-", *TABLE, "--interest", -0.01], '"A"', "line 2", '"C"', "line 4", stdin=policies)
        self.assert_refused(BOOK, "--interest")
        self.assert_refused([*BOOK, "--interest", 2], "200%")
        self.assert_refused([*BOOK, "--interest", 0, "--collection", 0.04], "--profile")
        self.assert_refused([*BOOK, "--interest", 0, "--profile", "P9"], '"P9"')

    def test_a_last_policy_without_figures_is_not_taken_for_a_note(self):
        policies = "id,product,age,term,premium_term,sum_assured,duration\nP1,term,50,10,10,1000,5\nP 2,endowment,,,,,\n"
        self.assert_refused(["life", "-", *TABLE, "--interest", 0.02], "P 2", stdin=policies)
