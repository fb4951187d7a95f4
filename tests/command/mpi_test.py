"""meta-tsp-mpi and meta/mpi.hpp on real ranks of this machine, over shared memory."""
import json
import os
import signal
import subprocess
import unittest
from pathlib import Path

from support import BUILD, Case, wait_for

PROGRAM = BUILD / "meta-tsp-mpi"
os.environ.update(OMPI_MCA_pml="ob1", OMPI_MCA_btl="self,vader", OMPI_MCA_btl_vader_single_copy_mechanism="none",
                  OMPI_MCA_oob_tcp_if_include="lo", OMPI_MCA_plm="isolated", OMPI_MCA_rmaps_base_oversubscribe="1")
if os.geteuid() == 0:
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")


class Ranks(Case):
    def launch(self, *words, status=0):
        done = subprocess.run([os.environ["MPIEXEC"], *map(str, words)], cwd=self.folder, capture_output=True, text=True, timeout=120)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def test_library(self):
        for ranks in [1, 2, 4]:
            self.assertEqual(self.launch("-n", ranks, BUILD / "meta-mpi-tests").stdout.count("SUCCESS"), ranks)

    def test_valid_answers_are_printed_once(self):
        for ranks in [1, 2, 4]:
            for salesmen in [1, 3]:
                done = self.launch("-n", ranks, PROGRAM, "solve", self.scatter(400), "--salesmen", salesmen, "--time", 1, "--json")
                self.assert_true_routes(json.loads(done.stdout))

    def test_islands_keep_the_rules(self):
        words = [self.scatter(60), "--salesmen", "auto", "--objective", "total", "--max-stops", 7]
        answer = json.loads(self.launch("-n", 3, PROGRAM, "solve", *words, "--time", 0.5, "--output", "r.sol", "--json").stdout)
        self.assertLessEqual(max(map(len, answer["routes"])), 8)
        checked = self.json_of("eval", *words, "r.sol")
        self.assertEqual([answer[key] for key in ["cost", "longest"]], [checked[key] for key in ["total", "longest"]])

    def test_only_the_first_rank_touches_files_and_a_target_stops_all(self):
        elsewhere = self.folder / "elsewhere"
        elsewhere.mkdir()
        words = [PROGRAM, "solve", self.scatter(400), "--time", 600, "--target", 16500, "--output", "r.tour", "--json"]
        answer = json.loads(self.launch("-n", 1, *words, ":", "-n", 2, "-wdir", elsewhere, *words).stdout)
        self.assertEqual((answer["stop_reason"], list(elsewhere.iterdir())), ("target", []))
        self.assertEqual(self.json_of("eval", "points.csv", "r.tour")["cost"], answer["cost"])

    def test_an_error_anywhere_ends_all_with_one_message(self):
        words = [PROGRAM, "solve", self.scatter(400), "--time", 600]
        for launched, cause in [(["-n", 3, PROGRAM, "solve", "none.csv"], "none.csv"), (["-n", 3, *words, "--plot", "no/a.svg"], "no/a.svg"),
                                (["-n", 2, *words, ":", "-n", 1, *words, "--algorithm", "magic"], "rank 2: there is no algorithm 'magic'")]:
            messages = self.launch(*launched, status=2).stderr
            self.assertEqual((messages.count("meta-tsp:"), messages.count(cause)), (1, 1), messages)

    def test_the_best_so_far_is_on_disk_when_a_rank_dies(self):
        file = self.scatter(1500)
        launcher = self.start([os.environ["MPIEXEC"], "-n", 2, PROGRAM, "solve", file, "--time", 600, "--output", "r.tour"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for((self.folder / "r.tour").exists)
        os.kill(int(Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()[-1]), signal.SIGKILL)
        self.assertNotEqual(launcher.wait(60), 0)
        self.assertLess(self.json_of("eval", file, "r.tour")["cost"], 32000)

    def test_an_interrupt_leaves_the_answer(self):
        file = self.scatter(1500)
        for whom in ["launcher", "rank"]:
            launcher = self.start([os.environ["MPIEXEC"], "-n", 2, PROGRAM, "solve", file, "--time", 600, "--output", whom, "--json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            wait_for((self.folder / whom).exists)
            ranks = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
            os.kill(launcher.pid if whom == "launcher" else int(ranks[-1]), signal.SIGTERM)
            if whom == "launcher":
                # Open MPI's launcher now and then crashes or hangs after a signal, so only its ranks are awaited.
                wait_for(lambda: not any(os.path.exists(f"/proc/{rank}/exe") for rank in ranks))
                launcher.kill()
            printed = launcher.communicate(timeout=60)[0]
            cost = self.json_of("eval", file, whom)["cost"]
            if whom == "rank":  # The launcher kills its ranks after a second, which on a busy machine may be too soon.
                self.assertEqual((launcher.returncode, json.loads(printed.splitlines()[0])["cost"]), (130, cost))

    def test_compare_spreads_its_seeds(self):
        words = ["compare", self.scatter(50), "--algorithm", "tabu,acs", "--iterations", 5, "--seeds", 5]
        spread = json.loads(self.launch("-n", 3, PROGRAM, *words, "--json").stdout)["settings"]
        self.assertEqual([entry["costs"] for entry in spread], [entry["costs"] for entry in self.json_of(*words)["settings"]])


unittest.main()
