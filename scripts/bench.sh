#!/usr/bin/env bash
# Measures platesim against OpenFOAM, against itself on two ranks and against the machine's
# limits, and prints the tables of docs/performance.md. Give it an otherwise idle machine.
#
#   scripts/bench.sh [peer] [viscous] [inviscid] [output] [traffic]      by default, all of them
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
need_commands pimpleFoam:openfoam
[[ -x /usr/bin/time ]] || install_packages time
build_platesim
need_rust

# The path of a benchmark's executable, which has to be started by mpirun.
benchmark() {
    cargo bench --locked --manifest-path "$root/Cargo.toml" --target-dir "$target" \
        --features benchmarks --bench "$1" --no-run 2>&1 | sed -n 's/.*Executable.*(\(.*\))$/\1/p'
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$platesim" "$scratch/platesim"
cp "$(benchmark viscous)" "$scratch/viscous"
cp "$(benchmark inviscid)" "$scratch/inviscid"
cp "$root/input/heave.in" "$root/input/translation.in" "$scratch"
lscpu | sed -n 's/^Model name: *//p'
"$platesim" --version
analyse bench.py "$scratch" "$@"
