#!/usr/bin/env bash
# Counts how often the uncertainty of a mean covers the mean of a much longer run. Five minutes.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
build_platesim
analyse coverage.py "$platesim" "$root/out/coverage"
