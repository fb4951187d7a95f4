"""Compiles each header alone. usage: headers.py SCRATCH_DIR COMPILER [FLAG...]

A header that includes one of BASES starts from that base's precompiled form. This hides nothing, since the
header sees all of the base anyway, and it saves parsing Eigen a hundred times.
"""
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

scratch, *compiler = sys.argv[1:]
BASES = ["meta/mtsp/route_cycles.hpp", "meta/mtsp/detail/single_tours.hpp", "meta/tsp/solve.hpp", "meta/mtsp/detail/fleet.hpp",
         "meta/tsp/methods/eax.hpp", "meta/tsp/problem.hpp", "meta/tsp/detail/graph.hpp", "meta/routing/instance.hpp", "meta/core/concepts.hpp"]  # Largest first.


@cache
def direct(header):
    return set(re.findall(r'^#include "(meta/.*)"', Path("include", header).read_text(encoding="utf-8"), re.M))


def included(header):
    """A header that declares `solve` or a bound and the one that defines it include each other."""
    found, new = set(), direct(header)
    while new:
        found |= new
        new = set().union(*map(direct, new)) - found
    return found


def precompiled(base):
    return f"{scratch}/{BASES.index(base)}.pch"


def precompile(base):
    subprocess.run([*compiler, "-fpch-instantiate-templates", "-x", "c++-header", f"include/{base}", "-o", precompiled(base)], check=True)


def check(header):
    start = next((["-include-pch", precompiled(base)] for base in BASES if base in included(header)), [])
    subprocess.run([*compiler, *start, "-fsyntax-only", "-x", "c++", "-"], input=f'#include "{header}"', text=True, check=True)


headers = {str(path.relative_to("include")) for path in Path("include").rglob("*.hpp")}
with ThreadPoolExecutor(os.cpu_count()) as pool:
    list(pool.map(precompile, BASES))
    list(pool.map(check, sorted(headers - set(BASES))))
print(f"{len(headers)} headers compile alone")
