#!/usr/bin/env bash
# One case at the study's resolution, 768 x 768 cells, over several nodes. It requeues itself until
# it is done. Results go to out/<case>-study unless --out says otherwise.
#   jobs/submit.sh jobs/study.sbatch CASE.in [section.key=value ...] [--out DIR]
# `sweep` or `converge` may come before CASE.in, and then --out is required.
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

command=()
if is_batch "${1:-}" || [[ ${1:-} == run ]]; then
    command=("$1")
    shift
fi
case_file=${1:-}
[[ $case_file && $case_file != -* ]] || {
    echo "error: name a case file before any option" >&2
    exit 2
}
shift
if ! is_batch "${command[0]:-}" && [[ " $*" != *" --out"* ]]; then
    set -- "$@" --out "$(output_directory "$case_file")-study"
fi
run_until_done "${command[@]}" "$case_file" viscous.resolution=study "$@"
