"""The objective and the rules from the command line, judged by an independent walk along the routes."""
import csv
import json
import math
import unittest
import zipfile
from itertools import permutations

from support import ROOT, Case

DELIVERIES = ROOT / "examples" / "deliveries.csv"
RULES = ["--salesmen", "auto", "--objective", "total", "--capacity", 40, "--windows", "--speed", 30]
SHORT = ["--iterations", 300, "--threads", 1]
STREET = "name,x,y,demand,earliest,latest,after\nH,0,0,0,0,99,\nA,10,0,4,0,15,C\nB,20,0,5,0,25,\nC,30,0,6,0,35,\n"


def minutes(text):
    hours, past = text.split(":")
    return 60 * int(hours) + int(past)


class Fleets(Case):
    def test_the_manuals_plan_keeps_its_rules_and_reads_back(self):
        rows = list(csv.DictReader(DELIVERIES.read_text(encoding="utf-8").splitlines()))
        places = [(float(row["x"]), float(row["y"])) for row in rows]
        answer = self.json_of("solve", DELIVERIES, *RULES, *SHORT, "--output", "plan.csv", "--report", "plan.html")
        self.assertEqual(sorted(city for route in answer["routes"] for city in route[1:]), list(range(1, len(rows))))
        total = 0
        for route, visits in zip(answer["routes"], answer["schedule"]):
            clock, load = minutes(rows[0]["earliest"]), 0
            for here, there, visit in zip(route, route[1:] + [0], visits[1:]):
                leg = math.dist(places[here], places[there])
                total, load, clock = total + leg, load + int(rows[there]["demand"]), clock + int(rows[here]["service"]) + 2 * leg
                waiting = max(0, minutes(rows[there]["earliest"]) - clock)
                self.assertEqual((visit["city"], visit["load"]), (there, load))
                self.assertAlmostEqual(visit["arrival"], clock)
                self.assertAlmostEqual(visit["waiting"], waiting)
                self.assertTrue(load <= 40 and clock <= minutes(rows[there]["latest"]))
                clock += waiting
        self.assertAlmostEqual(answer["cost"], total)
        self.assertLess(answer["lower_bound"], total)
        self.assertIn("Waiting", self.read("plan.html"))
        self.write("plan.json", json.dumps(answer))
        for name in ["plan.sol", "plan.tour"]:
            again = self.json_of("solve", DELIVERIES, *RULES, "--initial", "plan.csv", "--iterations", 0, "--output", name)
            self.assertLessEqual(again["cost"], answer["cost"])
            self.assertEqual([self.json_of("eval", DELIVERIES, name, *RULES)[key] for key in ["cost", "warnings"]], [again["cost"], []])
        self.assertTrue(self.read("plan.sol").startswith("Route #1: "))
        self.assertEqual(self.json_of("eval", DELIVERIES, "plan.json", *RULES)["schedule"], answer["schedule"])
        summary = self.run_command("solve", DELIVERIES, *RULES, *SHORT).stdout
        self.assertTrue(all(word in summary for word in ["Total of", "Arrival", *(row["name"] for row in rows)]))

    def test_rule_columns_wait_for_their_flags(self):
        done = self.run_command("solve", self.write("a.csv", STREET), "--output", "r.sol")
        self.assertIn("'demand' (needs --capacity)", done.stdout)
        self.assertIn("Tour: 60", done.stdout)
        self.assertIn("TOUR_SECTION", self.read("r.sol"))

    def test_eval_says_which_stop_breaks_which_rule(self):
        words = ["eval", self.write("a.csv", STREET), self.write("r.txt", "H\nB\nA\nC\n"), "--capacity", 10, "--windows", "--precedence"]
        breaches = self.json_of(*words, status=1)["breaches"]
        self.assertEqual([(one["rule"], one["label"], one["amount"]) for one in breaches],
                         [("precedence", "A", 1), ("capacity", "C", 5), ("windows", "A", 15), ("windows", "C", 15)])
        said = self.run_command(*words, status=1).stderr
        self.assertTrue(all(one["message"] in said for one in breaches))

    def test_no_feasible_plan_is_exit_1_and_no_file(self):
        file = self.write("a.csv", STREET)
        for command in ["solve", "compare", "bound"]:
            self.assertIn("'C'", self.run_command(command, file, "--salesmen", 3, "--capacity", 5, status=1).stderr)
        # No two routes of 8 hold 4, 5 and 6, but only a search finds that out.
        tight = [file, "--salesmen", 2, "--capacity", 8, *SHORT]
        self.assertIn("passes the capacity of 8", self.run_command("solve", *tight, "--output", "r.csv", status=1).stderr)
        self.assertFalse((self.folder / "r.csv").exists())
        self.assertIn("passes the capacity of 8", self.run_command("compare", *tight, "--seeds", 2, status=1).stderr)

    def test_usage_faults_are_exit_2(self):
        file = self.write("a.csv", "name,x,y\nH,0,0\nA,1,0\nB,2,1\n")
        for words, cause in [(["--capacity", 5], "demand"), (["--windows"], "latest"), (["--precedence"], "after"), (["--speed", 5], "windows"),
                             (["--salesmen", "many"], "auto"), (["--max-stops", 0], "--max-stops"), (["--max-stops", 2, "--algorithm", "tabu"], "stops")]:
            self.assertIn(cause, self.run_command("solve", file, *words, status=2).stderr)

    def test_an_end_for_each_and_compare_find_the_optimum(self):
        file = self.scatter(8)

        def length(*cities):
            return sum(math.dist(self.points[a], self.points[b]) for a, b in zip(cities, cities[1:]))
        best = min(length(0, *order[:cut], 2) + length(1, *order[cut:], 3) for order in permutations(range(4, 8)) for cut in range(1, 4))
        words = ["--depot", "c0", "--depot", "c1", "--end", "c2", "--end", "c3", "--objective", "total"]
        self.assertAlmostEqual(self.json_of("solve", file, *words, *SHORT, "--output", "r.sol")["cost"], best)
        self.assertAlmostEqual(self.json_of("eval", file, "r.sol", *words)["cost"], best)
        self.assertAlmostEqual(self.json_of("compare", file, *words, *SHORT, "--seeds", 2)["settings"][0]["best"], best)

    def test_with_no_stop_there_is_still_one_route(self):
        file = self.write("a.csv", "name,x,y\nH,0,0\nE,3,4\n")
        for limit in [[], ["--max-length", 6]]:
            self.assertEqual(self.json_of("solve", file, "--salesmen", "auto", "--end", "E", *limit)["routes"], [[0, 1]])

    def test_a_depots_demand_is_warned_of(self):
        file = self.write("a.csv", "name,x,y,demand\nFirst,0,0,3\nA,1,0,1\n")
        self.assertIn("'First' is a depot", self.json_of("solve", file, "--capacity", 2, *SHORT)["warnings"][0])

    def test_a_workbooks_times_are_read_by_their_style(self):
        def book(style, day):
            header = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ["x", "y", "earliest"])
            rows = [header, f'<c><v>0</v></c><c><v>0</v></c><c s="{style}"><v>{day}</v></c>', '<c><v>3</v></c><c s="4"><v>4</v></c>']
            with zipfile.ZipFile(self.folder / "a.xlsx", "w") as archive:
                archive.writestr("xl/workbook.xml", '<workbook><sheet name="A" r:id="a"/></workbook>')
                archive.writestr("xl/_rels/workbook.xml.rels", '<r><Relationship Id="a" Type="x/worksheet" Target="a.xml"/>'
                                                               '<Relationship Id="s" Type="x/styles" Target="s.xml"/></r>')
                archive.writestr("xl/a.xml", "<w><sheetData>" + "".join(f"<row>{row}</row>" for row in rows) + "</sheetData></w>")
                archive.writestr("xl/s.xml", '<s><numFmts><numFmt numFmtId="164" formatCode="[$-en-US][h]:mm;@"/>'
                                             '<numFmt numFmtId="165" formatCode="[Red]0.0&quot; hd&quot;"/></numFmts><cellXfs>'
                                             + "".join(f'<xf numFmtId="{code}"/>' for code in [0, 20, 164, 22, 165]) + "</cellXfs></s>")
            return ["eval", "a.xlsx", self.write("r.txt", "1 2\n"), "--windows", "--speed", 60]
        for style, day, arrival in [(0, 510, 515), (1, 0.35416666666666669, 515), (2, 1.25, 1805), (3, 45717.5, 725)]:
            self.assertEqual(self.json_of(*book(style, day))["schedule"][0][1]["arrival"], arrival)

    def test_the_report_plots_the_current_cost_and_the_diversity(self):
        self.run_command("solve", self.scatter(60), "--algorithm", "genetic", "--time", 1, "--report", "r.html")
        self.assertEqual(self.read("r.html").count('class="trace"'), 2)


unittest.main()
