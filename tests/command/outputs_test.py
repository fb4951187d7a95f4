"""The files that the command writes, read back by Python's own parsers."""
import csv
import json
import os
import resource
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from support import AWKWARD_NAMES, COMMAND, Case


class Outputs(Case):
    def test_labels_stay_text_and_every_format_reads_back(self):
        file = self.awkward_places()
        for name in ["r.csv", "r.geojson", "r.tour"]:
            answer = self.json_of("solve", file, "--salesmen", 2, "--iterations", 9, "--output", name, "--plot", "r.svg")
            self.assertEqual(self.json_of("eval", file, name)["cost"], answer["cost"])
            self.assertEqual(len(self.json_of("solve", file, "--initial", name, "--iterations", 1)["routes"]), 2)
        self.assertEqual({label for route in answer["labels"] for label in route}, set(AWKWARD_NAMES))
        rows = list(csv.DictReader(self.read("r.csv").splitlines()))
        self.assertEqual({row["name"] for row in rows}, {"'" + name if name[0] in "=@" else name for name in AWKWARD_NAMES})
        self.assertAlmostEqual(max(float(row["running"]) for row in rows), answer["cost"])
        self.assertAlmostEqual(sum(float(row["leg"]) for row in rows), answer["total"])
        features = json.loads(self.read("r.geojson"))["features"]
        places = {f["properties"]["name"]: f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "Point"}
        self.assertEqual((set(places), places[AWKWARD_NAMES[1]]), (set(AWKWARD_NAMES), [178, 7]))
        self.assertIn("MultiLineString", {f["geometry"]["type"] for f in features})
        picture = list(ElementTree.fromstring(self.read("r.svg")).iter())
        self.assertLessEqual(set(AWKWARD_NAMES), {element.text for element in picture})
        self.assertEqual(len({element.get("stroke") for element in picture if element.get("class") == "route"}), 2)
        self.assertEqual(sum(element.get("class") == "depot" for element in picture), 1)

    def test_a_matrix_and_a_single_city_can_be_drawn(self):
        for text in ["0,3,4\n3,0,5\n4,5,0\n", "x,y\n1,1\n"]:
            self.run_command("solve", self.write("a.csv", text), "--format", "matrix" if text[0] == "0" else "coordinates", "--plot", "a.svg", "--report", "a.html")
            self.assertIn("svg", ElementTree.fromstring(self.read("a.svg")).tag)
            self.assertNotRegex(self.read("a.html"), r"\b(nan|inf)\b")

    def test_a_failed_write_keeps_the_old_file_and_still_prints_the_answer(self):
        file = self.scatter(300)
        self.write("r.csv", "old")
        done = self.run_command("solve", file, "--iterations", 1, "--output", "r.csv", "--json", status=2,
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertIn("r.csv: cannot write", done.stderr)
        self.assert_true_routes(json.loads(done.stdout))
        self.assertEqual((self.read("r.csv"), len(list(self.folder.iterdir()))), ("old", 2))
        self.assertIn("No space left", self.run_command("solve", file, "--iterations", 1, "--output", "/dev/full", status=2).stderr)

    def test_standard_output_is_added_to_under_any_name(self):
        for name in ["/dev/stdout", "/dev/fd/1", "log"]:
            self.write("log", "earlier\n")
            with open(self.folder / "log", "a") as log:
                subprocess.run([COMMAND, "solve", self.scatter(5), "--output", name], cwd=self.folder, stdout=log, check=True)
            self.assertRegex(self.read("log"), r"(?s)^earlier\nNAME.*EOF\n.*Tour: ")

    def test_a_file_that_cannot_be_replaced_is_overwritten(self):
        file = self.scatter(5)
        self.write("r.tour", "old" * 999)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        if os.access(self.folder, os.W_OK):
            self.skipTest("this user may write to any folder")
        self.assertEqual(self.json_of("solve", file, "--output", "r.tour")["cost"], self.json_of("eval", file, "r.tour")["cost"])
        self.assertTrue(self.read("r.tour").endswith("EOF\n"))

    def test_a_mounted_file_is_overwritten(self):
        self.write("host.tour", "old" * 999)
        mounted = ["unshare", "-rm", "sh", "-c", 'mount --bind host.tour r.tour && exec "$@"', "sh"]
        self.write("r.tour", "")
        if not shutil.which("unshare") or subprocess.run([*mounted, "true"], cwd=self.folder, capture_output=True).returncode:
            self.skipTest("files cannot be mounted here")
        subprocess.run([*mounted, COMMAND, "solve", self.scatter(5), "--output", "r.tour"], cwd=self.folder, capture_output=True, check=True)
        self.assertRegex(self.read("host.tour"), r"(?s)^NAME.*EOF\n$")


unittest.main()
