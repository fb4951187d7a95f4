#!/bin/bash
# Builds a project outside the checkout against an installed tree and through FetchContent of the last
# commit, and solves the sample with each. $1 is a scratch folder.
set -euo pipefail
root=$PWD
cd "$1"
cp -r "$root/tests/consumer" consumer
cp "$root/examples/cities.csv" .

consume() {
  cmake -S consumer -B "$1" -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++-16 -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
    -DCMAKE_DISABLE_FIND_PACKAGE_{CLI11,nlohmann_json,doctest,benchmark,MPI}=ON --no-warn-unused-cli "$2"
  cmake --build "$1"
  "$1/consumer"
  if [ "$(grep -c '"file"' "$1/compile_commands.json")" != 1 ] || grep -q -e ' -W' "$1/compile_commands.json"; then
    echo "the consumer inherited warning flags or programs" >&2
    return 1
  fi
}

cmake -S "$root" -B library --log-level=WARNING -DMETAHEURISTICS_COMMAND=OFF -DMETAHEURISTICS_EXAMPLES=OFF
cmake --install library --prefix "$PWD/installed" > /dev/null
mv installed moved  # The tree must work wherever it lies.
echo '#include <meta/ant_colony.hpp>' |
  g++ -std=c++20 $(PKG_CONFIG_PATH=moved/share/pkgconfig pkg-config --cflags metaheuristics) -fsyntax-only -x c++ -

consume found "-DCMAKE_PREFIX_PATH=$PWD/moved" &
found=$!
consume fetched "-DMETA_REPOSITORY=file://$root"
wait "$found"
cmake --build found --target consumer-compiled
found/consumer-compiled
