"""Two builds of meta-tsp must give the same routes for a seed and an iteration budget, on whole-number costs."""
import json
import random
import subprocess
import sys

draw = random.Random(1).randrange
points = "".join(f"{i + 1} {draw(60)} {draw(60)}\n" for i in range(320))
PLANE = f"EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{points}"
MATRIX = "".join(",".join(str(0 if i == j else draw(1, 50)) for j in range(40)) + "\n" for i in range(40))


def printed(program, *words, text=""):
    return json.loads(subprocess.run([program, *words, "--json"], input=text, capture_output=True, text=True, check=True).stdout)


first, second = sys.argv[1:]
failed = passed = 0
for algorithm in printed(first, "algorithms"):
    for name, text in [("plane", PLANE), ("matrix", MATRIX)]:
        words = ["solve", "-", "--algorithm", algorithm["name"], "--iterations", "4", "--seed", "7", "--threads", "2",
                 "--salesmen", "3" if algorithm["several_salesmen"] else "1"]
        if printed(first, *words, text=text)["routes"] == printed(second, *words, text=text)["routes"]:
            passed += 1
        else:
            failed += 1
            print(f"the builds differ on the {name}: {' '.join(words)}")
print(f"{passed} passed, {failed} failed")
sys.exit(1 if failed or not passed else 0)
