import hashlib
import json
import shutil
import subprocess
import zipfile
from pathlib import Path

from support import MOTOR, TOOL, ToolTest, codes, run

FORMAT_1 = Path("tests/compatibility/review_1")
QUARTER = Path("examples/data/quarter")
PAID = "origin,1,2,3\n2021,100,200,400\n2022,150,300,\n2023,200,,\n"
START = 'format = 1\n[data]\npaid = "paid.csv"\n'
LADDER = '[methods.ladder]\nmethod = "chain-ladder"\n'
ALL = "[[select]]\nweights = { ladder = 1 }\n"


class Review(ToolTest):
    def review(self, text, **files):
        path = self.file(text, "review.toml")
        for name, content in {"paid": PAID, **files}.items():
            (path.parent / f"{name}.csv").write_text(content)
        return path

    def test_format_1_keeps_its_figures(self):
        expected = json.loads((FORMAT_1 / "figures.json").read_text())
        result = self.result("review", FORMAT_1 / "review.toml")
        for segment in result["segments"]:
            for row, ultimate in zip(segment["origins"], expected["ultimates"][segment["key"]["line"]], strict=True):
                self.assertAlmostEqual(row["ultimate"], ultimate)
        for group in ("total", "net"):
            for name, figure in expected[group].items():
                self.assertAlmostEqual(result[group][name], figure)

    def test_faults_name_their_line_and_the_nearest_right_word(self):
        for text, *words in [
            (START + LADDER + "tial = 1.1\n" + ALL, "line 6", '"tail"'),
            (START.replace("paid.csv", "piad.csv") + LADDER + ALL, "line 3", '"paid.csv"'),
            (START + LADDER.replace("chain-", "chian-") + ALL, "line 5", '"chain-ladder"'),
            (START + LADDER + ALL.replace("ladder", "lader"), "line 7", '"ladder"'),
            (START + LADDER + ALL + "[vaule]\ninterest = 0.03\n", "line 8", '"value"'),
            (START + LADDER + 'last = "many"\n' + ALL, "line 4", "many"),
            (START + LADDER + ALL + "[value]\nmargin = 75\n", "range"),
            (START + LADDER + ALL + '[value]\nrange = "ladder"\n', "no standard error"),
            (START + LADDER + ALL.replace("[[select]]", "[select]"), "double brackets"),
            (START.replace("1", "2") + LADDER + ALL, "format 2"),
            (START + LADDER + "tail = 1,1\n" + ALL, "line 6", "TOML"),
            (START + LADDER + ALL + "[[select]]\norigin = 2012\nultimate = 5\n", "2012"),
        ]:
            self.assert_refused(["review", self.review(text)], *words)

    def test_a_methods_keys_are_its_flags(self):
        keys = 'average = ["simple", "volume"]\nexclude = ["2021:1"]\nfactor = { 2 = 1.5 }\ntail = 1.1\ntail-periods = 2\n'
        result = self.result("review", self.review(START + LADDER + keys + ALL))
        self.assertAlmostEqual(result["total"]["ultimate"], 1.1 * (400 + 300 * 1.5 + 200 * 2 * 1.5))

    def test_only_clarks_own_key_selects_the_cape_cod_form(self):
        premium = "origin,premium\n" + "".join(f"{1993 + i},{100000 + 9000 * i}\n" for i in range(12))
        for key, flags in [("", []), ('form = "cape-cod"\n', ["--exposure"]), ('exposure = "premium.csv"\n', ["--exposure"])]:
            path = self.review(START + 'exposure = "premium.csv"\n' + LADDER.replace("chain-ladder", "clark") + key + ALL,
                               paid=(MOTOR / "paid.csv").read_text(), premium=premium)
            alone = self.result("clark", MOTOR / "paid.csv", *flags, *[path.parent / "premium.csv"] * len(flags))
            self.assertAlmostEqual(self.result("review", path)["total"]["reserve"], alone["total"]["reserve"], places=5)

    def test_the_same_bytes_from_any_folder_with_each_files_digest(self):
        here = run("review", MOTOR / "review_2004.toml", "--prior", MOTOR / "review_2003.toml", "--format", "json").stdout
        there = subprocess.run([TOOL, "review", "review_2004.toml", "--prior", "review_2003.toml", "--format", "json", "--threads", "1"],
                               cwd=MOTOR, capture_output=True, encoding="utf-8").stdout
        self.assertEqual(here, there)
        inputs = json.loads(here)["inputs"]
        self.assertEqual([row["role"] for row in inputs], ["paid", "incurred", "review", "prior-paid", "prior-incurred", "prior-review"])
        for row in inputs:
            self.assertEqual(row["sha256"], hashlib.sha256((MOTOR / row["file"]).read_bytes()).hexdigest())

    def test_a_first_file_runs_and_is_never_overwritten(self):
        premium = ["--exposure", QUARTER / "premium.csv"]
        for flags in [[MOTOR / "paid.csv"], ["--paid", MOTOR / "paid.csv", "--incurred", MOTOR / "incurred.csv"],
                      [MOTOR / "incurred.csv", "--losses", "incurred"], [MOTOR / "incurred.csv", "--paid", MOTOR / "paid_incremental.csv", "--paid-incremental"],
                      [QUARTER / "claims.csv", "--value", "paid", "--incurred-column", "incurred", *premium],
                      [FORMAT_1 / "book.csv", "--value", "incurred", "--paid-column", "paid", "--by", "line"]]:
            path = self.folder() / "first.toml"
            self.assertEqual(run("review", "--init", *flags, "--output", path).stderr, "")
            direct = [flag for flag in flags if flag != flags[0] or flag != "--paid"]
            interim = ["--interpolate", "linear"] * (QUARTER / "claims.csv" in flags)
            self.assertEqual(self.result("review", path)["total"]["latest"], self.result("chain-ladder", *direct, *interim)["total"]["latest"])
            self.assert_refused(["review", "--init", *flags, "--output", path], "exists")

    def test_an_output_never_replaces_a_reviews_data(self):
        path = self.review(START + LADDER + ALL)
        self.assert_refused(["review", path, "--output", path.parent / "paid.csv"], "would be lost")

    def test_gross_amounts_are_kept_from_net_triangles(self):
        own = '[methods.ladder]\nmethod = "bornhuetter-ferguson"\nloss-ratio = 0.7\nexposure = "premium.csv"\n'
        path = self.review(START + 'net-paid = "paid.csv"\n' + own + ALL, premium="origin,premium\n2021,500\n2022,500\n2023,500\n")
        self.assert_refused(["review", path], "line 8", "net exposure")
        path = self.review(START + 'net-paid = "paid.csv"\n' + LADDER + "tail-reserve = 0\n" + ALL)
        self.assertAlmostEqual(self.result("review", path)["net"]["net_reserve"], 900)
        bootstrap = '[methods.ladder]\nmethod = "bootstrap"\nlowest-increment = {}\n'
        files = {"paid": (MOTOR / "paid.csv").read_text()}
        self.assertIn("net", self.result("review", self.review(START + 'net-paid = "paid.csv"\n' + bootstrap.format(0) + ALL, **files)))
        self.assert_refused(["review", self.review(START + 'net-paid = "paid.csv"\n' + bootstrap.format(-5) + ALL, **files)], "holds for the gross data")

    def test_a_loss_ratio_that_follows_its_trend_is_no_change_of_assumptions(self):
        def text(year, ratio):
            method = f'[methods.ladder]\nmethod = "bornhuetter-ferguson"\nloss-ratio = {ratio}\nloss-trend = 0.1\n'
            return f'valuation = "{year}"\n' + START + 'exposure = "premium.csv"\n' + method + ALL
        files = {"paid": "origin,1,2,3\n2020,90,190,400\n2021,100,200,400\n2022,150,300,\n2023,200,,\n",
                 "premium": "origin,premium\n2020,500\n2021,500\n2022,500\n2023,500\n"}
        result = self.result("review", self.review(text(2023, 0.77), **files), "--prior", self.review(text(2022, 0.7), **files))
        self.assertAlmostEqual(result["change"]["assumptions"], 0)

    def test_net_triangles(self):
        half = "origin,1,2,3\n2021,50,100,200\n2022,75,150,\n2023,100,,\n"
        own = "[[select]]\norigin = 2021\nultimate = 410\n"
        text = START + 'net-paid = "net.csv"\n' + LADDER + ALL + own
        self.assert_refused(["review", self.review(text, net=half)], "net ultimate")
        net = self.result("review", self.review(text + "net-ultimate = 202\n", net=half))["net"]
        self.assertEqual((net["gross_reserve"], net["net_reserve"]), (910, 452))

    def test_a_quarters_movement_interpolates_the_priors_methods(self):
        result = self.result("review", QUARTER / "september.toml", "--prior", QUARTER / "december.toml")
        change = result["change"]
        self.assertAlmostEqual(change["opening"], self.result("review", QUARTER / "december.toml")["total"]["reserve"])
        self.assertAlmostEqual(change["assumptions"], 0)
        self.assertAlmostEqual(change["new_origins"], result["origins"][-1]["reserve"])
        self.assertNotIn("method_failed", codes(result))

    def test_a_companys_movement_is_its_segments(self):
        folder = self.folder()
        shutil.copy(FORMAT_1 / "book.csv", folder)
        text = (FORMAT_1 / "review.toml").read_text()
        (folder / "prior.toml").write_text(text.replace('"2023"', '"2022"'))
        result = self.result("review", FORMAT_1 / "review.toml", "--prior", folder / "prior.toml")
        for part in ("opening", "payments", "experience", "assumptions", "new_origins", "closing"):
            self.assertAlmostEqual(result["change"][part], sum(segment["change"][part] for segment in result["segments"]))
        self.assertAlmostEqual(result["change"]["payments"], 1.1 * (200 + 150))
        self.assertEqual(run("review", FORMAT_1 / "review.toml", "--prior", folder / "prior.toml", "--output", folder / "a.html").returncode, 0)
        self.assertIn("One claim", (folder / "a.html").read_text(encoding="utf-8"))

    def test_the_page_and_the_workbook_hold_the_movement_and_the_notes(self):
        words = ["review", MOTOR / "review_2004.toml", "--prior", MOTOR / "review_2003.toml"]
        result = self.result(*words)
        page = run(*words, "--format", "html").stdout
        for text in (f"<b>{result['total']['reserve']:,.0f}</b>", f"Experience: {result['change']['experience']:+,.0f}", "Few claims are open"):
            self.assertIn(text, page)
        path = self.folder() / "review.xlsx"
        run(*words, "--output", path)
        sheets = zipfile.ZipFile(path).read("xl/workbook.xml").decode().lower()
        for name in ("origins", "change", "movement", "ultimates", "weights", "notes"):
            self.assertIn(name, sheets)


class Nearby(ToolTest):
    BOOK = [FORMAT_1 / "book.csv", "--value", "paid", "--by", "line"]

    def test_segments_have_a_total_and_keep_their_margins(self):
        total = self.result("chain-ladder", *self.BOOK, "--interest", 0.1, "--timing", "end")["total"]
        self.assertAlmostEqual(total["reserve"], 990)
        self.assertAlmostEqual(total["present_value"], 1.1 * (500 / 1.1 + 400 / 1.21))
        self.assertIn("percentile_margin", run("mack", *self.BOOK, "--margin", 75, "--format", "csv").stdout)

    def test_an_unknown_error_shows_as_unknown(self):
        thin = self.file("origin,1,2\n2022,100,150\n2023,120\n")
        total = self.result("mack", thin)["total"]
        self.assertEqual((total["std_error"], total["error_known"]), (0, False))
        self.assertRegex(run("mack", thin).stdout, r"Total.* unknown")

    def test_compare_has_ultimates_and_exposure_methods_on_incurred(self):
        result = self.result("compare", FORMAT_1 / "book.csv", "--where", "line=a", "--value", "paid", "--incurred-column", "incurred",
                             "--exposure-column", "premium", "--loss-ratio", 0.8, "--replicates", 100)
        self.assertAlmostEqual(result["ultimates"][2]["bornhuetter-ferguson-incurred"], 450 + 800 * (1 - 700 / 900 / 1.05))
        self.assertNotIn("per-unit", result["origins"][0])

    def test_the_run_off_leaves_out_unknown_years(self):
        book = self.file("origin,development,paid,incurred\n2021,3,400,420\n2021,2,200,400\n2022,1,150,400\n2022,2,300,500\n2023,1,200,450\n")
        result = self.result("indicators", book, "--value", "paid", "--incurred-column", "incurred")
        self.assertEqual(([row["period"] for row in result["run_off"]], codes(result)), (["2023"], ["unknown_payments"]))

    def test_payments_that_stop_in_august_name_the_flags_and_the_effect(self):
        months = [(2020 + k // 12, k % 12 + 1) for k in range(44)]
        rows = [f"{y}-{m:02}-10,{later[0]}-{later[1]:02}-20,10" for k, (y, m) in enumerate(months) for later in months[k:k + 24]]
        words = ["chain-ladder", self.file("origin,development,value\n" + "\n".join(rows)), "--incremental"]
        taken, stated = self.result(*words), self.result(*words, "--valuation", "2023-08")
        share = round(100 * (1 - taken["total"]["reserve"] / stated["total"]["reserve"]))
        for text in ("--valuation 2023-08", "--earned", f"{share}% lower"):
            self.assertIn(text, taken["warnings"][0]["message"])
        earned = self.result(*words, "--valuation", "2023-08", "--earned")
        self.assertAlmostEqual(earned["total"]["reserve"], 10 * sum(range(24)))

    def test_a_valuation_between_two_diagonals_says_where_the_data_is_valued(self):
        self.assertIn("late_valuation", codes(self.result("chain-ladder", self.file(PAID), "--valuation", "2023-06")))

    def test_a_book_with_a_short_diagonal_is_back_tested_on_its_year_ends(self):
        words = [QUARTER / "claims.csv", "--value", "paid"]
        self.assertEqual([row["period"] for row in self.result("backtest", *words, "--valuation", 2022)["diagonals"]], ["2023", "2024"])
        self.assertEqual(*(self.result("chain-ladder", *words, "--interpolate", "linear", *grain)["total"] for grain in ([], ["--grain", "year"])))


class Quarters(ToolTest):
    BOOK = [QUARTER / "claims.csv", "--value", "paid", "--interpolate", "linear"]
    PREMIUM = "origin,premium\n" + "".join(f"{year}Q{quarter},1500\n" for year in range(2019, 2026) for quarter in (1, 2, 3, 4))

    def review(self, valuation, rest, claims):
        return self.file(f'format = 1\nvaluation = "{valuation}"\n[data]\npaid = "{claims.as_posix()}"\n{rest}', "review.toml")

    def quarters(self, lines=("a",)):
        """Each quarter's losses of 100 are paid in two halves, a quarter apart. A line "b" starts in 2024."""
        ends = [f"{year}-{end}" for year in range(2021, 2025) for end in ("03-31", "06-30", "09-30", "12-31")]
        rows = [f"{line},{start[:8]}01,{paid},50" for line in lines for k, start in enumerate(ends) for paid in ends[k:k + 2] if line == "a" or k >= 12]
        return self.file("line,origin,development,value\n" + "\n".join(row.replace("01,", "15,", 1).replace("-31,", "-20,").replace("-30,", "-20,") for row in rows))

    def test_earned_exposure_stops_at_the_valuation_and_a_whole_origin_needs_all_of_it(self):
        words = ["bornhuetter-ferguson", *self.BOOK, "--loss-ratio", 0.7, "--exposure"]
        self.assertEqual(self.result(*words, self.file(self.PREMIUM), "--earned")["origins"][-1]["exposure"], 4500)
        self.assertEqual(self.result(*words, self.file(self.PREMIUM))["origins"][-1]["exposure"], 6000)
        self.assertIn("partial_exposure", codes(self.result(*words, self.file(self.PREMIUM.replace("2025Q4,1500\n", "")))))
        keys = f'value = "paid"\nexposure = "{self.file(self.PREMIUM).as_posix()}"\n[methods.ladder]\nmethod = "expected-loss"\nloss-ratio = 0.7\nearned = true\n{ALL}'
        self.assertAlmostEqual(self.result("review", self.review("2025-09", keys, (QUARTER / "claims.csv").resolve()))["origins"][-1]["ultimate"], 3150)

    def test_what_is_newly_earned_is_new_and_is_not_set_against_an_expectation(self):
        claims = self.quarters()
        own = "incremental = true\nearned = true\n" + LADDER + ALL + "[[select]]\norigin = 2024\nultimate = "
        result = self.result("review", self.review("2024-09", own + "330", claims), "--prior", self.review("2024-03", own + "110", claims))
        self.assertAlmostEqual(result["change"]["new_origins"], 220)
        self.assertAlmostEqual(result["change"]["assumptions"], 0)
        self.assertNotIn("2024", [row["origin"] for row in result["actual_against_expected"]])
        self.assert_refused(["backtest", claims, "--incremental", "--age-grain", "quarter", "--valuation", "2023-06", "--method", "chain-ladder", "--earned"], "whole origins")
        self.assertIn("late_valuation", codes(self.result("backtest", claims, "--incremental", "--valuation", "2023-06", "--method", "chain-ladder")))

    def test_a_choice_by_age_that_falls_on_other_months_is_flagged(self):
        keys = "incremental = true\n" + LADDER + 'factor = "1=1.2"\n' + ALL
        claims = self.quarters()
        self.assertIn("ages_moved", codes(self.result("review", self.review("2024-03", keys, claims), "--prior", self.review("2023-12", keys, claims))))

    def test_a_segment_that_begins_after_the_prior_is_new(self):
        keys = 'incremental = true\nby = "line"\n' + LADDER + "pooled = true\n" + ALL
        claims = self.quarters("ab")
        result = self.result("review", self.review("2024", keys, claims), "--prior", self.review("2023", keys, claims))
        self.assertAlmostEqual(result["segments"][1]["change"]["new_origins"], 50)

    def test_a_first_review_keeps_the_doubt_about_payments_that_stop_early(self):
        early = self.file("\n".join(row for row in self.quarters().read_text().splitlines() if "2024-12" not in row))
        path = self.folder() / "first.toml"
        run("review", "--init", early, "--incremental", "--output", path)
        self.assertIn("partial_period", codes(self.result("review", path)))

    def test_a_borrowed_pattern_that_is_carried_back_says_so(self):
        words = ["chain-ladder", self.quarters(), "--incremental", "--valuation", "2024-09", "--interpolate", "linear"]
        self.assertIn("before_first_age", codes(self.result(*words, "--factors-from", QUARTER / "industry.csv")))

    def test_the_run_off_of_a_book_with_a_short_diagonal_is_by_year(self):
        result = self.result("indicators", QUARTER / "claims.csv", "--value", "paid", "--incurred-column", "incurred")
        self.assertEqual(([row["period"] for row in result["run_off"]], codes(result)), ([str(year) for year in range(2020, 2025)], []))

    def test_values_beyond_the_true_diagonal_and_curves_by_month_are_noticed(self):
        self.assertIn("looks_carried", codes(self.result("chain-ladder", self.file("origin,1,2,3\n2021,100,200,400\n2022,150,300,300\n2023,200,200,200\n"))))
        self.assertIn("looks_calendar", codes(self.result("chain-ladder", self.file("origin,1,2,3\n2021,100,200,400\n2022,,150,300\n2023,,,200\n"))))
        self.assert_refused(["chain-ladder", self.file(PAID), "--rate-curve", self.file("Months,Rate\n1,3%\n2,3.1%\n")], "Months", "years")

    def test_a_segments_own_margin_is_not_dropped_in_silence(self):
        keys = 'value = "paid"\nby = "line"\n[methods.ladder]\nmethod = "bootstrap"\nlosses = "paid"\nreplicates = 200\n' + ALL
        value = '[value]\nrange = "ladder"\nmargin = 75\ncorrelation = 0.5\nreplicates = 200\n'
        book = self.file("line,origin,development,paid\n" + "".join(f"{line},{2021 + i},{j + 1},{100 + 60 * j + 7 * i * j}\n" for line in "ab" for i in range(4) for j in range(4 - i)))
        self.assertEqual(codes(self.result("review", self.review("2024", keys + value, book))), [])
        self.assertEqual(codes(self.result("review", self.review("2024", keys + value + "[segments.b.value]\nmargin-amount = 100\n", book))), ["segment_margin_unused"])

    def test_unallocated_expenses_take_whole_years_beside_a_short_diagonal(self):
        words = ["unallocated", *self.BOOK, "--incurred-column", "incurred", "--expenses", self.file("year,expenses\n2023,300\n2024,320\n")]
        self.assertAlmostEqual(self.result(*words)["ratio"], self.result(*words, "--valuation", 2024)["ratio"])
