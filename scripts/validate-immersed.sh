#!/usr/bin/env bash
# Measures the immersed grid against the attached one, and how often the error bars of `converge`
# cover that error. It takes about ten minutes of processor time.
# The runs are kept in OUT, by default out/immersed: remove them after a change to the numerics.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
out=${OUT:-$root/out/immersed}
build_platesim
analyse immersed.py "$platesim" "$out"
for resolution in draft standard; do
    analyse error_bars.py "$platesim" "$out" $resolution
done
