"""The examples that exchange a policy of a named method use it, and reach the optimum of their grids."""
import math
import re
import subprocess
import unittest

from support import BUILD, skip_all

if not (BUILD / "example-eax_score").exists():
    skip_all("the examples are not built")


class Compositions(unittest.TestCase):
    def figures(self, name, optimum):
        printed = subprocess.check_output([BUILD / f"example-{name}"], text=True)
        cost, *others = map(float, re.findall(r"[\d.]+", printed))
        self.assertAlmostEqual(cost, optimum, places=3)
        return others

    def test_the_hybrid_calls_its_crossover(self):
        self.assertGreater(self.figures("acs_ga_crossover", 35)[0], 1000)

    def test_a_greedy_score_converges_sooner(self):
        greedy, stock = self.figures("eax_score", 256)
        self.assertLess(greedy, stock)

    def test_annealing_and_the_race_both_ask_the_acceptance_rule(self):
        # Each of the four routes has 13 edges, and an odd cycle on a grid needs a diagonal.
        self.assertGreater(self.figures("min_max_acceptance", 12 + math.sqrt(2))[0], 40)  # Annealing alone has 39.

    def test_own_rule(self):
        longest, *routes = subprocess.check_output([BUILD / "example-own_rule"], text=True).splitlines()
        self.assertEqual(longest, "longest 20")  # Out to both chilled shops; without the rule it is 12.
        self.assertLessEqual({"1", "11"}, set(routes[0].split()))
        self.assertEqual([len(route.split()) for route in routes], [5, 5, 5])


unittest.main()
