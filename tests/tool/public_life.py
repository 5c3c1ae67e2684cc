"""Figures on published life tables and EIOPA's curve, which aren't part of the repository."""

from support import PUBLIC, ToolTest

HEADER = "id,product,age,term,premium_term,sum_assured,duration,premium\n"
BASIS = ["--table", "examples/data/life/makeham_lx.csv", "--best-estimate", "--rate-curve", PUBLIC / "life/eiopa_eur_2023-12-31.csv"]
KINDS = ["premiums", "expenses", "death_benefits", "surrenders", "maturities", "best_estimate"]


class PublishedLife(ToolTest):
    def test_an_annuity_in_payment(self):
        result = self.result("life", self.file(HEADER + "A,annuity_in_advance,65,,1,1000,10,\n"), *BASIS)
        self.assertAlmostEqual(result["total"]["best_estimate"], 12388.0164, places=4)

    def test_an_endowment_with_lapses_expenses_and_shocks(self):
        result = self.result("life", self.file(HEADER + "A,endowment,40,20,,100000,10,4200\n"), *BASIS, "--lapse", 0.04,
                             "--expense", 50, "--expense-inflation", 0.02, "--premium-expense", 0.03, "--surrender-base", "sum-assured",
                             "--surrender-shares", ",".join(f"{0.045 * year:.3f}" for year in range(1, 20)),
                             "--shock", "lapses=-100%", "--shock", "mortality=15%")
        self.assertEqual([[round(row[kind], 4) for kind in KINDS] for row in [result["total"], *result["shocks"]]],
                         [[31753.5910, 1362.1627, 1388.9748, 17922.8890, 53591.5320, 42511.9675],
                          [37587.8666, 1615.6588, 1701.8373, 0, 77384.6949, 43114.3244],
                          [31723.5453, 1360.8558, 1595.4366, 17901.0480, 53431.6051, 42565.4001]])

    def test_scale_g2(self):
        for year, expected in [(2012, 0.741), (2013, 0.73359), (2014, 0.7262541)]:
            result = self.result("life", self.file(HEADER + "A,term,30,1,1,1000,0,\n"), "--table", PUBLIC / "life/t2585.xml", "--interest", 0,
                                 "--improvement", PUBLIC / "life/t2583.xml", "--table-year", 2012, "--valuation", f"{year}-01-01")
            self.assertAlmostEqual(result["policies"][0]["premium"], expected)
