"""Each example model reaches the optimum of a tiny file, by brute force, and refuses a bad file by its line."""
import itertools
import random
import subprocess
import unittest

from support import BUILD, Case

ROSTER = """SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,600,E
SECTION_STAFF
A,E=7|L=2,2600,1900,3,2,2,1
SECTION_DAYS_OFF
A,0
SECTION_SHIFT_ON_REQUESTS
A,2,L,3
SECTION_SHIFT_OFF_REQUESTS
A,6,E,2
SECTION_COVER
""" + "".join(f"{day},{'EL'[day % 2]},1,{10 + day},1\n" for day in range(7))

TIMETABLE = """Name: Tiny
Courses: 2
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 1
Constraints: 2

COURSES:
a t0 2 2 30
b t1 1 1 12

ROOMS:
big 25
little 10

CURRICULA:
q 2 a b

UNAVAILABILITY_CONSTRAINTS:
a 1 1
b 0 1

END.
"""


def words(*rows):
    return "\n".join(" ".join(map(str, row)) for row in rows) + "\n"


class Models(Case):
    def run_example(self, kind, text):
        command = [BUILD / f"example-{kind}", self.folder / self.write("input", text), "0.1", "1"]
        return subprocess.run(command, capture_output=True, text=True)

    def check(self, kind, text, cost, solutions):
        """`cost` is None for a solution that breaks a rule."""
        best = min(value for value in map(cost, solutions) if value is not None)
        done = self.run_example(kind, text)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(cost(list(map(int, done.stdout.splitlines()[-1].split()))), best)
        self.assertIn(f"feasible, cost {best}\n", done.stdout)
        for bad in [text[:len(text) // 2] + "\n?\n", text + "? ?\n"]:
            done = self.run_example(kind, bad)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertRegex(done.stderr, r"input, line \d+: ")

    def test_assignment(self):
        draw = random.Random(1).randrange
        price, hours = ([[draw(1, 20) for _ in range(7)] for _ in range(3)] for _ in range(2))

        def cost(agent):
            fits = all(sum(hours[a][job] for job in range(7) if agent[job] == a) <= 22 for a in range(3))
            return sum(price[a][job] for job, a in enumerate(agent)) if fits else None

        self.check("assignment", words([3, 7], *price, *hours, [22] * 3), cost, itertools.product(range(3), repeat=7))
        done = self.run_example("assignment", words([3, 7], *price, *hours, [1] * 3))
        self.assertEqual(done.returncode, 1)
        self.assertIn("infeasible by", done.stdout)

    def test_set_cover(self):
        generator = random.Random(2)
        price = [generator.randrange(1, 9) for _ in range(10)]
        rows = [generator.sample(range(10), 3) for _ in range(12)]

        def cost(taken):
            return sum(price[column] for column in taken) if all({*row} & {*taken} for row in rows) else None

        text = words([12, 10], price, *([3, *(column + 1 for column in row)] for row in rows))
        subsets = (subset for size in range(11) for subset in itertools.combinations(range(10), size))
        self.check("set-cover", text, cost, subsets)

    def test_bin_packing(self):
        weight = [5, 4, 4, 3, 2, 2]

        def cost(bin_of):
            fits = all(sum(w for w, own in zip(weight, bin_of) if own == b) <= 10 for b in bin_of)
            return len({*bin_of}) if fits else None

        self.check("bin-packing", words([6], [10], weight), cost, itertools.product(range(3), repeat=6))

    def test_car_sequencing(self):
        has, cars = [[1, 0], [1, 1], [0, 1], [0, 0]], [0, 0, 1, 1, 1, 2, 3]

        def cost(line):
            self.assertEqual(sorted(line), cars)
            return sum(max(0, sum(has[kind][option] for kind in line[first:first + among]) - 1)
                       for option, among in enumerate([2, 3]) for first in range(8 - among))

        text = words([7, 2, 4], [1, 1], [2, 3], *([kind, cars.count(kind), *has[kind]] for kind in range(4)))
        self.check("car-sequencing", text, cost, itertools.permutations(cars))

    def test_rostering(self):
        def cost(row):
            text = "".join("-EL"[shift] for shift in row)
            runs = text.replace("L", "E")
            minutes = 480 * text.count("E") + 600 * text.count("L")
            broken = (row[0] or "LE" in text or text.count("L") > 2 or not 1900 <= minutes <= 2600
                      or "EEEE" in runs or "-E-" in runs or "E-E" in runs)
            cover = sum(10 + day for day in range(7) if row[day] != 1 + day % 2)
            return None if broken else cover + 3 * (row[2] != 2) + 2 * (row[6] == 1)

        self.check("rostering", ROSTER, cost, itertools.product(range(3), repeat=7))

    def test_timetabling(self):
        def cost(places):
            periods, rooms = [place // 2 for place in places], [place % 2 for place in places]
            if len({*periods}) < 3 or 4 in periods[:2] or periods[2] == 1:
                return None
            seats = sum(max(0, students - [25, 10][room]) for students, room in zip([30, 30, 12], rooms))
            alone = sum(not any(abs(t - u) == 1 and t // 3 == u // 3 for u in periods) for t in periods)
            return seats + 5 * (periods[0] // 3 == periods[1] // 3) + 2 * alone + (rooms[0] != rooms[1])

        self.check("timetabling", TIMETABLE, cost, itertools.product(range(12), repeat=3))


unittest.main()
