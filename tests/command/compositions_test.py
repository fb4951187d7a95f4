"""The examples that exchange a policy of a named method reach the optimum of their grids."""
import math
import subprocess
import unittest

from support import BUILD, skip_all

if not (BUILD / "example-eax_score").exists():
    skip_all("the examples are not built")


class Compositions(unittest.TestCase):
    def test_known_optima(self):
        # Each of the four routes has 13 edges, and an odd cycle on a grid needs a diagonal.
        for name, optimum in [("acs_ga_crossover", 35), ("eax_score", 256), ("min_max_acceptance", 12 + math.sqrt(2))]:
            printed = subprocess.check_output([BUILD / f"example-{name}"], text=True)
            self.assertAlmostEqual(float(printed.split()[1]), optimum, places=3, msg=name)

    def test_own_rule(self):
        longest, *routes = subprocess.check_output([BUILD / "example-own_rule"], text=True).splitlines()
        self.assertEqual(longest, "longest 20")  # Out to both chilled shops; without the rule it is 12.
        self.assertLessEqual({"1", "11"}, set(routes[0].split()))
        self.assertEqual([len(route.split()) for route in routes], [5, 5, 5])


unittest.main()
