#!/usr/bin/env bash
# Kills each of four cases (viscous, inviscid, both, and a free plate in both) 250 times, or as often
# as the argument says, at seeded random moments, and checks every run against an unbroken one.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

need_libraries
need_rust
PLATESIM_TEST_KILLS=${1:-250} cargo test --release --locked --test cli kills:: -- --show-output
