#!/usr/bin/env python3
"""Prints the tables of docs/papers.md: each published mean beside ours, as published and tuned.

usage: papers.py META_TSP DATA_DIR [annealing|minas|hybrid|salesmen ...]
"""
import json
import subprocess
import sys

program, data, *wanted = sys.argv[1:]
PAPER = "--preset paper"


def mean(file, words, seeds):
    command = [program, "compare", f"{data}/{file}", *words.split(), "--seeds", str(seeds), "--json"]
    [setting] = json.loads(subprocess.check_output(command))["settings"]
    return setting["mean"]


def row(*cells):
    print("| " + " | ".join(f"{cell:.2f}".removesuffix(".00") if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True)


def header(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def annealing():
    header("cooling", "moves", "swaps", "eil51, paper", "ours", "kroA100, paper", "ours")
    base = "--distances exact --algorithm annealing"
    for cooling, moves, swaps, small, large in [
            ("geometric", 1, 1, 497.02, 34171.53), ("cosh", 1, 1, 489.18, 32639.76), ("tanh", 1, 1, 514.99, 36025.30), ("cosh", 5, 1, 466.44, 28170.96),
            ("cosh", 10, 1, 457.09, 27032.23), ("cosh", 10, 3, 467.98, 29218.85), ("cosh", 10, 5, 480.18, 29761.97)]:
        words = f"{base} {PAPER} --set cooling={cooling} --set moves_per_step={moves} --set max_swaps={swaps} --set start_temperature="
        row(cooling, moves, swaps, small, mean("tsplib/eil51.tsp", words + "100", 30), large, mean("tsplib/kroA100.tsp", words + "8000", 30))
    row("tuned, 0.05 s", "", "", "", mean("tsplib/eil51.tsp", f"{base} --time 0.05", 30), "", mean("tsplib/kroA100.tsp", f"{base} --time 0.05", 30))


def minas():
    header("method", "paper", "ours, preset", "ours, tuned, 1 s")
    file = "places/minas_gerais.csv"
    nearest = mean(file, f"--algorithm nearest-neighbour {PAPER}", 1)
    for title, published, name, extra in [("`tabu`", 0.849, "tabu", ""), ("`ant-system`, 250 iterations", 1.009, "ant-system", "--iterations 250"),
                                          ("`pso` from nearest neighbour, 100,000 iterations", 1.009, "pso", "--iterations 100000 --set start=nearest-neighbour"),
                                          ("`pso` from random tours, 100,000 iterations", 3.11, "pso", "--iterations 100000")]:
        ours = [mean(file, f"--algorithm {name} {words}", 2) / nearest for words in (f"{PAPER} {extra}", "--time 1")]
        row(title, str(published), *(f"{ratio:.3f}" for ratio in ours))


def hybrid():
    header("instance", "optimum", *(f"{name}, {whose}" for name in ("hybrid", "ACS", "GA") for whose in ("paper", "preset", "tuned")))
    for name, optimum, *published in [("eil51", 426, 426.4, 426.8, 435), ("brazil58", 25395, 25398, 25517, 25578), ("eil76", 538, 540, 547.3, 564.7),
                                      ("kroA100", 21282, 21291, 21471, 21679), ("bier127", 118282, 118958, 120418.8, 124816.7), ("pr226", 80369, 80505.9, 82997, 83680.5)]:
        cells = []
        for algorithm, figure in zip(("acs-ga", "acs", "genetic"), published):
            cells += [figure, *(mean(f"tsplib/{name}.tsp", f"--algorithm {algorithm} {words}", 10) for words in (PAPER, f"--time 0.2 --target {optimum}"))]
        row(name, optimum, *(f"{cell:.1f}".removesuffix(".0") for cell in cells))


def salesmen():
    header("instance", "salesmen", *(f"{name}, {whose}" for name in ("GAHC", "ants") for whose in ("paper", "preset", "tuned")), "`auto`")
    for name, count, *published in [("eil51", 3, 159.71, 160.76), ("berlin52", 3, 3084.93, 3183.43), ("eil76", 3, 196.97, 196.45), ("rat99", 5, 458.58, 463.19)]:
        file, base, cells = f"tsplib/{name}.tsp", f"--distances exact --salesmen {count}", []
        for algorithm, figure in zip(("gahc", "aco-ga"), published):
            cells += [figure, *(mean(file, f"{base} --algorithm {algorithm} {words}", 2) for words in (PAPER, "--time 1"))]
        row(name, count, *cells, mean(file, f"{base} --time 1", 2))


for table in (annealing, minas, hybrid, salesmen):
    if not wanted or table.__name__ in wanted:
        table()
