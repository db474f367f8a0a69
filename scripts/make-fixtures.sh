#!/usr/bin/env bash
# Adds this version's checkpoints to tests/fixtures, with the forces that follow from them.
# Run it when the checkpoint format or a model's saved state changes. Older folders stay for good.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

build_platesim
read -r _ version <<<"$("$platesim" --version)"
folder=$root/tests/fixtures/$version
[[ ! -e $folder ]] || die "$folder exists, and a released version's fixtures must not change"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# A free plate and the fitted sheet, which save the most state.
"$platesim" example passive_pitch >case.in
small=(viscous.reynolds=100 viscous.plate_cells=8 viscous.domain=4 viscous.dt=0.01
    inviscid.dt=0.01 inviscid.plate_nodes=20 inviscid.physics=fitted output.snapshots=0)
# And a bending plate beside a free one, on the immersed grid.
plates=(body.bending=0.5 body.modes=4 motion.rear.kind=fixed motion.rear.x=2
    body.rear.free=y body.rear.mass=3 body.rear.stiffness_y=10)

# store FOLDER [SETTING...]
store() {
    local model end
    mkdir -p "$1"
    for model in viscous inviscid; do
        for end in 0.25 0.4; do
            RANKS=2 launch "$platesim" case.in "${small[@]}" "${@:2}" run.model=$model run.end_time=$end \
                --out $model-$end --overwrite --quiet
        done
        cp $model-0.25/$model/checkpoint-*.h5 "$1/$model.h5"
        cut -d , -f 1-4 $model-0.4/$model/forces.csv >"$1/$model.csv"
    done
    ls -l "$1"
}

store "$folder"
store "$folder-plates" "${plates[@]}" viscous.domain=12
