"""What the tests of the built programs share."""
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["META_BUILD_DIR"])
DATA = Path(os.environ.get("META_DATA_DIR", ROOT.parent / "shared" / "data"))
COMMAND = Path(os.environ.get("META_COMMAND", BUILD / "meta-tsp"))
EMULATOR = os.environ.get("META_EMULATOR", "").split()
AWKWARD_NAMES = ["<script>document.title='hacked'</script>", "=HYPERLINK(\"x\")", "São, \"João\" & 北京", "]]></title>", "@sum", "\\"]


def skip_all(reason):
    print(f"skipped: {reason}")
    sys.exit(77)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the awaited condition never came")
        time.sleep(0.02)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def scatter(self, count):
        draw = random.Random(count).random
        self.points = [(1000 * draw(), 1000 * draw()) for _ in range(count)]
        return self.write("points.csv", "name,x,y\n" + "".join(f"c{i},{x!r},{y!r}\n" for i, (x, y) in enumerate(self.points)))

    def awkward_places(self):
        rows = "".join('"{}",{},{}\n'.format(name.replace('"', '""'), 7 * i % 11, (177 + i + 180) % 360 - 180) for i, name in enumerate(AWKWARD_NAMES))
        return self.write("<b>places.csv", "name,lat,lon\n" + rows)

    def run_command(self, *words, status=0, **options):
        done = subprocess.run([*EMULATOR, COMMAND, *map(str, words)], cwd=self.folder, capture_output=True, encoding="utf-8", timeout=300, **options)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json_of(self, *words, **options):
        return json.loads(self.run_command(*words, "--json", **options).stdout)

    def start(self, words, **options):
        process = subprocess.Popen(list(map(str, words)), cwd=self.folder, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def assert_true_routes(self, answer):
        """For closed routes through the last `scatter`."""
        routes = answer["routes"]
        self.assertEqual(sorted(routes[0] + [city for route in routes[1:] for city in route[1:]]), list(range(len(self.points))))
        lengths = [sum(math.dist(self.points[a], self.points[b]) for a, b in zip(route, route[1:] + route[:1])) for route in routes]
        self.assertAlmostEqual(answer["cost"], max(lengths), places=6)
        self.assertAlmostEqual(answer["total"], sum(lengths), places=6)
