"""Exchanges workbooks with LibreOffice. It is large, so this is run by tests/tool/libreoffice and not by CI."""

import csv
import subprocess

from support import AWKWARD, MOTOR, ToolTest, run


class LibreOfficeTest(ToolTest):
    def convert(self, path, kind):
        folder = self.folder()
        subprocess.run(["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless",
                        "--convert-to", kind, "--outdir", folder, path], check=True, capture_output=True, timeout=120)
        return folder / f"{path.stem}.{kind}"

    def test_its_workbook_reads_as_the_csv_twin(self):
        for path in [MOTOR / "paid.csv", AWKWARD / "recoveries.csv"]:
            self.assertEqual(self.result("mack", self.convert(path, "xlsx"))["origins"], self.result("mack", path)["origins"])

    def test_our_workbook_opens(self):
        path = self.folder() / "mack.xlsx"
        self.assertEqual(run("mack", MOTOR / "paid.csv", "--output", path).returncode, 0)
        total = list(csv.DictReader(self.convert(path, "csv").read_text().splitlines()))[-1]
        self.assertAlmostEqual(float(total["Std error"].replace(",", "")), 8193.70, delta=0.5)
