# shellcheck shell=bash
# What the job scripts share. Site settings are in site.sh.

# The directory that `platesim CASE.in ...` writes with these arguments.
output_directory() {
    local name=${1##*/}
    local out=out/${name%.*}
    # A run's own case.in continues that run.
    [[ $name == case.in && -f $(dirname -- "$1")/summary.json ]] && out=$(dirname -- "$1")
    while (($#)); do
        case $1 in
        --out) out=${2:-} ;;
        --out=*) out=${1#*=} ;;
        esac
        shift
    done
    echo "$out"
}

# Runs `platesim CASE.in ... --restart`, and requeues the job if that stops with work left.
run_until_done() {
    (($#)) || {
        echo "error: name a case file after the job script" >&2
        return 2
    }
    if [[ $1 == sweep || $1 == converge ]]; then
        echo "error: the job scripts run single cases, not \`$1\`; jobs/array.sbatch runs many" >&2
        return 2
    fi
    # Whether the job was stopped by hand is read from its directory, so there must be no doubt of that.
    if [[ " $*" != *" --out"* ]]; then
        [[ -f $1 ]] || {
            echo "error: $1 is not a case file; name that first, or give --out" >&2
            return 2
        }
        set -- "$@" --out "$(output_directory "$@")"
    fi
    local summary
    summary=$(output_directory "$@")/summary.json
    local job=$SLURM_JOB_ID requeues=${SLURM_RESTART_COUNT:-0} status=0 warned='' cancelled=''
    # One task of an array has the array's own number, which stands for all of them.
    [[ -z ${SLURM_ARRAY_TASK_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    trap 'warned=yes' USR1
    trap 'cancelled=yes' TERM

    # shellcheck source=jobs/site.sh
    source "$PLATESIM_JOBS/site.sh"
    load_modules
    export_deadline "$job"
    echo "job $job starts at $(date), after $requeues requeues"
    launch_and_forward_usr1 "$@" --restart || status=$?

    # USR1 kills a launcher that is not yet ready for it. Nothing is lost by that.
    [[ $warned && $status == $((128 + $(kill -l USR1))) ]] && status=75
    # MPICH's launcher may report 0 once it has passed on a signal, whatever the ranks return.
    [[ $warned && $status == 0 ]] && ! grep -qs '^  "status": "done"' "$summary" && status=75
    if ((status != 75)) || [[ $cancelled ]]; then
        return "$status"
    elif grep -qs '"reason": "a file named STOP' "$summary"; then
        echo "job $job was stopped by hand: submit it again to go on"
    elif ((requeues >= max_requeues)); then
        echo "job $job has work left after $requeues requeues: submit it again to go on"
    else
        echo "job $job has work left, and requeues itself"
        scontrol requeue "$job"
    fi
    return 75
}

# platesim stops by itself before SLURM_JOB_END_TIME, which SLURM sets only from version 23.02.
export_deadline() {
    local end
    end=$(SLURM_TIME_FORMAT=%s squeue --noheader --jobs "$1" --format %e) || true
    if [[ $end =~ ^[0-9]+$ ]]; then
        export SLURM_JOB_END_TIME=$end
    fi
}

# `--signal=B:USR1` reaches only this shell, which runs no trap during a foreground command.
launch_and_forward_usr1() {
    local command child status
    read -ra command <<<"$launcher"
    # Open MPI would otherwise call exit status 75 an abort, at length.
    OMPI_MCA_orte_execute_quiet=1 "${command[@]}" "$platesim" "$@" &
    child=$!
    trap 'warned=yes; kill -USR1 "$child" 2>/dev/null || true' USR1

    # Not `wait`, which loses the status if a signal comes just as the launcher ends.
    while kill -0 "$child" 2>/dev/null; do
        sleep 0.2 || true
    done
    wait "$child" && status=0 || status=$?
    return "$status"
}
