#!/usr/bin/env bash
# Kills each of `model = viscous`, `inviscid` and `both` 50 times (or as often as the argument
# says) at seeded random moments, and checks every restart against an unbroken run.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

need_libraries
need_rust
PLATESIM_TEST_KILLS=${1:-50} cargo test --release --locked --test cli kills:: -- --show-output
