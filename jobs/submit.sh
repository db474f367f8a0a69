#!/usr/bin/env bash
# sbatch, with the partition and account of site.sh, from any directory:
#   jobs/submit.sh [SBATCH OPTIONS] jobs/run.sbatch CASE.in ...
set -euo pipefail

PLATESIM_JOBS=$(cd "$(dirname "$0")" && pwd)
export PLATESIM_JOBS
# shellcheck source=jobs/site.sh
source "$PLATESIM_JOBS/site.sh"

exec sbatch ${partition:+--partition="$partition"} ${account:+--account="$account"} "$@"
