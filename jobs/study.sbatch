#!/usr/bin/env bash
# One case at the study's resolution, 768 x 768 cells, over several nodes. It requeues itself until
# it is done. Results go to out/<case>-study unless --out says otherwise.
#   jobs/submit.sh jobs/study.sbatch CASE.in [section.key=value ...] [--out DIR]
#SBATCH --job-name=platesim-study
#SBATCH --output=platesim-%j.log
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=16
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -eo pipefail

: "${PLATESIM_JOBS:=$SLURM_SUBMIT_DIR/jobs}"
# shellcheck source=jobs/common.sh
source "$PLATESIM_JOBS/common.sh"

case_file=${1:?name a case file after the job script}
shift
[[ " $*" == *" --out"* ]] || set -- "$@" --out "$(output_directory "$case_file")-study"
run_until_done "$case_file" viscous.resolution=study "$@"
