import csv
import json
import resource
import signal
import subprocess
import zipfile
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from support import AWKWARD, MOTOR, TOOL, ToolTest, run

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
TRIANGLE = [["origin", 1, 2], [2020, 1.234, 2.468], [2021, 3]]
HOSTILE = 'line,origin,development,value\n"=1+1<b>\x1b[31m",2020,1,5\n'


def cell_xml(value):
    """A pair holds a cell's attributes and its content."""
    if isinstance(value, tuple):
        return "<x:c {}>{}</x:c>".format(*value)
    if isinstance(value, str):
        return f'<x:c t="inlineStr"><x:is><x:r><x:t>{escape(value)}</x:t></x:r></x:is></x:c>'
    return "<x:c/>" if value is None else f"<x:c><x:v>{value}</x:v></x:c>"


def save_workbook(path, sheets, settings="", padding=0):
    def links(*targets):
        items = (f'<Relationship Id="r{k}" Type="{RELATIONSHIPS}/{kind}" Target="{to}"/>' for k, (kind, to) in enumerate(targets))
        return f"<Relationships>{''.join(items)}</Relationships>"

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("_rels/.rels", links(("officeDocument", "xl/workbook.xml")))
        names = "".join(f'<sheet name="{name}" r:id="r{k}"/>' for k, name in enumerate(sheets))
        book.writestr("xl/workbook.xml", f"<workbook>{settings}<sheets>{names}</sheets></workbook>")
        parts = [("worksheet", f"/xl/{k}.xml") for k in range(len(sheets))]
        book.writestr("xl/_rels/workbook.xml.rels", links(*parts, ("styles", "styles.xml")))
        book.writestr("xl/styles.xml", '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.00&quot;%&quot;"/></numFmts>'
                      '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="17"/></cellXfs></styleSheet>')
        for k, rows in enumerate(sheets.values()):
            data = "".join(f"<x:row>{''.join(map(cell_xml, row))}</x:row>" for row in rows)
            book.writestr(f"xl/{k}.xml", f"<x:worksheet><x:sheetData>{data}</x:sheetData></x:worksheet>" + " " * padding)
    return path


def limited(words, limit, size):
    def apply():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(limit, (size, size))

    return subprocess.run([TOOL, *map(str, words)], preexec_fn=apply, capture_output=True, text=True, timeout=120)


class WorkbookInputTest(ToolTest):
    def book(self, sheets, **options):
        return save_workbook(self.folder() / "book.xlsx", sheets, **options)

    def reserve(self, *words):
        return self.result("chain-ladder", *words)["total"]["reserve"]

    def test_workbooks_saved_by_libreoffice_read_as_their_twins(self):
        payments = ["--incremental", "--origin", "loss date", "--development", "paid date", "--value", "amount"]
        for name, flags in [("accounting", []), ("payments_iso", payments)]:
            self.assertEqual(self.reserve(f"tests/data/workbooks/{name}.xlsx", *flags), self.reserve(AWKWARD / f"{name}.csv", *flags))

    def test_a_sheet_and_a_range_are_picked_by_flag_or_in_the_name(self):
        book = self.book({"Notes": [["Read me"]], "Paid": [["Scratch", 9, 9, 9, 9], *([None, *row] for row in TRIANGLE), [7, 7]]})
        self.assert_refused(["mack", book], "--sheet", '"Notes", "Paid"')
        self.assert_refused(["mack", book, "--sheet", "Other"], '"Notes", "Paid"')
        self.assert_refused(["mack", book, "--range", "D4:B2"], "top left")
        self.assert_refused(["mack", MOTOR / "paid.csv", "--sheet", "Paid"], "not an .xlsx")
        for words in [(book, "--sheet", "paid", "--range", "B2:D4"), (f"{book}#2!$B$2:$D$4",)]:
            self.assertAlmostEqual(self.reserve(*words), 3)

    def test_stored_numbers_are_exact_whatever_the_decimal_mark(self):
        mixed = self.book({"A": [["origin", 1, 2], [2020, 500.25, "1.000"], [2021, 500.25]]})
        self.assert_refused(["mack", mixed], "--decimal", "cell C2")
        self.assertAlmostEqual(self.reserve(mixed, "--decimal", "comma"), 499.75)
        self.assertAlmostEqual(self.reserve(self.book({"A": TRIANGLE}), "--decimal", "comma", "--separator", ";"), 3)

    def test_dates_follow_the_workbooks_calendar(self):
        day = ('s="1"', "<x:v>43465.5</x:v>")
        rows = {"A": [["origin", "development", "value"], [day, day, 5]]}
        for settings, year in [("", "2018"), ('<workbookPr date1904="1"/>', "2023")]:
            result = self.result("chain-ladder", self.book(rows, settings=settings), "--incremental")
            self.assertEqual(result["origins"][0]["origin"], year)

    def test_broken_cells_and_workbooks_are_refused(self):
        for cell, text in [(('t="e"', "<x:v>#REF!</x:v>"), "#REF!"), (("", "<x:f>A1</x:f>"), "no saved value")]:
            self.assert_refused(["mack", self.book({"Paid": [*TRIANGLE[:2], [2021, cell]]})], text, '"Paid", cell B3')
        book = self.book({"A": TRIANGLE})
        book.write_bytes(book.read_bytes()[:-30])
        self.assert_refused(["mack", book], "not a sound .xlsx")

    def test_input_past_a_limit_is_refused_within_a_gibibyte(self):
        bomb = self.book({"A": TRIANGLE}, padding=1 << 28)
        typo = self.file("origin,1,2\n2017,1,2\n201800,3\n")
        for words, text in [(["mack", bomb], "256 MiB"), (["mack", typo], "line 3"),
                            (["bootstrap", MOTOR / "paid.csv", "--replicates", 10**12], "1000000000")]:
            done = limited(words, resource.RLIMIT_AS, 1 << 30)
            self.assertEqual(done.returncode, 2, done.stderr)
            self.assertIn(text, done.stderr)


class OutputTest(ToolTest):
    def written(self, name, *words):
        path = self.folder() / name
        done = run(*words, "--output", path)
        self.assertEqual((done.returncode, done.stdout), (0, ""), done.stderr)
        return path

    def test_the_ending_picks_the_format(self):
        words = ["mack", MOTOR / "paid.csv"]
        self.assertAlmostEqual(json.loads(self.written("a.JSON", *words).read_text())["total"]["std_error"], 8193.70, delta=0.005)
        total = list(csv.DictReader(self.written("a.csv", *words).read_text().splitlines()))[-1]
        self.assertAlmostEqual(float(total["std_error"]), 8193.70, delta=0.005)
        self.assert_refused([*words, "--output", "a.xls"], ".xlsx")
        self.assert_refused([*words, "--output", "a.csv", "--format", "json"], "--format")

    def test_a_workbook_has_a_sheet_for_each_table_with_formatted_numbers(self):
        with zipfile.ZipFile(self.written("a.xlsx", "mack", MOTOR / "paid.csv")) as book:
            names = [sheet.get("name") for sheet in ElementTree.fromstring(book.read("xl/workbook.xml")).findall(".//{*}sheet")]
            self.assertLessEqual({"Origins", "Percentiles", "Factors", "Sigmas", "Options"}, set(names))
            cell = ElementTree.fromstring(book.read("xl/worksheets/sheet1.xml")).find(".//{*}c[@r='E14']")
            self.assertEqual(cell.get("t", "n"), "n")
            self.assertAlmostEqual(float(cell.find("{*}v").text), 8193.70, delta=0.005)
            styles = ElementTree.fromstring(book.read("xl/styles.xml"))
            codes = {"3": "#,##0"} | {item.get("numFmtId"): item.get("formatCode") for item in styles.findall(".//{*}numFmt")}
            self.assertEqual(codes[styles.find("{*}cellXfs")[int(cell.get("s"))].get("numFmtId")], "#,##0")
            self.assertIn(run("--version").stdout.split()[1], book.read("xl/sharedStrings.xml").decode())

    def test_a_users_text_stays_text(self):
        words = ["chain-ladder", self.file(HOSTILE), "--by", "line"]
        self.assertNotIn("\x1b", run(*words).stdout)
        self.assertIn("\n'=1+1", self.written("a.csv", *words).read_text())
        with zipfile.ZipFile(self.written("a.xlsx", *words)) as book:
            self.assertIn("=1+1&lt;b&gt;", book.read("xl/sharedStrings.xml").decode())
            self.assertFalse(any(b"<f>" in book.read(part) for part in book.namelist()))

    def test_a_failed_write_is_an_error_and_leaves_the_old_file(self):
        for name in ["a.json", "a.xlsx"]:
            old = self.file("old", name)
            done = limited(["mack", MOTOR / "paid.csv", "--output", old], resource.RLIMIT_FSIZE, 2000)
            self.assertEqual((done.returncode, old.read_bytes(), list(old.parent.iterdir())), (1, b"old", [old]), done.stderr)

    def test_an_input_is_never_overwritten(self):
        path = self.file("origin,1\n2020,5\n")
        self.assert_refused(["mack", path, "--output", path], "also an input")
