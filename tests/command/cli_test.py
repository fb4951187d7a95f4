"""The command's flags, messages, exit statuses and signals."""
import contextlib
import csv
import json
import os
import pty
import select
import signal
import statistics
import subprocess
import time
import unittest

from support import COMMAND, Case, wait_for


class CommandLine(Case):
    def test_json_has_the_fixed_fields(self):
        done = self.json_of("solve", self.scatter(40), "--salesmen", 3, "--depot", "c7", "--iterations", 20, "--seed", 5)
        self.assert_true_routes(done)
        self.assertEqual([route[0] for route in done["routes"]], [7, 7, 7])
        self.assertEqual(done["labels"], [[f"c{city}" for city in route] for route in done["routes"]])
        self.assertEqual((done["algorithm"], done["seed"], done["stop_reason"]), ("auto", 5, "iterations"))
        self.assertGreater(done["seconds"], 0)

    def test_plain_summary_from_standard_input(self):
        done = self.run_command("solve", "-", "--start", "B", "--end", "A", input="name;lat;lon\nA;0;0\nB;0;2,0\nC\x1b[2J;0;1\n")
        for words in ["3 cities", "semicolons, decimal commas", "B > C [2J > A", "Path: 222.39 km", "Gap: none", "No limit was given"]:
            self.assertIn(words, done.stdout)
        self.assertEqual(done.stderr, "")

    def test_bad_usage_is_one_line_that_names_the_cause(self):
        file = self.scatter(20)
        for words, cause in [([], "give a command"), (["solve"], "FILE"), (["solve", "none.csv"], "none.csv: cannot read"), (["solve", "."], "cannot read"),
                             (["solve", self.write("bad.csv", "x,y\n1,2\n3,?\n")], "bad.csv:3: y '?'"), (["solve", file, "--time", "nan"], "--time"),
                             (["solve", file, "--seed", "-1"], "--seed"), (["solve", file, "--threads", "0"], "--threads"), (["solve", file, "--fast"], "--fast"),
                             (["solve", file, "--set", "x"], "KEY=VALUE"), (["solve", file, "--depot", "Oz"], "'Oz'"), (["solve", file, "--output", file], "input file"),
                             (["solve", file, "--time", 999, "--plot", "no/a.svg"], "no/a.svg"), (["solve", file, "--output", "a.geojson"], "latitudes"),
                             (["eval", file, self.write("t", "1 2 3")], "t: city 'c3' is never visited"), (["compare", file, "--set", "tenur=1,2"], "tenur"),
                             (["solve", file, "--plot", "a.png"], "writes .svg"), (["solve", file, "--output", "-"], "/dev/stdout"), (["algorithms", "magic"], "magic")]:
            with self.subTest(words):
                done = self.run_command(*words, status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual((done.stderr.count("\n"), done.stdout), (1, ""))

    def test_set_stops_at_the_file(self):
        file = self.scatter(20)
        costs = {self.json_of("solve", "--algorithm", "annealing", "--iterations", 2, *words)["cost"] for words in [
            ["--set", "cooling=tanh", "moves_per_step=5", file], [file, "--set", "cooling=tanh", "--set", "moves_per_step=5"]]}
        self.assertEqual(len(costs), 1)

    def test_a_long_answer_fits_the_screen(self):
        for salesmen in [1, 3, 30]:
            lines = self.run_command("solve", self.scatter(600), "--salesmen", salesmen, "--iterations", 0).stdout.splitlines()
            self.assertLessEqual(len(lines), 23)
            self.assertLessEqual(max(len(line) for line in lines if " > " in line), 80)
            self.assertIn("  (--output or --json gives every city)", lines)

    def test_a_road_tour_shows_the_places_it_passes(self):
        file = self.write("roads.csv", "from,to,km\nA,B,1\nB,C,1\nB,D,1\n")
        self.assertIn("> (B) >", self.run_command("solve", file).stdout)
        way = self.json_of("solve", file)["ways"][0]
        self.assertEqual((way[1::2], sorted(way[::2])), (["B"] * 3, ["A", "A", "C", "D"]))

    def test_a_limit_that_reading_uses_up_is_reported(self):
        process = self.start([COMMAND, "solve", "-", "--time", 0.01, "--json"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        process.stdin.write(b"x,y\n0,0\n" + b"\n" * (1 << 20))  # More than a pipe holds, so the command has begun.
        time.sleep(0.15)
        self.assertIn("time limit of 0.01 s was passed", json.loads(process.communicate(b"3,4\n")[0])["warnings"][0])
        process.stdin = None

    def test_no_feasible_route_is_status_one(self):
        star = self.write("star.csv", ",A,B,C,D\nA,0,1,1,1\nB,1,0,inf,inf\nC,1,inf,0,inf\nD,1,inf,inf,0\n")
        self.assertIn("no feasible route", self.run_command("solve", star, status=1).stderr)
        self.assertIn("forbidden", self.run_command("eval", star, self.write("t", "1 2 3 4"), status=1).stderr)
        self.assertEqual(self.json_of("solve", star, "--salesmen", 3)["cost"], 2)

    def test_help_bound_and_algorithms(self):
        self.assertIn("Examples:", self.run_command("--help").stdout)
        self.assertIn("--salesmen", self.run_command("solve", "--help").stdout)
        self.assertIn("tenure", self.run_command("algorithms", "tabu").stdout)
        self.assertLessEqual({"acs-ga", "eax", "gahc", "ruin-recreate"}, {entry["name"] for entry in self.json_of("algorithms")})
        bounds = self.json_of("bound", self.write("square.csv", "x,y\n0,0\n0,1\n1,1\n1,0\n"))
        self.assertEqual(bounds["spanning_tree"], 3)
        self.assertAlmostEqual(bounds["held_karp"], 4)

    def test_a_signal_or_a_crash_leaves_routes_to_resume_from(self):
        file = self.scatter(1500)
        for number, status in [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -signal.SIGKILL)]:
            saved = self.folder / f"{number}.tour"
            process = self.start([COMMAND, "solve", file, "--time", 600, "--output", saved, "--json"], stdout=subprocess.PIPE)
            wait_for(saved.exists)
            process.send_signal(number)
            printed = process.stdout.read()
            self.assertEqual((process.wait(60), b'"stop_reason":"cancelled"' in printed), (status, status == 130))
            resumed = self.json_of("solve", file, "--initial", saved, "--algorithm", "nearest-neighbour", "--iterations", 1)
            self.assertEqual(resumed["cost"], self.json_of("eval", file, saved)["cost"])

    def test_after_a_signal_the_answer_comes_before_the_pictures(self):
        os.mkfifo(self.folder / "map.svg")  # Writing it waits for a reader.
        process = self.start([COMMAND, "solve", self.scatter(1500), "--time", 600, "--output", "r.tour", "--plot", "map.svg", "--json"], stdout=subprocess.PIPE)
        self.addCleanup(process.kill)
        wait_for((self.folder / "r.tour").exists)
        process.send_signal(signal.SIGINT)
        self.assertTrue(select.select([process.stdout], [], [], 120)[0])
        self.assert_true_routes(json.loads(process.stdout.readline()))
        self.assertIn("<svg", self.read("map.svg"))

    def test_the_live_line_shows_only_on_a_terminal(self):
        for quiet in [[], ["--quiet"]]:
            screen, terminal = pty.openpty()
            self.start([COMMAND, "solve", self.scatter(60), "--iterations", "300", *quiet], stdout=subprocess.DEVNULL, stderr=terminal)
            os.close(terminal)
            shown = b""
            with contextlib.suppress(OSError):
                while block := os.read(screen, 4096):
                    shown += block
            os.close(screen)
            self.assertRegex(shown, rb"^$" if quiet else rb"^(\r[\d.]+ s  best [\d.]+(  gap [\d.e-]+%)?\x1b\[K)+\r\x1b\[K$")

    def test_compare_runs_the_grid_with_the_seeds_of_solve(self):
        file = self.scatter(40)
        settings = self.json_of("compare", file, "--algorithm", "annealing,lk", "--set", "cooling=cosh,tanh", "--set", "moves_per_step=5,9",
                                "--iterations", 20, "--seeds", 3, "--seed", 4, "--output", "runs.csv")["settings"]
        self.assertEqual([entry["name"] for entry in settings][-2:], ["annealing cooling=tanh moves_per_step=9", "lk"])
        single = self.json_of("solve", file, "--algorithm", "annealing", "--set", "cooling=tanh", "--set", "moves_per_step=9", "--iterations", 20, "--seed", 6)
        self.assertEqual(settings[3]["costs"][2], single["cost"])
        self.assertAlmostEqual(settings[3]["deviation"], statistics.stdev(settings[3]["costs"]))
        self.assertEqual([float(row["cost"]) for row in csv.DictReader(self.read("runs.csv").splitlines())], [cost for entry in settings for cost in entry["costs"]])


unittest.main()
