#!/usr/bin/env bash
# Measures the sheet against the viscous model: the tables and the figure of docs/which-model.md
# and docs/inviscid-method.md.
#
#   scripts/which-model.sh [classes] [outside] [reynolds] [cost] [bending] [nodes] [merging]   by default, all
#
# `classes` and `nodes` need SWEEP, by default out/study/motions, as scripts/study.sh leaves it.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
build_platesim
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
analyse which_model.py "$platesim" "$scratch" "${SWEEP:-$root/out/study/motions}" "$@"
