#!/usr/bin/env bash
# Run the tests on kernels built with bounds checks and AddressSanitizer. Needs Linux and GCC, and
# an environment with the `test` extra, Cython and setuptools. Arguments go to pytest.
set -euo pipefail
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cd "$(dirname "$0")/.."
git ls-files -z | xargs -0 cp --parents -t "$copy"
cd "$copy"
STAGGER_CHECKED=1 python setup.py -q build_ext --inplace

# The interpreter never frees some of its memory, so leaks are not reported.
export ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc PYTHONPATH="$copy"
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)" \
    python -m pytest -q "$@"
