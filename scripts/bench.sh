#!/usr/bin/env bash
# Measures platesim against its release 13e4b93, against OpenFOAM, on several ranks and against the
# machine's limits, and prints the tables of docs/performance.md. Give it an otherwise idle machine.
#
#   scripts/bench.sh [PART ...]      by default, all of them
#
#   accuracy others same-grid study      beside a build of 13e4b93, which BASELINE may name
#   stages memory two-ranks projection   the viscous step
#   inviscid output peer
#
# The fine runs that errors are measured against are kept in REFERENCES, by default
# target/references. Remove them after a change to the numerics.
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
! wants peer || need_commands pimpleFoam:openfoam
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
! wants stages memory two-ranks projection || cp "$(benchmark viscous)" "$scratch/viscous"
! wants inviscid || cp "$(benchmark inviscid)" "$scratch/inviscid"
if wants accuracy others same-grid study; then
    if [[ -z ${BASELINE:-} ]]; then
        mkdir -p "$target/13e4b93"
        git -C "$root" archive 13e4b93 | tar -x -C "$target/13e4b93"
        cargo build --release --locked --manifest-path "$target/13e4b93/Cargo.toml" \
            --target-dir "$target/13e4b93/target"
    fi
    cp "${BASELINE:-$target/13e4b93/target/release/platesim}" "$scratch/released"
fi
cp -r "$root"/input/{heave.in,translation.in,study} "$scratch"
REFERENCES=$(realpath --canonicalize-missing "${REFERENCES:-$target/references}")
export REFERENCES
lscpu | sed -n 's/^Model name: *//p'
"$platesim" --version
analyse bench.py "$scratch" "$@"
