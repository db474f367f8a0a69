#!/usr/bin/env bash
# Many cases, one to each task of a job array. Each task requeues itself until its case is done.
#   jobs/submit.sh --array=1-N jobs/array.sbatch LIST
# Task K runs the Kth line of LIST, not counting comments and blank lines. A line is
# `CASE.in [section.key=value ...] [--out DIR]`, with quotes round any spaces; see cases.txt.
# It may also start with `sweep` or `converge`.
#SBATCH --job-name=platesim-array
#SBATCH --output=platesim-%A_%a.log
#SBATCH --ntasks=1
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -eo pipefail

: "${PLATESIM_JOBS:=$SLURM_SUBMIT_DIR/jobs}"
# shellcheck source=jobs/common.sh
source "$PLATESIM_JOBS/common.sh"

list=${1:?name a list of cases after the job script}
task=${SLURM_ARRAY_TASK_ID:?submit this script with --array=1-N}
line=$(tr -d '\r' <"$list" | awk -v task="$task" 'NF && $1 !~ /^#/ && ++count == task')
[[ $line ]] || {
    echo "error: $list has no case number $task; they count from 1" >&2
    exit 2
}
mapfile -t arguments < <(xargs printf '%s\n' <<<"$line")
run_until_done "${arguments[@]}"
