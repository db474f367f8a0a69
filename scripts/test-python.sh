#!/usr/bin/env bash
# Installs the Python package in a private environment, then runs its checks and its tests, which
# compare it with the command. Any arguments go to pytest.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

build_platesim
need_rust
if ! { cargo fmt --version && cargo clippy --version; } &>/dev/null; then
    rustup component add rustfmt clippy
fi

venv=$(realpath --canonicalize-missing "$target/python-test")
tools=(gymnasium h5py matplotlib maturin mypy numpy pandas pytest ruff scipy)
pip_install() {
    "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile "$@"
}
if [[ $(cat "$venv/tools" 2>/dev/null) != "${tools[*]}" || ! -x $venv/bin/python ]]; then
    need_commands python3:python3
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    python3 -m venv "$venv"
    pip_install "${tools[@]}"
    echo "${tools[*]}" >"$venv/tools"
fi
export PATH=$venv/bin:$PATH CARGO_TARGET_DIR=${venv%/*} PLATESIM=$platesim
cd "$root/python"

cargo fmt --check --package platesim-python
ruff format --check
ruff check
mypy
cargo clippy --release --locked --package platesim-python -- -D warnings
pip_install --no-build-isolation --no-deps --force-reinstall .
pytest --quiet "$@"
