import csv
import math
from pathlib import Path

from support import ToolTest, codes, run

POLICIES = Path("examples/data/motor_policies.csv")
CELLS = "class,Use,exposure,cost,now\n1,x,9,900,200\n1,y,1,300,200\n2,x,1,200,200\n2,y,9,5400,200\n"
TARIFF = ["tariff", "-", "--factors", "class,use"]


class TariffTest(ToolTest):
    def test_numbers_are_categories_and_cells_keep_their_order(self):
        result = self.result(*TARIFF, "--base", "class=2", stdin=CELLS)
        self.assertEqual([round(cell["premium"], 6) for cell in result["cells"]], [100, 300, 200, 600])
        self.assertEqual([(r["level"], round(r["relativity"], 6)) for r in result["relativities"]],
                         [("1", 0.5), ("2", 1), ("x", 1), ("y", 3)])

    def test_a_cap_keeps_the_need_or_says_that_it_cannot(self):
        flags = [*TARIFF, "--current-column", "now", "--need", 1.1, "--max-increase"]
        result = self.result(*flags, "20%", stdin=CELLS)
        self.assertEqual([round(row["premium"], 6) for row in result["commercial"]], [round(2240 / 11, 6)] * 3 + [240])
        self.assertEqual(codes(self.result(*flags, "5%", stdin=CELLS)), ["need_unreachable"])

    def test_codes_for_an_unknown_number_are_flagged(self):
        def places(ages, *flags):
            rows = "".join(f"{age},{'xy'[k % 2]},10,{1000 + 70 * k}\n" for k, age in enumerate(ages * 2))
            result = self.result("tariff", "-", *flags, stdin="age,use,exposure,cost\n" + rows)
            return [w["place"] for w in result["warnings"] if w["code"] == "code_for_unknown"]

        for flags in (["--factors", "age,use", "--bands", "age=30"], ["--factors", "use", "--numeric", "age"]):
            self.assertEqual(places([20, 40, 999, 80, -1], *flags), ['-1 in "age", 999 in "age"'])
            self.assertEqual(places([20, 40, 99, 80, 25], *flags), [])
            self.assertEqual(places([-1, 0, 1, 40, 45], *flags), [])

    def test_bad_factors_and_flags_are_refused(self):
        self.assert_refused(["tariff", "-", "--factors", "zone"], '"zone"', stdin=CELLS)
        self.assert_refused(["tariff", "-", "--factors", "use,Use"], "twice", stdin=CELLS)
        self.assert_refused([*TARIFF, "--need", 1.1], "--current-column", stdin=CELLS)
        self.assert_refused([*TARIFF, "--current-column", "now", "--need", "5%"], "1.05", stdin=CELLS)

    def test_doubtful_comparisons_are_warned_of(self):
        now = [*TARIFF, "--current-column", "now"]
        self.assertEqual(codes(self.result(*now, stdin=CELLS)), ["no_loadings"])
        self.assertEqual(codes(self.result(*now, "--loadings", 0.2, "--max-increase", 10, stdin=CELLS)), ["implausible_value"])
        earned = "class,use,exposure,cost,now\n1,x,9,900,1800\n1,y,1,300,200\n2,x,1,200,210\n2,y,9,5400,1900\n"
        self.assertEqual(codes(self.result(*now, "--need", 1.1, stdin=earned)), ["earned_premium"])
        result = self.result(*TARIFF, "--power", 1.9, stdin="class,use,exposure,cost\n1,x,100,9000\n1,y,80,0\n2,y,50,2000\n2,x,20,300\n")
        self.assertEqual((codes(result), result["actual_mean"]), (["unbalanced"], 45.2))

    def test_a_claim_with_no_exposure_joins_its_profile(self):
        result = self.result(*TARIFF, stdin=CELLS + "1,x,0,200,200\n")
        self.assertEqual(codes(result), ["claim_without_exposure"])
        self.assertAlmostEqual(result["mean_premium"], 350)

    def test_a_policy_file_becomes_a_rate_table_that_can_be_fixed_again(self):
        words = ["tariff", POLICIES, "--factors", "age,zone", "--bands", "age=30,60"]
        self.assertIn("few_rows_decide", codes(self.result(*words)))
        commercial = [*words, "--cap", 20000, "--min-exposure", 50, "--current-column", "current", "--need", 1.05, "--max-increase", 0.2]
        self.assert_refused([*commercial, "--show", "rate_table"], "--adjust coefficients")
        table = self.folder() / "rates.csv"
        self.assertEqual(run(*commercial, "--adjust", "coefficients", "--show", "rate_table", "--output", table).returncode, 0)
        rates = {row["level"]: float(row["relativity"] or row["premium"]) for row in csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines())}
        income = current = 0
        for row in csv.DictReader(POLICIES.read_text(encoding="utf-8").splitlines()):
            premium = rates[""] * rates[row["zone"]] * rates["below 30" if int(row["age"]) < 30 else "30 to 59" if int(row["age"]) < 60 else "60 on"]
            self.assertLessEqual(premium, 1.2 * float(row["current"]) * 1.001)
            income, current = income + premium * float(row["exposure"]), current + float(row["current"]) * float(row["exposure"])
        self.assertAlmostEqual(income / current, 1.05)
        again = self.result(*words, "--fixed", table)
        self.assertEqual({r["level"]: r["relativity"] for r in again["relativities"]}, {k: v for k, v in rates.items() if k})
        self.assertEqual((again["cells"][1]["id"], again["inputs"][0]["rows_used"]), ("P0002", 3000))

    def test_csv_has_the_reference_premium_and_the_page_its_charts(self):
        rows = list(csv.DictReader(run(*TARIFF, "--format", "csv", stdin=CELLS).stdout.splitlines()))
        self.assertAlmostEqual(float(rows[0]["reference_premium"]), 100)
        page = self.folder() / "tariff.html"
        self.assertEqual(run(*TARIFF, "--dispersion", 1, "--output", page, stdin=CELLS).returncode, 0)
        self.assertEqual([page.read_text(encoding="utf-8").count(mark) for mark in ("<svg", 'class="whisker"')], [4, 2])

    def test_the_rate_need_of_the_source(self):
        flags = """rate-need --average-cost 3500 --large-claims 0.91 --reserve-adequacy 1.02 --cost-trend 1.156 --defence-costs 1.005
            --late-reports 1.08 --reopenings 1.04 --frequency-trend 0.98 --guarantee-fund-rate 0.025 --investment-return 0.926 --acquisition 0.1
            --settlement 0.04 --general 0.08 --safety 0.01 --earned-premium 385 --current-tariff 1.0789 --frequency""".split()
        result = self.result(*flags, 0.085)
        self.assertEqual((round(result["tariff_premium"], 2), round(result["need"], 4), codes(result)), (435.56, 1.0486, []))
        self.assertEqual(codes(self.result(*flags, 8.5)), ["implausible_value"])

    def test_bonus_malus_by_moves_or_by_rules(self):
        moved = self.result("bonus-malus", "-", "--moves=-1,1", "--frequency", 0.1, stdin="class,coefficient,policies\nA,1,50\nB,2,50\nTotal,,100\n")
        self.assertAlmostEqual(moved["correction"], 1.5 / (2 - math.exp(-0.1)))
        ruled = self.result("bonus-malus", "-", stdin="class,coefficient (%),policies,claims,after 0,after 1\nA,100,50,0,A,B\nB,200,50,10,A,B\n")
        self.assertAlmostEqual(ruled["next_coefficient"], 1 + (1 - math.exp(-0.2)) / 2)

    def test_a_gap_in_a_scale_and_a_cap_on_cells_are_flagged(self):
        scale = "class,coefficient,policies\n1,1,50\n2,2,50\n4,3,5\n"
        self.assertEqual(codes(self.result("bonus-malus", "-", "--moves=-1,1", "--frequency", 0.1, stdin=scale)), ["missing_class"])
        self.assertIn("cap_on_cells", codes(self.result(*TARIFF, "--cap", 4000, stdin=CELLS)))
        self.assertNotIn("cap_on_cells", codes(self.result("tariff", POLICIES, "--factors", "zone", "--cap", 20000)))

    def test_a_rate_table_with_a_numeric_term_fixes_its_levels(self):
        words = ["tariff", POLICIES, "--factors", "zone", "--numeric", "age"]
        table = self.file(run(*words, "--show", "rate_table", "--format", "csv").stdout)
        free, fixed = self.result(*words), self.result(*words, "--fixed", table)
        self.assertIn("term_not_fixed", codes(fixed))
        self.assertAlmostEqual(fixed["reference_premium"] / free["reference_premium"], 1)
