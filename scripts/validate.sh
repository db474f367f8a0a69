#!/usr/bin/env bash
# Checks platesim against outside results and against itself, prints a table and draws figures.
#
#   scripts/validate.sh [REFERENCE_FOLDER]
#
# docs/validation.md says what the folder holds; without it, the checks that need it are skipped.
# Results go to OUT, by default out/validation, in place of any that are there.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
reference=${1:+$(realpath --canonicalize-existing "$1")}
out=${OUT:-$root/out/validation}
input=$root/input
build_platesim

run() {
    local name=$1
    shift
    echo "running $name" >&2
    launch "$platesim" "$@" output.snapshots=0 --out "$out/$name" --overwrite --quiet
}

if [[ $reference ]]; then
    run heave_st0.2_kc1.0 "$input/heave.in"
    run oscillate_kc1.6 "$input/oscillation.in" motion.kc=1.6 run.end_time=1.6
    run pitch_st0.4_kc1.0 "$input/pitch.in" motion.strouhal=0.4 motion.kc=1 run.end_time=1
    run pitchup_k0.4_xp0.25 "$input/pitch_up.in" motion.rate=0.4 motion.pivot=0.25
    run rotate1_r0.5_th45 "$input/rotation.in" motion.radius=0.5 motion.offset=45 motion.drift=1 run.end_time=1
    run translate_60 "$input/translation.in" motion.direction=60 run.end_time=3
    run pitch_up_45 "$input/validation/pitch_up_45.in"
fi

run normal_plate "$input/translation.in" motion.direction=90 run.model=viscous run.end_time=5
for reynolds in 20 40; do
    run "steady_$reynolds" "$input/validation/steady_drag.in" viscous.reynolds=$reynolds
done

for reynolds in 100 1000; do
    run "edgewise_$reynolds" "$input/translation.in" motion.direction=0 run.model=viscous \
        run.end_time=15 viscous.reynolds=$reynolds
done

for resolution in standard study; do
    settings=(run.model=viscous "viscous.resolution=$resolution")
    run "heave_$resolution" "$input/heave.in" "${settings[@]}" run.end_time=1
    run "rotation_$resolution" "$input/rotation.in" "${settings[@]}" \
        motion.radius=0.5 motion.offset=45 motion.drift=1 run.end_time=0.4
done

# Each estimate is held against a run with 2.5 times the cells and nodes, and steps to match.
estimate() {
    local name=$1
    shift
    echo "estimating the error of $name" >&2
    launch "$platesim" converge "$@" output.snapshots=0 --out "$out/converge_$name" --overwrite --quiet >/dev/null
    run "finer_$name" "$@" viscous.plate_cells=160 inviscid.plate_nodes=250 inviscid.dt=0.002
}
estimate heave "$input/heave.in" run.end_time=1
estimate oscillation "$input/oscillation.in" motion.kc=1.6 run.end_time=0.8
estimate translation "$input/translation.in" motion.direction=60 run.end_time=1

analyse validation.py "$out" ${reference:+"$reference"}
