#!/usr/bin/env bash
# Runs a short case on three ranks, moves its folder, and reads both fields.xdmf files back with
# each of ParaView's XDMF readers, comparing every value with the snapshots and forces.csv.
#
# Needs Debian's python3-paraview and python3-h5py. PLATESIM names the binary (by default it is
# built), MPIRUN the launcher, and PARAVIEW_PYTHON a Python that can import paraview and h5py.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
python=${PARAVIEW_PYTHON:-/usr/bin/python3}
if ! "$python" -c 'import paraview, h5py' 2>/dev/null; then
    echo "$python cannot import paraview and h5py." >&2
    echo "On Debian or Ubuntu: apt-get install --no-install-recommends python3-paraview python3-h5py" >&2
    exit 2
fi
if [[ -z ${PLATESIM:-} ]]; then
    cargo build --release --manifest-path "$root/Cargo.toml"
    PLATESIM=${CARGO_TARGET_DIR:-$root/target}/release/platesim
fi
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cat >"$scratch/case.in" <<'CASE'
[run]
end_time = 0.4
[motion]
kind = heave_pitch
strouhal = 0.3
kc = 1
phase = 90
[viscous]
resolution = draft
[output]
snapshots = 4
CASE

check() {
    "${MPIRUN:-mpirun}" -n 3 "$PLATESIM" "$scratch/case.in" "$@" --quiet --out "$scratch/run"
    mv "$scratch/run" "$scratch/moved here"
    "$python" "$root/scripts/check-paraview.py" "$scratch/moved here"
    rm -r "$scratch/moved here"
}

check
# The shortest sheets, from the first step on, and an edge that sheds none.
check run.model=inviscid run.end_time=0.02 inviscid.shedding=right
# A second plate, bent, which also brings the immersed grid.
check motion.rear.kind=formula motion.rear.x=1.5 'motion.rear.curvature=s*sin(5*t)'
