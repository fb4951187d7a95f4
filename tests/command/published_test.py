"""TSPLIB's published optima and tours, and the recorded multi-route solutions."""
import csv
import unittest

from support import DATA, ROOT, Case, skip_all

TSPLIB = DATA / "tsplib"
if not TSPLIB.is_dir():
    skip_all(f"no data in {DATA}; set META_DATA_DIR")
OPTIMA = {row["file"]: int(row["optimum"]) for row in csv.DictReader((TSPLIB / "optima.tsv").read_text().splitlines(), delimiter="\t")}


class Published(Case):
    def test_optimal_tours_cost_the_optimum(self):
        tours = sorted(TSPLIB.glob("*.opt.tour"))
        self.assertTrue(tours)
        for tour in tours:
            name = tour.name.replace(".opt.tour", ".tsp")
            self.assertEqual(self.json_of("eval", TSPLIB / name, tour)["cost"], OPTIMA[name], name)

    def test_edge_assembly_reaches_the_optimum(self):
        for name in ["att48.tsp", "si175.tsp", "brg180.tsp", "linhp318.tsp", "ry48p.atsp", "ftv170.atsp"]:
            self.assertEqual(self.json_of("solve", TSPLIB / name, "--algorithm", "eax", "--iterations", 999, "--target", OPTIMA[name])["cost"], OPTIMA[name], name)

    def test_bounds_lie_just_below_the_optimum(self):
        for name in ["berlin52.tsp", "ulysses22.tsp", "bays29.tsp", "ry48p.atsp"]:
            self.assertTrue(0.98 * OPTIMA[name] < self.json_of("bound", TSPLIB / name)["bound"] <= OPTIMA[name], name)

    def test_records_are_what_their_table_says(self):
        records = list(csv.DictReader((ROOT / "benchmarks/records/records.tsv").read_text().splitlines(), delimiter="\t"))
        self.assertEqual(len(records), len(list(ROOT.glob("benchmarks/records/*.tour"))))
        for record in records:
            tour = ROOT / "benchmarks/records" / f"{record['instance']}-{record['salesmen']}.tour"
            cost = self.json_of("eval", TSPLIB / f"{record['instance']}.tsp", tour, "--distances", record["distances"], "--salesmen", record["salesmen"], "--depot", 1)["cost"]
            self.assertAlmostEqual(cost, float(record["longest"]), delta=0.005)
            self.assertLess(cost, float(record["published"]))


unittest.main()
