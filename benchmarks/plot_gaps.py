#!/usr/bin/env python3
"""Draws docs/gaps.svg from benchmarks/gaps.tsv (instance, solver, seconds, percent above the optimum)."""
import csv
import math
from pathlib import Path

HERE = Path(__file__).parent
COLOURS = {"meta": "#0072b2", "LKH": "#d55e00", "linkern": "#009e73", "GA-EAX": "#cc79a7"}
FLOOR = 0.001  # The optimum is drawn here, since the scale is logarithmic.
rows = list(csv.DictReader((HERE / "gaps.tsv").read_text().splitlines(), delimiter="\t"))
instances = list(dict.fromkeys(row["instance"] for row in rows))
parts = []


def text(x, y, content, anchor="middle", colour="#222"):
    parts.append(f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{content}</text>')


def draw_panel(left, instance):
    def x(seconds):
        return left + 240 * (math.log10(seconds) + 1) / 3

    def y(gap):
        return 270 - 60 * math.log10(max(gap, FLOOR) / FLOOR)

    text(left + 120, 18, instance)
    for gap in (FLOOR, 0.01, 0.1, 1, 10):
        parts.append(f'<path d="M{left} {y(gap):.0f}h240" stroke="#ddd"/>')
        text(left - 5, y(gap) + 4, f"{'≤' if gap == FLOOR else ''}{gap}%", "end")
    for seconds in (0.1, 1, 10, 100):
        parts.append(f'<path d="M{x(seconds):.0f} 30v240" stroke="#ddd"/>')
        text(x(seconds), 288, f"{seconds} s")
    for solver, colour in COLOURS.items():
        points = [(x(float(row["seconds"])), y(float(row["gap"]))) for row in rows if (row["instance"], row["solver"]) == (instance, solver)]
        parts.append(f'<polyline points="{" ".join(f"{a:.1f},{b:.1f}" for a, b in points)}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.extend(f'<circle cx="{a:.1f}" cy="{b:.1f}" r="3" fill="{colour}"/>' for a, b in points)


for panel, name in enumerate(instances):
    draw_panel(65 + 315 * panel, name)
for index, (name, shade) in enumerate(COLOURS.items()):
    text(65 + 90 * index, 315, f"● {name}", "start", shade)
(HERE.parent / "docs" / "gaps.svg").write_text(
    f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {315 * len(instances) + 15} 330" font-family="sans-serif" font-size="12">\n'
    '<title>Gap to the optimum against time</title>\n<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>\n", encoding="utf-8")
