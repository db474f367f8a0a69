#!/usr/bin/env bash
# Fits the constants of `inviscid.physics = fitted` to the viscous forces of half of the study.
#
#   scripts/fit-sheet.sh [SWEEP]
#
# SWEEP is the study's motions as scripts/study.sh leaves them, by default out/study/motions.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
sweep=${1:-$root/out/study/motions}
[[ -f $sweep/sweep.csv ]] || die "$sweep has no sweep.csv: run scripts/study.sh first"
build_platesim
analyse fit_sheet.py "$platesim" "$sweep"
