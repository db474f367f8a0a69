#!/usr/bin/env bash
# Installs what is missing, then runs the formatters' and linters' checks and the tests.
# --slurm adds the job scripts' tests, on a one-node SLURM of their own, and --hosts the tests
# across two network namespaces. Both need root or sudo.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

for option in "$@"; do
    if [[ $option != --slurm && $option != --hosts ]]; then
        echo "usage: $0 [--slurm] [--hosts]" >&2
        exit 2
    fi
done

stage() {
    printf '\n== %s (%d s in)\n' "$1" "$SECONDS"
}

check_python() {
    local venv=$target/python-lint files
    mapfile -t files < <(find scripts tests -name '*.py')
    ((${#files[@]})) || return 0
    # Debian 12 has no package of ruff.
    if [[ ! -x $venv/bin/ruff || ! -x $venv/bin/mypy ]]; then
        python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
        python3 -m venv "$venv"
        "$venv/bin/pip" install --quiet --disable-pip-version-check ruff mypy numpy
    fi
    "$venv/bin/ruff" format --check "${files[@]}"
    "$venv/bin/ruff" check "${files[@]}"
    "$venv/bin/mypy" --strict --ignore-missing-imports "${files[@]}"
}

stage set-up
need_libraries
need_rust
need_commands shellcheck:shellcheck script:bsdutils unshare:util-linux strace:strace pgrep:procps readelf:binutils
if ! { cargo fmt --version && cargo clippy --version; } &>/dev/null; then
    rustup component add rustfmt clippy
fi

stage "format and scripts"
cargo fmt --check
find .ci/run jobs scripts \( -name run -o -name '*.sh' -o -name '*.sbatch' \) -exec shellcheck -x {} +
check_python

# In the tests' profile, so that build scripts and macros are compiled once.
stage clippy
cargo clippy --release --locked --all-targets --all-features -- -D warnings

stage tests
cargo test --release --locked
"$target/release/examples/step"

# The package is built without the feature `cli`, so this also checks the library without MPI or HDF5.
stage Python
PLATESIM=$target/release/platesim scripts/test-python.sh

if [[ " $* " == *" --hosts "* ]]; then
    stage "two hosts"
    PLATESIM=$target/release/platesim scripts/test-hosts.sh
fi
if [[ " $* " == *" --slurm "* ]]; then
    stage SLURM
    PLATESIM=$target/release/platesim scripts/test-slurm.sh
fi
stage "all passed"
