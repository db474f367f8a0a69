#!/usr/bin/env bash
# Runs the study's 69 motions and its two smaller comparisons, and prints its tables beside ours.
#
#   scripts/study.sh [--spread] [section.key=value ...]
#
# Results go to OUT, by default out/study; run it again to carry on after a stop. --spread also
# runs perturbed copies of the two chaotic classes, to show how far their errors scatter.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
out=${OUT:-$root/out/study}
cases=$root/input/study
spread=false
if [[ ${1:-} == --spread ]]; then
    spread=true
    shift
fi
build_platesim

# A failed run is reported by the sweep and shows in the tables; anything else ends the script.
failed=0
sweep() {
    local name=$1 status=0
    shift
    launch "$platesim" sweep "$@" --out "$out/$name" --restart || status=$?
    ((status <= 1)) || exit "$status"
    ((status == 0)) || failed=1
}

SECONDS=0
sweep motions "$cases"/*.in "$@"
echo "The 69 motions took $SECONDS s in this job."
sweep reynolds "$cases/extra/reynolds.in" output.snapshots=0 "$@"
sweep delta "$cases/extra/delta.in" output.snapshots=0 "$@"
if $spread; then
    chaotic=("$cases/oscillation.in" "$cases/rotation_without_drift.in" output.snapshots=0)
    sweep spread-viscous "${chaotic[@]}" "$@" run.model=viscous viscous.reynolds=1001
    sweep spread-inviscid "${chaotic[@]}" "$@" run.model=inviscid inviscid.delta=0.0999,0.09999,0.10001,0.1001
fi

"$platesim" plot "$out/motions"
analyse study.py "$out"
exit "$failed"
