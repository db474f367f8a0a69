# shellcheck shell=bash
# Sourced after setup.sh: a private Python environment for the scripts that tabulate results.

# Runs a script of scripts/analysis, installing what it needs on first use.
analyse() {
    local venv=${target:?}/python-analysis script=${root:?}/scripts/analysis/$1
    shift
    if ! "$venv/bin/python" -c 'import h5py, matplotlib' 2>/dev/null; then
        python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
        python3 -m venv "$venv"
        "$venv/bin/pip" install --quiet --disable-pip-version-check h5py matplotlib numpy
    fi
    "$venv/bin/python" "$script" "$@"
}
