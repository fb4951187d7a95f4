name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*' && bash .ci/run

  macos:
    runs-on: macos-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: brew install ninja eigen boost nanoflann cli11 nlohmann-json pugixml libzip doctest range-v3
      - run: cmake --preset test
      - run: cmake --build --preset test
      - run: ctest --preset test --parallel 3

  msvc:
    runs-on: windows-latest
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: vcpkg install --triplet x64-windows eigen3 boost-graph nanoflann cli11 nlohmann-json pugixml libzip libiconv doctest range-v3
      - run: cmake -S . -B build -DMETAHEURISTICS_TESTS=ON "-DCMAKE_TOOLCHAIN_FILE=$VCPKG_INSTALLATION_ROOT/scripts/buildsystems/vcpkg.cmake"
      - run: cmake --build build --config Release --parallel
      - run: ctest --test-dir build --build-config Release --parallel 4 --output-on-failure
