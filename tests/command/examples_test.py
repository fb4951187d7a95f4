"""Each example runs and finds what it should."""
import subprocess
import unittest

from support import BUILD


def figures(name):
    printed = subprocess.run([BUILD / f"example-{name}"], capture_output=True, text=True, check=True).stdout
    return {line.split()[0]: float(line.split()[1]) for line in printed.splitlines()}


class Examples(unittest.TestCase):
    def test_known_optima(self):
        self.assertEqual(figures("chained_lk"), {"lk": 900})
        self.assertEqual(figures("custom_policies"), {"annealing": 0, "genetic": 0})
        self.assertLess(figures("continuous")["swarm"], 1e-6)

    def test_near_their_own_bounds(self):
        for name, bound, margin in [("knapsack", "optimum", 1.05), ("workloads", "bound", 1.005), ("qap", "tabu", 1.05)]:
            found = figures(name)
            self.assertGreater(len(found), 1)
            for cost in found.values():
                self.assertTrue(found[bound] <= cost <= margin * found[bound], found)


unittest.main()
