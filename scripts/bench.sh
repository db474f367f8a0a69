#!/usr/bin/env bash
# Measures platesim, and prints the tables of docs/performance.md. Give it an otherwise idle machine.
#
#   scripts/bench.sh [PART ...]      by default, all of them
#
#   step accuracy                        beside each BASELINE
#   stages two-ranks many-ranks memory   the step of either model
#   immersed                             the step with several plates and bent ones
#   output openfoam
#
# BASELINE lists binaries or commits to compare with. By default it is the first commit that
# PLATESIM_SIMD could cap. The fine runs that errors are measured against are kept in REFERENCES,
# by default target/references: remove them after a change to the numerics.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
parts=" $* "
wants() {
    local part
    for part in "$@"; do
        [[ $parts == "  " || $parts == *" $part "* ]] && return
    done
    return 1
}
! wants openfoam || need_commands pimpleFoam:openfoam
[[ -x /usr/bin/time ]] || install_packages time
build_platesim

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/baselines"
cp "$platesim" "$scratch/platesim"
cp "$root"/input/{heave,fin,tandem}.in "$scratch"

# The benchmark has to be started by mpirun, so cargo only builds it, unless STEP_BENCHMARK names it.
if wants stages two-ranks immersed many-ranks; then
    need_rust
    : "${STEP_BENCHMARK:=$(cargo bench --locked --manifest-path "$root/Cargo.toml" --target-dir "$target" \
        --features benchmarks --bench step --no-run 2>&1 | sed -n 's/.*Executable.*(\(.*\))$/\1/p')}"
    cp "$STEP_BENCHMARK" "$scratch/step"
fi

if wants step accuracy; then
    : "${BASELINE=$(git -C "$root" log --format=%h -S PLATESIM_SIMD -- src | tail -n 1)}"
    for baseline in $BASELINE; do
        binary=$baseline
        if [[ ! -f $baseline ]]; then
            need_rust
            copy=$target/baselines/$(git -C "$root" rev-parse --verify "$baseline^{commit}")
            mkdir -p "$copy"
            git -C "$root" archive "$baseline" | tar -x -C "$copy"
            cargo build --release --locked --manifest-path "$copy/Cargo.toml" --target-dir "$copy/target"
            binary=$copy/target/release/platesim
        fi
        cp "$binary" "$scratch/baselines/$(basename "$baseline")"
    done
fi

REFERENCES=$(realpath --canonicalize-missing "${REFERENCES:-$target/references}")
export REFERENCES
lscpu | sed -n 's/^Model name: *//p'
"$platesim" --version
analyse bench.py "$scratch" "$@"
