"""When a reserve is expected to be paid or reported."""

from itertools import accumulate
from operator import mul

from support import ToolTest, codes

ALL = '[methods.ladder]\nmethod = "chain-ladder"\n{}[[select]]\nweights = {{ ladder = 1 }}\n'


def exact_book(paid, incurred, last=2025):
    """Origins from 2019 on, which all have these values by age."""
    return "origin,development,paid,incurred\n" + "".join(
        f"{year},{age + 1},{paid[age]},{incurred[age]}\n" for year in range(2019, last + 1) for age in range(min(len(paid), last + 1 - year)))


class DatesOfFlows(ToolTest):
    def test_expected_incurred_keeps_the_signs_of_its_steps(self):
        incurred = list(accumulate([1000, 1.12, 0.97, 0.98, 0.99, 0.995], mul))
        book = self.file(exact_book([incurred[-1] * share for share in (0.3, 0.6, 0.8, 0.9, 0.95, 1)], incurred))
        reviews = [self.file(f'format = 1\nvaluation = "{year}"\n[data]\npaid = "{book}"\npaid-column = "paid"\nincurred-column = "incurred"\n'
                             + ALL.format(""), "review.toml") for year in (2025, 2024)]
        rows = self.result("review", reviews[0], "--prior", reviews[1])["actual_against_expected"]
        self.assertAlmostEqual(rows[-1]["expected_incurred"], 120)
        for row in rows:
            self.assertAlmostEqual(row["incurred_difference"], 0)

    def test_recoveries_keep_their_sign_in_a_reserve_from_incurred(self):
        book = self.file(exact_book([100, 150, 110], [110, 110, 110], last=2021))
        result = self.result("chain-ladder", book, "--value", "incurred", "--paid-column", "paid", "--interest", 0.1, "--timing", "end")
        self.assertAlmostEqual(result["origins"][-1]["present_value"], 50 / 1.1 - 40 / 1.21)

    def test_a_spread_tail_on_incurred_keeps_its_dates(self):
        book = self.file(exact_book([40, 100], [100, 100], last=2020))
        result = self.result("chain-ladder", book, "--value", "incurred", "--paid-column", "paid", "--interest", 0.1, "--timing", "end",
                             "--tail", 1.3, "--tail-periods", 2)
        self.assertAlmostEqual(result["origins"][0]["present_value"], 20 / 1.1 + 10 / 1.1**2)
        self.assertAlmostEqual(result["origins"][1]["present_value"], 60 / 1.1 + 20 / 1.1**2 + 10 / 1.1**3)

    def test_a_payment_pattern_that_ends_early_is_flagged(self):
        book = [self.file(exact_book([10, 40, 70, 100], [100] * 4)), "--value", "paid", "--interest", 0.03, "--pattern"]
        self.assertIn("short_pattern", codes(self.result("chain-ladder", *book, "0.5,0.5")))
        self.assertNotIn("short_pattern", codes(self.result("chain-ladder", *book, "0.1,0.3,0.3,0.3")))

    def test_calendar_years_rates_beside_fiscal_origins_are_flagged(self):
        book = [self.file("origin,1,2\n2022,100,150\n2023,100,\n"), "--year-end", 6, "--later-inflation", 0.03, "--inflation"]
        for heading, label, is_flagged in [("calendar_year", "", True), ("year", "CY", True), ("year", "", False)]:
            rates = self.file(f"{heading},inflation\n{label}2022,0.1\n{label}2023,0.07\n")
            self.assertEqual("year_names" in codes(self.result("inflation-adjusted", *book, rates)), is_flagged)

    def test_a_borrowed_pattern_may_already_hold_inflation(self):
        result = self.result("chain-ladder", self.file("origin,1,2\n2022,100,150\n2023,100,\n"), "--inflation", 0.05,
                             "--factors-from", self.file("age,factor\n1,1.6\n"))
        self.assertIn("pattern_with_inflation", codes(result))
