#!/usr/bin/env bash
# Installs the last commit in both ways, from a git URL and from the `cargo package` archive, and
# runs the heave example with each binary under mpirun, away from the checkout.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

need_libraries
need_rust
need_commands git:git

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# install_and_run NAME SOURCE...: the two builds share their dependencies.
install_and_run() (
    mkdir "$1"
    cd "$1"
    cargo install --locked --root . --target-dir "$target/install" "${@:2}"
    bin/platesim --version
    bin/platesim example heave >heave.in
    launch bin/platesim heave.in
    grep -q '"relative_l1_error"' out/heave/summary.json || die "$1: the run has no result"
)

git clone --quiet "$root" clone
install_and_run from-git --git "file://$scratch/clone" platesim

cargo package --locked --no-verify --manifest-path clone/Cargo.toml --target-dir packaged
rm -rf clone
tar -xzf packaged/package/platesim-*.crate
install_and_run from-archive --path "$scratch"/platesim-*/

for model in viscous inviscid; do
    cmp {from-git,from-archive}/out/heave/$model/forces.csv
done
echo "Both installations work, and give the same forces."
