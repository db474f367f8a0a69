#!/usr/bin/env bash
# Installs what is missing, builds, runs a case on the cores present, and plots it.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=jobs/common.sh
source "$root/jobs/common.sh"

if (($# == 0)) || [[ $1 == -* ]]; then
    echo "usage: [RANKS=N] $0 CASE.in [section.key=value ...] [--out DIR] [--restart | --overwrite] ..." >&2
    exit 2
fi

build_platesim
launch "$platesim" "$@"

"$platesim" plot "$(realpath "$(output_directory "$@")")"
