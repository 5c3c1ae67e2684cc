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
        self.assertEqual(codes(result), ["short_curve", "curve_from_issue"])

    def test_bad_policies_and_flags_are_refused(self):
        policies = HEADER + "A,term,50,10,11,1000,5\nB,term,50,10,,1000,5\nC,whole_life,119,,,1000,3\n"
        self.assert_refused(["life", "-", *TABLE, "--interest", -0.01], '"A"', "line 2", '"C"', "line 4", stdin=policies)
        self.assert_refused(BOOK, "--interest")
        self.assert_refused([*BOOK, "--interest", 2], "200%")
        self.assert_refused([*BOOK, "--interest", 0, "--top-up", "spread"], "--profile")
        self.assert_refused([*BOOK, "--interest", 0, "--profile", "P9"], '"P9"')

    def test_a_last_policy_without_figures_is_not_taken_for_a_note(self):
        policies = "id,product,age,term,premium_term,sum_assured,duration\nP1,term,50,10,10,1000,5\nP 2,endowment,,,,,\n"
        self.assert_refused(["life", "-", *TABLE, "--interest", 0.02], "P 2", stdin=policies)

    def test_each_table_has_its_own_options(self):
        policy = self.file(HEADER + "A,term,60,2,1,1000,1\n")
        mille, plain = self.file("age,qx\n60,5\n61,6\n62,1000\n"), self.file("age,qx\n60,0.01\n61,0.011\n62,1\n")
        flags = ["life", policy, "--interest", 0, "--table", mille, "--table-kind", "qx-per-thousand", "--reserving-table", plain]
        self.assert_refused(flags, "implausible", "--reserving-table-kind")
        result = self.result(*flags, "--reserving-table-kind", "qx", "--reserving-mortality-factor", 2)
        self.assertAlmostEqual(result["total"]["reserve"], 22)
        self.assertEqual(result["options"]["reserving_table"], f"{plain}, times 2")
        self.assertEqual([entry["role"] for entry in result["inputs"]], ["data", "table", "reserving-table"])

    def test_a_best_estimate_by_class_on_published_files(self):
        policies = self.file(HEADER[:-1] + ",sex,count,premium\nA,term,60,2,,1000,1,m,2,3\nB,term,60,2,,1000,1,F,1,3\n")
        result = self.result("life", policies, "--best-estimate", "--table", "tests/data/life/select.xml", "--mortality-factor", "F=0.5",
                             "--improvement", "tests/data/life/scale.csv", "--table-year", 2020, "--valuation", 2020,
                             "--rate-curve", "tests/data/life/eiopa.csv", "--shock", "mortality=10%,interest=-3%")
        deaths = 2.5 * 6 * 0.98
        self.assertAlmostEqual(result["total"]["best_estimate"], deaths / 1.03 - 9)
        self.assertAlmostEqual(result["shocks"][0]["best_estimate"], 1.1 * deaths - 9)
        self.assertEqual((result["total"]["policy_count"], codes(result)), (3, []))

    def test_a_portfolio_has_the_loadings_of_its_profiles(self):
        flags = [*BOOK, "--interest", 0.02, "--acquisition-on-premium", 0.55, "--collection", 0.04, "--administration", 0.0015]
        result = self.result(*flags)
        self.assertAlmostEqual(result["policies"][4]["gross_premium"], 66.60, delta=0.005)
        self.assertAlmostEqual(result["total"]["zillmer_reserve"], sum(policy["zillmer_reserve"] for policy in result["policies"]))

    def test_a_profile_on_two_lives_has_reserves_by_state(self):
        policy = self.file(HEADER[:-1] + ",lives,second_age\nA,whole_life,60,,,100000,10,last_survivor,60\n")
        result = self.result("life", policy, "--table", DATA + "makeham_lx.csv", "--interest", 0.05, "--profile", "A")
        self.assertEqual([round(result["reserves"][10][state], 2) for state in ("both", "first")], [15214.49, 27479.37])

    def test_doubts_about_a_curve_reach_claims_commands(self):
        flags = ["chain-ladder", "examples/data/motor/paid.csv", "--rate-curve"]
        self.assertIn("implausible_value", codes(self.result(*flags, self.file("term,rate\n0,0\n1,0.58\n"))))
        in_per_cent = self.file("term,rate\n1,-0.58\n")
        self.assert_refused([*flags, in_per_cent], "--curve-kind")
        self.assertAlmostEqual(self.result(*flags, in_per_cent, "--curve-kind", "spot-per-cent")["total"]["present_value"],
                               self.result(*flags[:2], "--interest", -0.0058)["total"]["present_value"], places=4)
