"""Finds what would stop a build with MSVC, or after <windows.h>: names that are macros there, and extensions out of their place."""
import re
import sys
from pathlib import Path

MACROS = r"\b(near|far|small|hyper|interface|pascal|cdecl|IN|OUT)\b"
EXTENSIONS = r"\b(__builtin\w*|__int128|__attribute__|__restrict__|asm|M_PI|ssize_t)\b|\bgnu::|#pragma GCC|<(unistd|sched|sys/\w+)\.h>"
PLACES = {"portability.hpp", "simd.hpp", "cores.hpp", "system_files.hpp", "console.cpp"}
NOT_CODE = r'''R"\((?s:.*?)\)"|"(\\.|[^"\\\n])*"|(?<!\w)'(\\.|[^'\\\n])+'|//.*|/\*(?s:.*?)\*/'''

faults = 0
for path in sorted(path for folder in ["include", "examples"] for path in Path(folder).rglob("*.[ch]pp")):
    code = re.sub(NOT_CODE, lambda found: "\n" * found[0].count("\n"), path.read_text(encoding="utf-8"))
    for number, line in enumerate(code.splitlines(), 1):
        if found := re.search(MACROS, line):
            print(f"{path}:{number}: <windows.h> defines '{found[0]}'; choose another name")
            faults += 1
        if (found := re.search(EXTENSIONS, line)) and path.name not in PLACES:
            print(f"{path}:{number}: '{found[0]}' is not standard; see meta/core/detail/portability.hpp")
            faults += 1
sys.exit(1 if faults else 0)
