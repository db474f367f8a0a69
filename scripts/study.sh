#!/usr/bin/env bash
# Runs the study's 69 motions and its two smaller comparisons, and prints its tables beside ours.
#
#   scripts/study.sh [--continue] [--spread] [section.key=value ...]
#
# Results go to OUT, by default out/study, in place of any that are there. --continue carries on
# after a stop, as a requeued SLURM job does by itself, but keeps only what this very binary made.
# --spread also runs perturbed copies of the two chaotic classes, to show how their errors scatter.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
out=${OUT:-$root/out/study}
cases=$root/input/study
spread=false
continues=false
((${SLURM_RESTART_COUNT:-0} == 0)) || continues=true
while [[ ${1:-} == --spread || ${1:-} == --continue ]]; do
    if [[ $1 == --spread ]]; then spread=true; else continues=true; fi
    shift
done
build_platesim
build=$(sha256sum <"$platesim")
mkdir -p "$out"

# A failed run is reported by the sweep and shows in the tables; anything else ends the script.
failed=0
sweep() {
    local name=$1 status=0 start=--overwrite
    shift
    if $continues && [[ $(cat "$out/$name.build" 2>/dev/null) == "$build" ]]; then
        start=--restart
    fi
    echo "$build" >"$out/$name.build"
    launch "$platesim" sweep "$@" --out "$out/$name" "$start" || status=$?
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
analyse study.py "$out" "$spread"
exit "$failed"
