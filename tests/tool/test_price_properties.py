"""Draws models and layers across many orders of magnitude, and prices each again without the library."""

import math
import os
import random

from support import ToolTest, codes

DRAWS = int(os.environ.get("RISERVA_DRAWS", 12))
DOUBTS = {"coarse_grid", "remote_layer"}


def poisson_terms(mean):
    low, high = max(0, int(mean - 9 * math.sqrt(mean) - 9)), int(mean + 9 * math.sqrt(mean) + 25)
    return [(n, math.exp(n * math.log(mean) - mean - math.lgamma(n + 1))) for n in range(low, high)]


def erlang_excess(count, amount):
    """E[(X - amount)+] for `count` unit exponentials: the stages still to come after `amount`."""
    if amount <= 0:
        return sum(p * n for n, p in count) - amount
    done, stages = poisson_terms(amount), dict(count)
    beyond = excess = total = 0.0
    excesses = {}
    for n in range(count[-1][0], count[0][0] - 1, -1):
        excess += beyond
        excesses[n] = excess
        beyond += stages[n]
    for n, p in done:
        total += p * (excess + count[0][0] - n if n < count[0][0] else excesses.get(n, 0))
    return total


def stop_loss_on_small_and_large(rng):
    """Many exponential claims beside rare large ones of one size. The price is a double series."""
    count, size, rare = 10 ** rng.uniform(-1, 4), 10 ** rng.uniform(0, 5), 10 ** rng.uniform(-4, -0.5)
    large = size * 10 ** rng.uniform(1, 6)
    spread = size * math.sqrt(2 * count)
    priority = rng.choice([0, large]) + count * size + rng.uniform(0, 2.5) * spread
    cover = spread * 10 ** rng.uniform(-1, 1.5)
    stages = poisson_terms(count)
    price = sum(p * size * (erlang_excess(stages, (priority - n * large) / size) - erlang_excess(stages, (priority + cover - n * large) / size))
                if n * large < priority + cover else p * cover for n, p in poisson_terms(rare))
    weight = rare / (count + rare)
    return price, lambda unit: [
        "--frequency", f"poisson:{count + rare}", "--severity", f"{1 - weight}*exponential:{size / unit}+{weight}*empirical:{large / unit}",
        "--aggregate-deductible", priority / unit, "--aggregate-limit", cover / unit]


def layer_with_annual_terms(rng):
    """A Pareto and an exponential, through a layer that isn't round. The price is from Panjer's recursion."""
    minimum, shape, weight = 10 ** rng.uniform(1, 7), rng.uniform(0.6, 3), 10 ** rng.uniform(-3, 0)
    size, priority = minimum * 10 ** rng.uniform(-1, 0.5), minimum * 10 ** rng.uniform(0, 1.5)
    limit = priority * 10 ** rng.uniform(-1, 1)
    reached = weight * (minimum / priority) ** shape + (1 - weight) * math.exp(-priority / size)
    count = 10 ** rng.uniform(-2.5, 0.7) / reached
    parts, reinstatements = 240, rng.choice([0, 1, 2])
    kept, step = rng.choice([0, 100, parts, 2 * parts]), limit / parts

    def above(x):
        return weight * minimum**shape * x ** (1 - shape) / (shape - 1) + (1 - weight) * size * math.exp(-x / size)

    beyond = [(above(priority + k * step) - above(priority + (k + 1) * step)) / step for k in range(parts)] + [0]
    weighted = [0] + [count * k * (beyond[k - 1] - beyond[k]) for k in range(1, parts + 1)]
    total = [math.exp(-count * beyond[0])]
    for k in range(1, kept + (reinstatements + 1) * parts):
        total.append(sum(weighted[j] * total[k - j] for j in range(1, min(k, parts) + 1)) / k)

    def paid(limits):
        return step * sum(-math.fsum([-1, *total[: k + 1]]) for k in range(kept, kept + limits * parts))

    return paid(reinstatements + 1) / (1 + paid(reinstatements) / limit), lambda unit: [
        "--frequency", f"poisson:{count}", "--severity", f"{1 - weight}*exponential:{size / unit}+{weight}*pareto:{shape},{minimum / unit}",
        "--deductible", priority / unit, "--limit", limit / unit, "--aggregate-deductible", kept * step / unit,
        "--reinstatements", reinstatements, "--reinstatement-rate", 1]


def layer_on_lognormals(rng):
    """Two lognormals far apart, with no annual terms. The price has a closed form."""
    parts = [(rng.uniform(2, 10), rng.uniform(0.3, 2)), (rng.uniform(10, 18), rng.uniform(0.3, 2))]
    count, weight = 10 ** rng.uniform(-2, 5), 10 ** rng.uniform(-6, -1)
    priority = math.exp(rng.uniform(parts[0][0] - 1, parts[1][0] + 1))
    limit = priority * 10 ** rng.uniform(-1, 4)

    def above(x, location, scale):
        tail = lambda z: math.erfc(z / math.sqrt(2)) / 2
        z = (math.log(x) - location) / scale
        return math.exp(location + scale**2 / 2) * tail(z - scale) - x * tail(z)

    shares = list(zip([1 - weight, weight], parts))
    return count * sum(w * (above(priority, *p) - above(priority + limit, *p)) for w, p in shares), lambda unit: [
        "--frequency", f"poisson:{count}", "--severity", "+".join(f"{w}*lognormal:{p[0] - math.log(unit)},{p[1]}" for w, p in shares),
        "--deductible", priority / unit, "--limit", limit / unit]


class PricePropertyTest(ToolTest):
    def check(self, draw):
        warned = 0
        for seed in range(DRAWS):
            exact, flags = draw(random.Random(seed))
            with self.subTest(command=" ".join(map(str, flags(1)))):
                results = [self.result("aggregate", *flags(unit)) for unit in (1, 1e6)]
                if any(DOUBTS & set(codes(result)) for result in results):
                    warned += 1
                    continue
                self.assertAlmostEqual(results[0]["premium"] / exact, 1, delta=0.005)
                self.assertAlmostEqual(results[1]["premium"] * 1e6 / results[0]["premium"], 1, delta=1e-6)
        self.assertLessEqual(warned, DRAWS / 4)

    def test_a_stop_loss_on_small_claims_beside_rare_large_ones(self):
        self.check(stop_loss_on_small_and_large)

    def test_a_layer_with_annual_terms(self):
        self.check(layer_with_annual_terms)

    def test_a_layer_on_a_mixture_of_lognormals(self):
        self.check(layer_on_lognormals)
