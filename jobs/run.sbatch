#!/usr/bin/env bash
# A case, a sweep or a convergence study, on one node unless --nodes says otherwise. It checkpoints
# before the time limit, and requeues itself until it is done.
#   jobs/submit.sh jobs/run.sbatch CASE.in [section.key=value ...] [--out DIR]
#   jobs/submit.sh --ntasks 16 jobs/run.sbatch sweep CASE.in... [section.key=a,b,c ...] --out DIR
#   jobs/submit.sh jobs/run.sbatch converge CASE.in [section.key=value ...] --out DIR
#SBATCH --job-name=platesim
#SBATCH --output=platesim-%j.log
#SBATCH --nodes=1
#SBATCH --ntasks=2
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -eo pipefail

: "${PLATESIM_JOBS:=$SLURM_SUBMIT_DIR/jobs}"
# shellcheck source=jobs/common.sh
source "$PLATESIM_JOBS/common.sh"

run_until_done "$@"
