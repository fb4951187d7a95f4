"""A program that cannot compile gets one error, which says what to do."""
import os
import subprocess
import unittest
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"
OWN = """struct Own { std::vector<int> random_solution(meta::Random&) const; int cost(const std::vector<int>&) const; };"""


class Diagnostics(unittest.TestCase):
    def check(self, header, body, advice):
        code = f"#include <meta/{header}.hpp>\n{OWN}\nint main() {{ {body}; }}"
        done = subprocess.run([os.environ.get("CXX", "c++"), "-std=c++20", f"-I{INCLUDE}", "-fsyntax-only", "-x", "c++", "-"],
                              input=code, capture_output=True, text=True)
        errors = [line for line in done.stderr.splitlines() if "error:" in line]
        self.assertEqual(len(errors), 1, done.stderr)
        self.assertIn(advice, errors[0])

    def test_a_solution_without_moves(self):
        self.check("tabu", "return meta::TabuSearch(Own{}).run().cost", "pass the moves")
        self.check("minimise", "return meta::minimise(Own{}).cost", "pass the moves")

    def test_integer_moves_without_bounds(self):
        self.check("minimise", "return meta::SimulatedAnnealing(Own{}, meta::StepMoves{}).run().cost", "IntegerSpace")

    def test_a_function_of_something_else(self):
        self.check("tabu", "meta::TabuSearch(meta::PermutationProblem(3, [](int) { return 1; })).run()", "const reference")


unittest.main()
