import html
import json
import os
import re
import shlex
import shutil
import subprocess

from support import MOTOR, ToolTest, run

# Runs in the browser once the page is laid out, and leaves what it sees in the title.
PROBE = """<script>
const all = (query, root = document) => [...root.querySelectorAll(query)];
const box = node => node.getBoundingClientRect();
const overlap = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 3 && b.top < a.bottom - 3;
const charts = all('svg').map(svg => {
  const frame = box(svg), texts = all('text', svg).map(box);
  return {
    width: frame.width, axes: all('text.axis', svg).map(text => text.textContent),
    outside: all('*', svg).filter(node => node.tagName != 'title').map(box).filter(b =>
        b.left < frame.left - 1 || b.right > frame.right + 1 || b.top < frame.top - 1 || b.bottom > frame.bottom + 1).length,
    collisions: texts.filter((a, k) => texts.slice(0, k).some(b => overlap(a, b))).length};
});
document.title = JSON.stringify({
  charts, paper: getComputedStyle(document.body).backgroundColor,
  headings: all('h1, h2').map(node => node.textContent), figures: all('.figure b').map(node => node.textContent),
  cut_tables: all('.scroll').filter(node => node.scrollWidth > node.clientWidth + 1).length,
  ratios: all('rect.ratio').length, crosses: all('.cross').length / 2, curves: all('.observed').length,
  flows: all('.flow').map(node => box(node).height), warnings: all('.warnings li').length,
  command: all('pre').map(node => node.textContent), injected: all('img').length});
</script>"""

SECTIONS = ["The ranges and their records", "The triangle", "Link ratios", "Development", "The methods side by side", "The reserve's distribution",
            "Residuals", "Future cash flows", "What was read", "Assumptions"]
QUICK = ["--replicates", 1000, "--methods", "chain-ladder,mack,bootstrap"]


class ReportTest(ToolTest):
    def seen(self, *words, status=0, browser_flags=()):
        path = self.folder() / "report.html"
        done = run("report", *words, "--output", path)
        self.assertEqual(done.returncode, status, done.stderr)
        self.page = path.read_text(encoding="utf-8")
        self.assertNotRegex(self.page, r"<script|https?:|\bnan\b|\binf\b")
        browser = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
        if browser is None and not os.environ.get("CI"):
            self.skipTest("needs Chromium")
        self.assertIsNotNone(browser, "Install Chromium")
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        probed = path.with_name("probed.html")
        probed.write_text(re.sub("<meta http-equiv.*", "", self.page) + PROBE, encoding="utf-8")
        dom = subprocess.run([browser, "--headless", *as_root, "--disable-gpu", "--disable-background-networking",
                              "--disable-quic", "--no-first-run", "--disable-component-update", "--disable-sync",
                              f"--user-data-dir={path.parent / 'profile'}", "--window-size=1100,900", *browser_flags,
                              "--dump-dom", probed.as_uri()], capture_output=True, encoding="utf-8", timeout=120).stdout
        seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", dom).group(1)))
        self.assertEqual(seen["cut_tables"], 0)
        for chart in seen["charts"]:
            self.assertGreater(chart["width"], 250)
            self.assertEqual((len(list(filter(None, chart["axes"]))), chart["outside"], chart["collisions"]), (2, 0, 0), chart)
        return seen

    def test_the_motor_book(self):
        seen = self.seen(MOTOR / "paid.csv", "--tail-reserve", 1068, "--title", "Motor's book", *QUICK)
        self.assertEqual(seen["headings"], ["Motor's book", *SECTIONS])
        consensus = self.result("consensus", MOTOR / "paid.csv", "--tail-reserve", 1068, "--percentiles", "5,95")["total"]
        self.assertEqual(seen["figures"][0], " to ".join(f"{p['value']:,.0f}" for p in consensus["percentiles"]))
        self.assertEqual(seen["figures"][3], "246,374")
        self.assertEqual((len(seen["charts"]), seen["ratios"], seen["crosses"], seen["paper"]), (9, 66, 0, "rgb(255, 255, 255)"))
        self.assertEqual(seen["curves"], 24)
        payments = [row["amount"] for row in self.result("chain-ladder", MOTOR / "paid.csv", "--tail-reserve", 1068)["future_payments"]]
        self.assertEqual(len(seen["flows"]), len(payments))
        for height, amount in zip(seen["flows"], payments):
            self.assertAlmostEqual(height / seen["flows"][0], amount / payments[0], delta=0.001)
        words = shlex.split(seen["command"][0])[1:]
        self.assertEqual(run(*words).returncode, 0)
        with open(words[-1], encoding="utf-8") as again:
            self.assertEqual(again.read(), self.page)

    def test_a_large_triangle_in_the_dark(self):
        rows = [",".join([f"{2015 + i // 4}Q{i % 4 + 1}", *(str(10**7 - 10**7 // (j + 2) + (i * j * 7919) % 5000) for j in range(40 - i))])
                for i in range(40)]
        path = self.file("\n".join(["origin," + ",".join(map(str, range(40))), *rows]))
        seen = self.seen(path, "--exclude", "2016Q1:3", *QUICK, browser_flags=["--blink-settings=preferredColorScheme=0"])
        self.assertEqual((seen["ratios"], seen["crosses"], seen["paper"]), (780, 1, "rgb(19, 23, 29)"))

    def test_a_nearly_empty_triangle_claims_no_range(self):
        seen = self.seen(self.file("origin,1,2\n2022,0,150\n2023,40\n"))
        self.assertEqual(seen["figures"], ["Unknown", "0.00"])
        self.assertEqual(seen["headings"][1:], SECTIONS)
        self.assertGreater(seen["warnings"], 0)

    def test_segments_open_with_a_summary_and_their_names_stay_text(self):
        name = "</title><img src=x>"
        text = f"line,origin,development,value\n{name},2020,1,5000\n{name},2020,2,9000\n{name},2021,1,5000\nb,2020,1,7\n"
        seen = self.seen(self.file(text), "--by", "line", *QUICK)
        self.assertEqual((seen["figures"][:2], seen["injected"]), (["4,000", "2"], 0))
        self.assertIn(f"line={name}", seen["headings"])
        seen = self.seen(self.file(text + "b,2020,1,8\n"), "--by", "line", *QUICK, status=1)
        self.assertEqual(seen["figures"][0], "Incomplete")

    def test_the_page_needs_an_html_name(self):
        self.assert_refused(["report", MOTOR / "paid.csv", "--output", "a.pdf"], ".html")
