"""Compiles the C++ blocks of the README and the manual, and checks that their links lead somewhere.

The README's first block is built with -Iinclude alone, and run. The other blocks of a page continue each
other: they are compiled as one file, with each main() renamed.
"""
import itertools
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

scratch = Path(sys.argv[1])
COMPILER = ["g++", "-std=c++20", "-Wall", "-Wextra", "-Werror", "-Iinclude"]
LIBRARIES = subprocess.check_output(["pkg-config", "--cflags", "eigen3", "ompi-c"], text=True).replace("-I", "-isystem ").split()


def blocks(page):
    return re.findall(r"^```cpp\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def check(page):
    for target in re.findall(r"\]\(([^):#]+)[#)]", re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S)):
        assert (page.parent / target).exists(), f"{page}: the link to {target} is broken"
    numbers = itertools.count()
    code = re.sub(r"int main\((.*)\) \{", lambda found: f"void main_{next(numbers)}({found[1]}) {{", "\n".join(blocks(page)))
    if code:
        subprocess.run([*COMPILER, *LIBRARIES, "-DOMPI_SKIP_MPICXX", "-fsyntax-only", "-x", "c++", "-"], input=code, text=True, check=True)


first = blocks(Path("README.md"))[0]
assert len(first.splitlines()) <= 30, "the README's first program is over 30 lines"
subprocess.run([*COMPILER, "-x", "c++", "-", "-o", scratch / "first"], input=first, text=True, check=True)
subprocess.run([scratch / "first"], check=True)
with ThreadPoolExecutor(os.cpu_count()) as pool:
    list(pool.map(check, [Path("README.md"), *sorted(Path("docs").glob("*.md"))]))
