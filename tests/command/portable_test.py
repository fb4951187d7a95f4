"""What the command must do on every system, also under an emulator."""
import json
import unittest
import zipfile

from support import Case


class Portable(Case):
    def test_names_outside_ascii(self):
        (self.folder / "Łódź").mkdir()
        file = self.write("Łódź/北京 1.csv", "name,x,y\nSão,0,0\nКиїв,3,4\n🚚,0,4\nD,3,0\n")
        self.write("Łódź/маршрут.tour", "old")
        answer = self.json_of("solve", file, "--start", "Київ", "--output", "Łódź/маршрут.tour", "--report", "é.html")
        self.assertEqual((answer["cost"], answer["labels"][0][0]), (14, "Київ"))
        self.assertEqual(self.json_of("eval", file, "Łódź/маршрут.tour")["cost"], 14)
        self.assertIn("北京 1", self.read("é.html"))
        self.assertEqual(len(list((self.folder / "Łódź").iterdir())), 2)
        self.assertIn("ü.csv: cannot read", self.run_command("solve", "ü.csv", status=2).stderr)
        self.assertIn("input file", self.run_command("solve", file, "--output", "./" + file, status=2).stderr)

    def test_standard_input_is_read_as_bytes(self):
        text = "name,x,y\r\nA,0,0\r\n\u011a,3,4\r\nC,0,4\r\n".encode("utf-16")  # Holds the byte that ends text on Windows.
        (self.folder / "input").write_bytes(text)
        with open(self.folder / "input", "rb") as piped:
            self.assertEqual(self.json_of("solve", "-", stdin=piped)["cost"], 12)

    def test_every_algorithm_gives_true_routes(self):
        file = self.scatter(30)
        for algorithm in self.json_of("algorithms"):
            with self.subTest(algorithm["name"]):
                salesmen = 3 if algorithm["several_salesmen"] else 1
                self.assert_true_routes(self.json_of("solve", file, "--algorithm", algorithm["name"], "--salesmen", salesmen, "--iterations", 2, "--threads", 2))

    def test_a_format_is_read_or_its_missing_library_is_named(self):
        marks = "".join(f"<Placemark><Point><coordinates>{lon},0</coordinates></Point></Placemark>" for lon in range(3))
        with zipfile.ZipFile(self.folder / "a.kmz", "w") as archive:
            archive.write(self.folder / self.write("a.kml", f'<?xml version="1.0"?><kml>{marks}</kml>'), "a.kml")
        for words, library in [(["a.kml"], "pugixml"), (["a.kmz"], "(libzip|pugixml)"), ([self.scatter(3), "--encoding", "CP1251"], "iconv")]:
            done = self.run_command("solve", *words, "--json", status=None)
            if done.returncode == 0:
                self.assertEqual(len(json.loads(done.stdout)["routes"][0]), 3)
            else:
                self.assertEqual(done.returncode, 2)
                self.assertRegex(done.stderr, f"built without {library}")


unittest.main()
