#!/usr/bin/env bash
# Builds against Debian's MPICH in target/mpich, and runs the tests of the binary under its launcher.
# The system's default MPI is left as it is. Arguments go to the test program, as filters.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

need_libraries
need_rust
install_packages mpich libmpich-dev libhdf5-mpich-dev

export CARGO_TARGET_DIR=$target/mpich MPICC=mpicc.mpich MPIRUN=mpirun.mpich
# The HDF5 crate asks pkg-config for "hdf5", which Debian points at the default MPI's build.
mkdir -p "$CARGO_TARGET_DIR/pkgconfig"
ln -sf "$(pkg-config --variable=pcfiledir hdf5-mpich)/hdf5-mpich.pc" "$CARGO_TARGET_DIR/pkgconfig/hdf5.pc"
export PKG_CONFIG_PATH=$CARGO_TARGET_DIR/pkgconfig
unset HDF5_DIR MPI_PKG_CONFIG

cargo build --release --locked
libraries=$(ldd "$CARGO_TARGET_DIR/release/platesim")
[[ $libraries == *libhdf5_mpich* && $libraries != *libmpi.so* ]] ||
    die "the binary is not linked to MPICH alone: $libraries"
"$CARGO_TARGET_DIR/release/platesim" --version

# MPICH's ranks spin while they wait, so tests that share cores would starve each other.
cargo test --release --locked --test cli -- --test-threads 1 "$@"
