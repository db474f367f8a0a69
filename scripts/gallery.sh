#!/usr/bin/env bash
# Runs the examples of docs/gallery.md, redraws their pictures and writes their times into the page.
#
#   scripts/gallery.sh [EXAMPLE ...] [overview] [diagrams]        by default, all
#
# `overview` is the README's picture, and `diagrams` are those of the frames and the grids.
# The runs are kept in OUT, by default out/gallery. One that is there already is not made again.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/python.sh
source "$root/scripts/python.sh"
build_platesim
analyse gallery.py "$platesim" "${OUT:-$root/out/gallery}" "$@"
