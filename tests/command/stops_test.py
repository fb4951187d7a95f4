"""Road times from the command line, and what JSON and maps hold besides their stops."""
import csv
import json
import random
import resource
import unittest
from itertools import permutations
from xml.etree import ElementTree

from support import Case

NAMES = ["Depot", "Mill", "Quay", "Oak Farm", "Inn"]
PLACES = [[8 + i / 50, 47 + i * i / 100] for i in range(5)]
SHORT = ["--iterations", 200, "--threads", 1]
SQUARE = [{"name": name, "x": x, "y": y} for name, x, y in [("A", 30, 0), ("B", 30, 40), ("C", 0, 40)]]


def reply(seconds, **more):
    waypoints = [{"name": "Main Street", "location": place, "distance": 0.5} for place in PLACES]
    return json.dumps({"code": "Ok", "durations": seconds, "sources": waypoints, "destinations": waypoints, **more})


def placemark(name, east, inside=""):
    return f"<Placemark><name>{name}</name>{inside}<Point><coordinates>{east},47</coordinates></Point></Placemark>"


class Travel(Case):
    def stops(self, order=range(5), closes=lambda stop: "23:00"):
        rows = "".join(f"{NAMES[i]},{PLACES[i][1]},{PLACES[i][0]},{i},{5 * (i > 0)},8:00,{closes(i)}\n" for i in order)
        return self.write("stops.csv", "name,lat,lon,demand,service,opens,closes\n" + rows)

    def test_osrm_times_give_the_optimum_under_rules(self):
        for seed in range(6):
            draw = random.Random(seed)
            minutes = [[0 if a == b else draw.randrange(5, 40) for b in range(5)] for a in range(5)]
            minutes[1][2] = None
            closing = [600] + [draw.randrange(45, 90) for _ in range(4)]

            def cost(route):
                clock = total = 0
                for a, b in zip((0, *route), (*route, 0)):
                    if minutes[a][b] is None or clock + minutes[a][b] > closing[b] or sum(route) > 7:
                        return 1e9
                    clock, total = clock + minutes[a][b] + 5, total + minutes[a][b]
                return total
            splits = [[cost(order[:cut]), cost(order[cut:])] for order in permutations(range(1, 5)) for cut in [1, 2]]
            self.stops(closes=lambda stop: f"{8 + closing[stop] // 60}:{closing[stop] % 60:02}")
            self.write("t.json", reply([[cell and 60 * cell for cell in row] for row in minutes]))
            for objective, combine in [("total", sum), ("longest", max)]:
                words = ["--travel", "t.json", "--salesmen", 2, "--capacity", 7, "--windows", "--objective", objective]
                best = min(map(combine, splits))
                if best >= 1e9:
                    self.run_command("solve", "stops.csv", *words, *SHORT, status=1)
                    continue
                answer = self.json_of("solve", "stops.csv", *words, *SHORT)
                self.assertEqual((answer["cost"], answer["warnings"]), (best, []))

    def test_every_output_has_the_places_and_reads_back(self):
        self.write("t.json", reply([[60 * (1 + (3 * a + b) % 7) for b in range(5)] for a in range(5)]))
        words = ["--travel", "t.json", "--salesmen", 2, "--windows"]
        for name in ["r.csv", "r.geojson", "r.gpx", "r.sol", "r.tour"]:
            answer = self.json_of("solve", self.stops(), *words, *SHORT, "--output", name, "--report", "r.html")
            self.assertEqual(self.json_of("eval", "stops.csv", name, *words)["cost"], answer["cost"])
        self.assertIn("travel in minutes (from seconds) from t.json, matched by order", answer["read_as"])
        first = next(csv.DictReader(self.read("r.csv").splitlines()))
        self.assertEqual((first["latitude"], first["departure_clock"]), ("47", "8:00"))
        self.assertEqual(ElementTree.fromstring(self.read("r.gpx")).find(".//{*}rtept").get("lon"), "8")
        self.assertNotIn("estimated", self.read("r.html"))
        for command in [["bound"], ["compare", "--seeds", 1, *SHORT]]:
            self.run_command(*command, "stops.csv", *words)
        said = self.run_command("solve", "stops.csv", *words, "--output", "t.json", status=2).stderr
        self.assertIn("input file", said)

    def test_units_and_columns_of_the_travel_file(self):
        ones = [[1500] * 5] * 5
        file = self.write("a.csv", "name\n" + "\n".join(NAMES))
        pairs = "a,b,toll,c\n" + "".join(f"{a},{b},1,1500\n" for a, b in permutations(NAMES, 2))
        for text, words, said in [(reply(None, distances=ones), [], "7.5 km"),
                                  (reply(ones, distances=ones), [], "125 min"),
                                  (reply(ones, distances=ones), ["--travel-table", "distances"], "7.5 km"),
                                  (json.dumps({"names": NAMES[::-1], "seconds": ones}), [], "125 min"),
                                  (json.dumps(ones), ["--travel-unit", "s"], "125 min"),
                                  (pairs, ["--travel-columns", "from,to,skip,weight_m"], "7.5 km")]:
            done = self.run_command("solve", file, "--travel", self.write("t", text), *words)
            self.assertIn(f"Tour: {said}\n", done.stdout)
        self.assertIn("--travel-columns from,to,weight", self.run_command("solve", file, "--travel", "t").stderr)
        self.write("t", reply(ones, distances=ones))
        said = self.run_command("solve", file, "--travel", "t", "--travel-unit", "km", status=2).stderr
        self.assertIn("--travel-table", said)

    def test_any_list_of_names_labels_a_json_matrix(self):
        file = self.write("a.csv", "id,name\n7,A\n8,B\n9,C\n")
        for names in [{"stops": ["A", "C", "B"]}, {"ids": [7, 9, 8]}, {"customers": [{"id": i} for i in "798"]}]:
            self.write("t", json.dumps({**names, "minutes": [[0, 1, 9], [9, 0, 1], [1, 9, 0]]}))
            answer = self.json_of("solve", file, "--travel", "t")
            self.assertEqual((answer["labels"], answer["warnings"]), ([["A", "C", "B"]], []))

    def test_a_reply_is_judged_alike_as_travel_and_as_the_main_file(self):
        one_way = [[60 * (b - a) if b >= a else None for b in range(5)] for a in range(5)]
        for text, status, said in [
                (reply(one_way), 1, "cannot be reached"),
                (reply([[60] * 5] * 5, fallback_speed_cells=[[0, 3]]), 0, "1 to 4"),
                (reply([[60] * 5] * 5, code="NoTable"), 2, "'NoTable'"), (reply([[60] * 5] * 4), 2, "square"),
                ('{"code": "TooBig", "message": "Too many"}', 2, "Too many"),
                (reply(None, trips=[{"distance": 1, "duration": 2}]), 2, "'trips' in place of a table")]:
            self.write("t.json", text)
            for words in [["t.json"], [self.stops(), "--travel", "t.json"]]:
                self.assertIn(said, self.run_command("solve", *words, *SHORT, status=status).stderr)
        self.write("t.json", reply([[60] * 5] * 5))
        self.assertIn("Tour: 300 s", self.run_command("solve", "t.json").stdout)
        said = self.run_command("solve", self.stops([0, 2, 1, 3, 4]), "--travel", "t.json", status=2).stderr
        self.assertIn("'Quay', which is nearest to place 3", said)


class Members(Case):
    def solve(self, document, *words):
        return self.json_of("solve", self.write("a.json", json.dumps(document)), *words, *SHORT)

    def test_a_depot_beside_the_stops_is_used(self):
        home = {"name": "H", "x": 0, "y": 0}
        for document in [{"depot": home, "stops": SQUARE}, {"Warehouse": {"x": 0, "y": 0}, "customers": SQUARE},
                         {"depots": [home], "stops": SQUARE}, {"depot": "H", "stops": SQUARE + [home]},
                         {"depot": home, "stops": SQUARE + [home]},
                         {"depot": [0, 0], "stops": [[30, 0], [30, 40], [0, 40]]}]:
            with self.subTest(document):
                answer = self.solve(document, "--salesmen", 2)
                self.assertEqual((answer["cost"], answer["warnings"]), (120, []))
        end = {**home, "name": "E", "y": 70}
        self.assertEqual(self.solve({"start": home, "end": end, "stops": SQUARE})["cost"], 130)
        numbered = [{**stop, "id": i + 1} for i, stop in enumerate(SQUARE)]
        self.assertEqual(self.solve({"depot": 2, "stops": numbered}, "--salesmen", 2)["labels"][0][0], "B")
        answer = self.solve({"distance_matrix": [[0, 1, 9], [1, 0, 2], [9, 2, 0]], "depot": 1}, "--salesmen", 2)
        self.assertEqual((answer["cost"], "counted from 0" in answer["warnings"][0]), (4, True))

    def test_any_other_member_is_warned_of_or_refused(self):
        answer = self.solve({"name": "Monday", "capacity": 9, "stops": SQUARE, "cars": [{"seats": 2}]})
        warned = [words in str(answer["warnings"]) for words in ["'capacity'", "'cars'", "'name'"]]
        self.assertEqual(warned, [True, True, False])
        square = [[1, 120, 340, 5], [2, 860, 90, 7], [3, 430, 770, 2], [4, 910, 650, 4]]
        for document, said in [({"vehicles": [{"id": 1}], "jobs": SQUARE}, "VROOM"),
                               ({"depot": [0, 0], "stops": SQUARE}, "'depot'"), ({"stops": square}, "diagonal")]:
            self.assertIn(said, self.run_command("solve", self.write("a.json", json.dumps(document)), status=2).stderr)

    def test_fields_are_columns(self):
        stops = [{**stop, "city": "Zug", "demand": [i], "time_window": ["8:00", "9:30"], "after": ["C"] * (i == 1)}
                 for i, stop in enumerate(SQUARE)]
        answer = self.solve(stops, "--capacity", 3, "--windows", "--speed", 120, "--precedence")
        self.assertEqual((answer["labels"], answer["schedule"][0][-1]["load"]), ([["A", "C", "B"]], 3))

    def test_a_list_of_one_record_is_that_record(self):
        stops = [{**stop, "windows": [{"twFrom": "8:00", "twTo": "9:30"}]} for stop in SQUARE]
        self.assertEqual(self.solve(stops, "--windows", "--speed", 120)["schedule"][0][0]["departure"], 480)

    def test_what_a_map_adds_or_drops_is_warned_of(self):
        plain = '<ExtendedData><Data name="Load"><value>2,5</value></Data></ExtendedData>'
        typed = '<ExtendedData><SchemaData><SimpleData name="Load">4</SimpleData></SchemaData></ExtendedData>'
        today = placemark("H", 8.125) + placemark("A", 8.2, plain) + placemark("B", 8.3, typed)
        old = "<visibility>0</visibility>" + placemark("Oslo", 10) + "<NetworkLink/>"
        file = self.write("a.kml", f"<kml><Document><Folder><name>Today</name>{today}</Folder>"
                                   f"<Folder><name>Old</name>{old}</Folder></Document></kml>")
        warnings = str(self.json_of("solve", file)["warnings"])
        for words in ["1 network link", "placemarks were read like the others: 'Oslo'", "folders 'Old', 'Today'"]:
            self.assertIn(words, warnings)
        answer = self.json_of("solve", file, "--table", "Today", "--capacity", 9, *SHORT)
        self.assertEqual((answer["schedule"][0][-1]["load"], answer["warnings"]), (6.5, []))
        file = self.write("a.kml", f"<kml>{f'<Folder><name>Layer</name>{today}</Folder>' * 2}</kml>")
        self.assertIn("folders 'Layer', 'Layer (2)'", str(self.json_of("solve", file)["warnings"]))
        routes = "".join(f'<rte><rtept lat="1" lon="{i}"/></rte>' for i in range(2))
        file = self.write("a.gpx", f"<gpx>{routes}</gpx>")
        self.assertIn("2 routes were read as one", self.json_of("solve", file)["warnings"][0])

    def test_huge_json_is_refused(self):
        file = self.write("a.json", "[" + "[]," * 10_000_000 + "[]]")
        self.assertIn("limit of 10 million", self.run_command("solve", file, status=2).stderr)

    def test_json_that_outgrows_the_memory_is_no_abort(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))
        if self.run_command("--version", status=None, preexec_fn=cap).returncode != 0:
            self.skipTest("a sanitizer needs more memory than the cap")
        file = self.write("a.json", "[" + "[1,2]," * 4_000_000 + "[3,4]]")
        self.assertIn("out of memory", self.run_command("solve", file, status=2, preexec_fn=cap).stderr)


unittest.main()
