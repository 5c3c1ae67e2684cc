from support import ToolTest, codes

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

    def test_bad_factors_and_flags_are_refused(self):
        self.assert_refused(["tariff", "-", "--factors", "zone"], '"zone"', stdin=CELLS)
        self.assert_refused(["tariff", "-", "--factors", "use,Use"], "twice", stdin=CELLS)
        self.assert_refused([*TARIFF, "--need", 1.1], "--current-column", stdin=CELLS)
        self.assert_refused([*TARIFF, "--current-column", "now", "--need", "5%"], "1.05", stdin=CELLS)
