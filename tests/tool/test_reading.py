"""Files as people really keep them. Each gives the reserve of its clean twin, worked out by hand, or is refused."""

import resource
import signal
import subprocess
import time
import zipfile

from support import MOTOR, TOOL, ToolTest, codes
from test_files import limited, save_workbook

ROWS = {2021: [100, 150, 165], 2022: [110, 170], 2023: [120]}
TO_ULTIMATE = [320 / 210 * 1.1, 1.1, 1]
RESERVE = 170 * 0.1 + 120 * (TO_ULTIMATE[0] - 1)
WIDE = "origin,1,2,3\n2021,100,150,165\n2022,110,170,\n2023,120,,\n"
SHEET = [["origin", 1, 2, 3], *[[year, *row] for year, row in ROWS.items()]]


def records(prefix="", scale=1, increments=False, development=lambda year, age: age + 1, suffix=lambda year, age: ""):
    return "".join(f"{prefix}{year},{development(year, age)},{scale * (value - (row[age - 1] if age and increments else 0))}{suffix(year, age)}\n"
                   for year, row in ROWS.items() for age, value in enumerate(row))


def prior_reserve(premium, ratios=(0.7, 0.7, 0.7)):
    return sum(p * r * (1 - 1 / f) for p, r, f in zip(premium, ratios, reversed(TO_ULTIMATE)))


class Reading(ToolTest):
    def check(self, text, *words, reserve=RESERVE, warns=(), command="chain-ladder"):
        result = self.result(command, self.file(text) if isinstance(text, str) else text, *words)
        self.assertAlmostEqual(result["total"]["reserve"], reserve)
        self.assertEqual(codes(result), list(warns))
        return result

    def check_prior(self, text, *words, premium, ratios=(0.7, 0.7, 0.7), warns=()):
        ratio = [] if "--loss-ratio" in words else ["--loss-ratio", 0.7]
        return self.check(text, *words, *ratio, reserve=prior_reserve(premium, ratios), warns=warns, command="bornhuetter-ferguson")

    def test_valuations_in_short_spellings(self):
        for label in ("FY{}", "CY {}", "{}", "Déc-{}", "20{}Q4"):
            for increments in (False, True):
                text = "origin,development,value\n" + records(increments=increments, development=lambda y, a: label.format(y + a - 2000))
                self.check(text, *["--incremental"] * increments)

    def test_a_first_day_after_the_period_is_its_valuation(self):
        result = self.check("origin,development,value\n" + records(development=lambda y, a: f"{y + a + 1}-01-01"))
        self.assertEqual(result["options"]["valuation"], "2023-12")

    def test_published_layouts(self):
        self.check("Year,At end of year,One year later,Two years later\n2020 and prior,900,950,960\n" + WIDE.split("\n", 1)[1], warns=["prior_origins"])
        self.check(WIDE.replace("1,2,3\n", "1,2,3+\n", 1))
        self.check("Paid claims\n\nAccident year     12      24      36\n-------------  -----  ------  ------\n2021           1 000   1 500   1 650\n2022           1 100   1 700\n2023           1 200\n", reserve=10 * RESERVE)
        self.check("      dev\norigin   1   2   3\n  2021 100 150 165\n  2022 110 170  NA\n  2023 120  NA  NA\n")
        self.check("origin development paid\n" + records().replace(",", " "))
        solvency = "Year;0;1;2;3 & +\nPrior;;;;7\nN-2;100;50;15;\nN-1;110;60;;\nN;120;;;\n"
        result = self.check(solvency, "--incremental", "--valuation", 2023, warns=["prior_origins"])
        self.assertEqual([row["origin"] for row in result["origins"]], ["2021", "2022", "2023"])
        self.check_prior(solvency, "--incremental", "--exposure", self.file("year,premium\nN-1,200\nN,300\nN-2,100\n"), premium=[100, 200, 300], warns=["prior_origins"])

    def test_a_short_last_diagonal_is_refused_unless_it_is_dropped(self):
        for increments, june in ((False, (165, 180, 140)), (True, (0, 10, 20))):
            text = "origin,development,value\n" + records(increments=increments, development=lambda y, a: f"{y + a}-12-31")
            text += "".join(f"{year},2024-06-30,{value}\n" for year, value in zip(ROWS, june))
            flags = ["--incremental"] * increments
            self.assert_refused(["chain-ladder", self.file(text), *flags], "--interpolate")
            result = self.check(text, *flags, "--valuation", "2023-12-31")
            self.assertEqual(result["inputs"][0]["skipped"], [{"reason": "after the valuation", "rows": 3}])
        self.assert_refused(["chain-ladder", self.file(WIDE), "--valuation", "2023-08-15"], "2023-08-31")

    def test_a_step_without_evidence_is_refused_and_an_emptied_one_is_flagged(self):
        gap = WIDE.replace("165", "NA").replace("2023,120,,", "2023,120,,\n2020,90,130,NA").replace("2021,100,150,NA", "2021,100,NA,165")
        self.assert_refused(["chain-ladder", self.file(gap)], "age 2 and age 3", "--factor")
        self.check(WIDE, "--exclude", "2021:2", reserve=120 * (320 / 210 - 1), warns=["no_ratios_left"])

    def test_totals_are_known_by_their_sums(self):
        head = "line,origin,development,value\n"
        parts = records("Motor OD,", 1, True) + records("Motor TP,", 2, True) + records("Motor Total,", 3, True) + records("Fire,", 4, True)
        result = self.check(head + parts + records("Total,", 7, True), "--incremental", reserve=7 * RESERVE)
        self.assertEqual((result["inputs"][0]["rows_used"], result["inputs"][0]["rows_skipped"], result["inputs"][0]["total"]), (18, 12, 7 * 455))
        self.check(head + records("Partial,", 5, True) + records("Total,", 2, True), "--incremental", reserve=7 * RESERVE)
        self.check(head + records("A,", 1, True) + records("Total,", 2, True), "--incremental", reserve=3 * RESERVE, warns=["total_as_data"])
        self.check(head + records("A,") + records("B,", 2) + records("Total,", 3), "--sum-over", "line", reserve=3 * RESERVE)
        dated = "".join(records(f"{name},", k, True, lambda y, a: f"{y + a}-12-31") for name, k in (("A", 1), ("B", 2), ("Total", 3)))
        self.check(head + dated, "--incremental", reserve=3 * RESERVE)

    def test_segment_names_keep_their_rows(self):
        pivot = "line,origin,1,2,3\nFire,2021,1,2,3\n,2022,1,2,\n,2023,1,,\nFire Total,,3,4,3\nMotor,2021,100,150,165\n,2022,110,170,\n,2023,120,,\n"
        self.check(pivot, "--where", "line=motor")
        spelt = "line,origin,development,value\n" + records("Motor OD,").replace("Motor OD,2022", "MOTOR\u00a0od,2022")
        self.check(spelt, "--where", "line=Motor OD", warns=["names_merged"])
        self.check(spelt.replace("MOTOR\u00a0od", "Motor OD") + ",2023,1,5\n", "--where", "line=Motor OD", warns=["blank_segment"])
        early = "line,origin,development,value\n" + records("a,") + "b,2021,1,5\nb,2021,2,6\nb,2022,1,5\n"
        self.assertEqual([codes(s) for s in self.result("chain-ladder", self.file(early), "--by", "line")["segments"]], [[], ["segment_ends_early"]])

    def test_the_balances_of_claims_add_up(self):
        claims = ("claim,origin,development,value\nA,2021-03-04,2021-05-02,30\nA,2021-03-04,2021-05-20,100\nA,2021-03-04,2023-02-01,115\nB,2021-11-09,2022-01-05,50\n"
                  "C,2022-02-02,2022-06-03,110\nC,2022-02-02,2023-06-04,170\nD,2023-07-07,2023-12-30,120\n")
        self.check(claims, "--sum-over", "claim")

    def test_premium_follows_the_book(self):
        quarters = "origin,premium\n" + "".join(f"{y}Q{q},{10 * q + y - 2021}\n" for y in ROWS for q in (1, 2, 3, 4))
        self.check_prior(WIDE, "--exposure", self.file(quarters), premium=[100, 104, 108])
        self.check_prior(WIDE, "--exposure", self.file(quarters.replace("2022Q2,21\n", "")), premium=[100, 83, 108], warns=["partial_exposure"])
        growing = "origin,development,value,premium\n" + records(suffix=lambda y, a: f",{200 + a}")
        self.check_prior(growing, "--exposure-column", "premium", premium=[202, 201, 200], warns=["latest_value"])
        lines = "line,origin,development,value,premium\n" + records("a,", 0.25, True, suffix=lambda y, a: ",50") + records("b,", 0.75, True, suffix=lambda y, a: ",150")
        self.check_prior(lines, "--incremental", "--exposure-column", "premium", premium=[200] * 3)
        extra = self.file("line,origin,premium\n" + "".join(f"{line},{y},100\n" for line in "abc" for y in ROWS))
        self.check_prior(lines, "--incremental", "--exposure", extra, premium=[300] * 3, warns=["segments_differ"])
        bases = self.file("basis,origin,premium\ngross,2021,200\nnet,2021,100\n")
        self.assert_refused(["cape-cod", self.file(WIDE), "--exposure", bases], "--where")

    def test_rates_follow_the_year_end_and_never_add_up(self):
        premium = self.file("origin,premium\n2021,200\n2022,200\n2023,200\n")
        dated = self.file("origin,ratio\n2020-07-01,0.5\n2021-07-01,0.6\n2022-07-01,0.7\n2023-07-01,0.8\n")
        self.check_prior(WIDE, "--year-end", 6, "--exposure", premium, "--loss-ratio", dated, premium=[200] * 3, ratios=[0.5, 0.6, 0.7])
        halves = self.file("origin,ratio\n" + "".join(f"{y}H{h},0.7\n" for y in ROWS for h in (1, 2)))
        self.check_prior(WIDE, "--exposure", premium, "--loss-ratio", halves, premium=[200] * 3)
        dash = self.file("origin,ratio\n2021,0.7\n2022,-\n2023,0.7\n")
        self.assert_refused(["bornhuetter-ferguson", self.file(WIDE), "--exposure", premium, "--loss-ratio", dash], "2022")

    def test_counts_may_be_cumulative_and_in_the_main_file(self):
        text = "origin,development,value,closed,open,reported\n" + records(suffix=lambda y, a: f",{[5, 8, 9][a]},{[4, 2, 1][a]},{[9, 10, 10][a]}")
        columns = [word for name in ("closed", "open", "reported") for word in (f"--{name}-column", name)]
        result = self.result("indicators", self.file(text), *columns, "--counts-cumulative")
        self.assertEqual([result["average_paid"][0][age] for age in "123"], [20, 50 / 3, 15])
        self.assertEqual(result["inputs"][0]["columns_unused"], [])

    def test_zeros_may_mean_unknown(self):
        self.check(WIDE.replace("2021,100", "2021,0"), "--zeros", "unknown", reserve=17 + 120 * (170 / 110 * 1.1 - 1))

    def test_what_could_be_data_is_never_passed_over(self):
        self.assert_refused(["chain-ladder", self.file("origin,1,2\n2020,1,2\n2021,3,\n\n" + WIDE)], "line 1")
        self.assert_refused(["chain-ladder", self.file(WIDE.replace(",3\n", ",3,IBNR 2 \n", 1))], "IBNR")
        self.assert_refused(["chain-ladder", self.file(WIDE.replace(",3\n", ",3,Method 4\n", 1))], "Method 4")
        self.assert_refused(["chain-ladder", self.file("V1,V2,V3\n100,150,165\n110,170,\n127,,\n")], "origins")
        self.assertIn("looks_incremental", codes(self.result("chain-ladder", self.file("origin,1,2,3,4\n2020,100,94,88,83\n2021,100,93,87,\n2022,99,91,,\n2023,90,,,\n"))))

    def test_the_table_opens_with_what_was_read(self):
        done = subprocess.run([TOOL, "mack", MOTOR / "paid.csv"], capture_output=True, text=True, check=True)
        self.assertTrue(done.stdout.startswith(f"{MOTOR / 'paid.csv'}: 12 yearly origins, 1993 to 2004, valued at December 2004\n"))

    def test_other_code_pages(self):
        path = self.folder() / "cyrillic.csv"
        path.write_bytes(("line,origin,development,value\n" + records("Каско,")).encode("cp1251"))
        self.check(path, "--encoding", "windows-1251", "--where", "line=Каско")
        self.assert_refused(["mack", path, "--encoding", "klingon"], "--encoding")

    def test_values_in_the_wrong_unit_are_named(self):
        curve = self.file("term,rate\n1,-0.58\n2,-0.5\n")
        self.assert_refused(["mack", self.file(WIDE), "--rate-curve", curve], "-0.58", "--curve-kind")
        self.assertIn("implausible_value", codes(self.result("mack", self.file(WIDE), "--percentiles", 0.995)))

    def test_workbooks(self):
        book = save_workbook(self.folder() / "book.xlsx", {"Paid claims": SHEET, "Two": [*SHEET, [], *SHEET], "Bad": [*SHEET[:2], [2022, 110, "x"]]})
        result = self.check(book.with_name("book.xlsx#'Paid claims'!A1:D4"))
        self.assertEqual((result["inputs"][0]["sheet"], result["inputs"][0]["range"]), ("Paid claims", "A1:D4"))
        self.check(book, "--sheet", 1, "--range", "A1:D3", reserve=17, warns=["range_cuts_table"])
        self.assert_refused(["mack", book, "--sheet", "Two"], "A1:D4, A6:D9", "--range")
        self.assert_refused(["mack", book, "--sheet", "Bad"], "cell C3")

        text = ('t="inlineStr"', "<x:is><x:t>ori<![CDATA[g]]>_x0069_n</x:t></x:is>")
        note = ('t="inlineStr"', "<x:is><x:t><![CDATA[Note: </x:row> is no tag]]></x:t></x:is>")
        serials = [[text, 1, 2, 3], *[[serial, *row] for serial, row in zip((42735, 43100, 43465), ROWS.values())], [note]]
        plain = save_workbook(self.folder() / "1904.xlsx", {"Old": serials}, '<workbookPr date1904="1"/>')
        wide = self.folder() / "utf16.xlsx"
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile(wide, "w") as target:
            for name in source.namelist():
                target.writestr(name, source.read(name).decode().replace('name="Old"', 'name="Old" state="hidden"').encode("utf-16"))
        result = self.check(wide, "--sheet", "Old", "--origin", "origin", warns=["hidden_sheet"])
        self.assertEqual(result["origins"][0]["origin"], "2021")

        uncomputed = [*SHEET[:3], [2023, ("", "<x:f>100+20</x:f><x:v>0</x:v>")]]
        self.assert_refused(["mack", save_workbook(self.folder() / "f.xlsx", {"A": uncomputed}, '<calcPr fullCalcOnLoad="1"/>')], "cell B4", "formula")


class NothingLost(ToolTest):
    def test_a_workbook_that_cannot_be_written_leaves_the_old_one(self):
        output = self.file("old", "out.xlsx")
        rows = self.file("line,origin,development,value\n" + "".join(records(f"{k},") for k in range(150)))
        for size in (2_000, 30_000, 60_000):
            self.assertEqual(limited(["chain-ladder", rows, "--by", "line", "--output", output], resource.RLIMIT_FSIZE, size).returncode, 1)
            self.assertEqual(([path.name for path in output.parent.iterdir()], output.read_text()), (["out.xlsx"], "old"))

    def test_a_label_that_xml_forbids_is_replaced(self):
        output = self.folder() / "out.xlsx"
        subprocess.run([TOOL, "chain-ladder", self.file("line,origin,development,value\n" + records("a\ufffe,")), "--by", "line", "--output", output], check=True)
        self.assertIn(b">a?<", zipfile.ZipFile(output).read("xl/sharedStrings.xml"))

    def test_standard_input_is_never_overwritten(self):
        path = self.file(WIDE)
        with path.open() as stdin:
            self.assertEqual(subprocess.run([TOOL, "mack", "-", "--output", path], stdin=stdin, capture_output=True).returncode, 2)
        self.assertEqual(path.read_text(), WIDE)

    def test_an_interrupt_leaves_no_draft(self):
        folder = self.folder()
        rows = self.file("line,origin,development,value\n" + "".join(records(f"{k},") for k in range(1500)))
        with subprocess.Popen([TOOL, "chain-ladder", rows, "--by", "line", "--output", folder / "out.xlsx"]) as process:
            while process.poll() is None and not any(folder.iterdir()):
                time.sleep(0.001)
            process.send_signal(signal.SIGTERM)
        self.assertEqual(list(folder.glob(".*")), [])

    def test_an_endless_line_is_refused_at_once(self):
        with open("/dev/zero", "rb") as stdin:
            done = subprocess.run([TOOL, "mack", "-"], stdin=stdin, capture_output=True, text=True, timeout=60)
        self.assertEqual(done.returncode, 2)
        self.assertIn("longer than", done.stderr)

    def test_a_bootstrap_heeds_the_limit_on_address_space(self):
        done = limited(["bootstrap", MOTOR / "paid.csv", "--replicates", 20_000_000], resource.RLIMIT_AS, 1 << 30)
        self.assertEqual(done.returncode, 2)
        self.assertIn("MiB", done.stderr)
