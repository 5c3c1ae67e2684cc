import csv
import io
import subprocess
from pathlib import Path

from support import AWKWARD, MOTOR, TOOL, ToolTest, codes, run

PAID = MOTOR / "paid.csv"
SEGMENTS = """line,origin,development,value
a,2020,1,100
a,2020,2,150
a,2021,1,200
b,2020,1,10
b,2020,2,#REF!
b,2021,1,30
"""


class CommandLine(ToolTest):
    def test_the_readme_shows_the_real_output(self):
        self.assertIn(run("mack", PAID).stdout, Path("README.md").read_text(encoding="utf-8"))

    def test_json_has_the_promised_fields_and_no_nulls(self):
        result = self.result("mack", PAID, "--percentiles", "75,99.5")
        self.assertAlmostEqual(result["total"]["std_error"], 8193.70, delta=0.005)
        self.assertEqual([p["level"] for p in result["total"]["percentiles"]], [75, 99.5])
        self.assertLessEqual({"origin", "latest", "ultimate", "reserve", "std_error"}, set(result["origins"][0]))
        self.assertEqual(result["options"]["average"], "volume")
        self.assertNotIn("std_error", self.result("chain-ladder", PAID)["total"])
        self.assertNotIn("null", run("chain-ladder", PAID, "--format", "json").stdout)

    def test_csv_has_the_total_and_any_table_and_warns_apart(self):
        done = run("mack", AWKWARD / "zero_start.csv", "--format", "csv")
        rows = list(csv.DictReader(io.StringIO(done.stdout)))
        self.assertEqual(rows[-1]["origin"], "Total")
        self.assertAlmostEqual(float(rows[-1]["reserve"]), sum(float(row["reserve"]) for row in rows[:-1]))
        self.assertIn("zero_start", done.stderr)
        self.assertTrue(run("mack", PAID, "--format", "csv", "--show", "factors").stdout.startswith("age,factor,"))

    def test_a_dash_reads_standard_input(self):
        self.assertEqual(self.result("mack", "-", stdin=PAID.read_text())["total"], self.result("mack", PAID)["total"])

    def test_factor_flags_reach_the_method(self):
        triangle = "origin,1,2\n2020,100,150\n2021,100,130\n2022,100,110\n2023,1000,\n"
        for flags, reserve in [([], 300), (["--last", 2], 200), (["--exclude", "2020:1", "--exclude", "2022:1"], 300),
                               (["--exclude-origin", 2022], 400), (["--exclude-calendar", 2021], 200), (["--drop-highest", 2], 100),
                               (["--drop-lowest", 1], 400), (["--factor", "1=1.7"], 700), (["--weight", "2020:1=2"], 350),
                               (["--tail", 1.1], 300 + 0.1 * 1690)]:
            self.assertAlmostEqual(self.result("chain-ladder", "-", *flags, stdin=triangle)["total"]["reserve"], reserve, msg=flags)

    def test_a_failed_segment_leaves_the_others_and_sets_status_1(self):
        good, bad = self.result("chain-ladder", "-", "--by", "line", stdin=SEGMENTS, status=1)["segments"]
        self.assertEqual((good["key"], good["total"]["reserve"]), ({"line": "a"}, 100))
        self.assertIn("#REF!", bad["error"])
        self.assertNotIn("total", bad)
        self.assertEqual(self.result("chain-ladder", "-", "--where", "line=a", stdin=SEGMENTS)["total"]["reserve"], 100)

    def test_threads_do_not_change_the_output(self):
        outputs = {run("bootstrap", PAID, "--seed", 7, "--threads", n, "--format", "json").stdout for n in (1, 2, 5)}
        self.assertEqual(len(outputs), 1)
        self.assertEqual(codes(self.result("bootstrap", PAID)), [])

    def test_bad_flags_are_refused_by_name(self):
        self.assert_refused(["mack", PAID, "--average", "mode"], "--average", "mode", "volume|simple")
        self.assert_refused(["mack", PAID, "--last", "-1"], "--last")
        self.assert_refused(["mack", PAID, "--last", 3, "--last", 4], "--last")
        self.assert_refused(["mack", PAID, "--exclude", "1980:1"], "1980", "1993")
        self.assert_refused(["mack", PAID, "--tail", 1.1, "--tail-reserve", 5], "--tail-reserve")
        self.assert_refused(["mack", PAID, "--tail-reserve", "1,068"], "1,068")
        self.assert_refused(["mack", PAID, "--percentiles", 100], "--percentiles")
        self.assert_refused(["mack", PAID, "--no-such-flag"], "--no-such-flag")
        self.assert_refused(["mack", "no-such-file.csv"], "no-such-file.csv")
        self.assert_refused(["bootstrap", PAID, "--replicates", 10**12], "replicates")

    def test_a_failed_write_is_an_error(self):
        if not Path("/dev/full").exists():
            self.skipTest("needs /dev/full")
        with open("/dev/full", "w") as full:
            self.assertEqual(subprocess.run([TOOL, "mack", PAID], stdout=full, stderr=subprocess.DEVNULL).returncode, 1)
