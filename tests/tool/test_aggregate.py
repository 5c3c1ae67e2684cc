import math

from support import ToolTest, codes

LAYER = "aggregate --frequency poisson:0.5 --severity pareto:1.2,100 --deductible 100 --limit 100".split()
PLAIN = "aggregate --frequency poisson:3 --severity".split()


class AggregateTest(ToolTest):
    def test_the_layer_has_its_reference_premiums_on_a_grid_of_the_tools_choosing(self):
        for flags, premium in [((0,), 27.85), ((1,), 31.94), ((2, "--reinstatement-rate", "100%"), 24.51)]:
            result = self.result(*LAYER, "--reinstatements", *flags)
            self.assertAlmostEqual(result["premium"], premium, delta=0.005)
            self.assertAlmostEqual(result["premium"] + result["reinstatement_premium"], result["total"]["mean"])
            self.assertEqual(codes(result), [])

    def test_each_method_finds_the_geometric_sums_percentile(self):
        model = "aggregate --frequency negative-binomial:1,0.25 --severity exponential:10 --percentiles 90".split()
        for flags, distance in [(("fft",), 0.05), (("panjer", "--points", 4096), 0.5), (("simulation",), 2)]:
            total = self.result(*model, "--method", *flags)["total"]
            self.assertAlmostEqual(total["percentiles"][0]["value"], 40 * math.log(7.5), delta=distance)

    def test_a_mixture_with_a_loading(self):
        result = self.result(*PLAIN, "0.9*gamma:2,5e+0+0.1*empirical:100,300", "--loading", 0.1, "--step", 1)
        self.assertAlmostEqual(result["loaded_premium"], 1.1 * 3 * (9 + 20))

    def test_an_infinite_variance_is_left_out_and_lost_mass_is_reported(self):
        result = self.result(*PLAIN, "pareto:1.5,10", "--step", 1, "--points", 4096)
        self.assertAlmostEqual(result["total"]["mean"], 90)
        self.assertNotIn("std_dev", result["total"])
        self.assertEqual(codes(result), ["infinite_moment", "mass_lost"])

    def test_bad_flags_are_refused(self):
        self.assert_refused([*PLAIN, "gamma:2"], "gamma:SHAPE,SCALE")
        self.assert_refused([*PLAIN, "gamma:2,-1"], "--severity", "must be above 0")
        self.assert_refused([*PLAIN, "gamma:2,1", "--deductible=-5"], "--deductible", "at least 0")
        self.assert_refused([*PLAIN, "gamma:2,1", "--reinstatements", 1], "--limit")
        self.assert_refused([*PLAIN, "gamma:2,1", "--points", 10**10], "4194304")
        self.assert_refused([*PLAIN, "gamma:2,1", "--step", 0.01, "--points", 100, "--percentiles", 99], "beyond the grid")
        self.assert_refused([*PLAIN, "pareto:0.9,1", "--deductible", 5, "--points", 1024], "mean is infinite")
