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

is_batch() {
    [[ $1 == sweep || $1 == converge ]]
}

# Runs `platesim ARGUMENTS... --restart`, and requeues the job if that stops with work left.
run_until_done() {
    [[ ${1:-} != run ]] || shift
    (($#)) || {
        echo "error: name a case file, sweep or converge after the job script" >&2
        return 2
    }
    # Whether the job was stopped by hand is read from its directory, so there must be no doubt of
    # that. platesim itself refuses a sweep or a study without one.
    if ! is_batch "$1" && [[ " $*" != *" --out"* ]]; then
        [[ -f $1 ]] || {
            echo "error: $1 is not a case file; name that first, or give --out" >&2
            return 2
        }
        set -- "$@" --out "$(output_directory "$@")"
    fi
    local out
    out=$(output_directory "$@")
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
    rm -f -- "$out/.stopped"
    launch_and_forward_usr1 "$@" --restart || status=$?

    # USR1 kills a launcher that is not yet ready for it. Nothing is lost by that.
    [[ $warned && $status == $((128 + $(kill -l USR1))) ]] && status=75
    # MPICH's launcher may report 0 once it has passed on a signal, whatever the ranks return.
    [[ $warned && $status == 0 ]] && ! is_done "$1" "$out" && status=75
    if ((status != 75)) || [[ $cancelled ]]; then
        return "$status"
    elif [[ -e $out/.stopped ]] || grep -qs '"reason": "a file named STOP' "$out/summary.json"; then
        echo "job $job was stopped by hand: submit it again to go on"
    elif ((requeues >= max_requeues)); then
        echo "job $job has work left after $requeues requeues: submit it again to go on"
    else
        echo "job $job has work left, and requeues itself"
        scontrol requeue "$job"
    fi
    return 75
}

# is_done FIRST_ARGUMENT DIRECTORY
is_done() {
    case $1 in
    sweep) [[ -f $2/sweep.csv ]] && ! grep -qE ',(pending|running|stopped|failed),' "$2/sweep.csv" ;;
    converge) [[ -f $2/converge.json ]] ;;
    *) grep -qs '^  "status": "done"' "$2/summary.json" ;;
    esac
}

# platesim stops by itself before SLURM_JOB_END_TIME, which SLURM sets only from version 23.02.
export_deadline() {
    local end
    end=$(SLURM_TIME_FORMAT=%s squeue --noheader --jobs "$1" --format %e) || true
    if [[ $end =~ ^[0-9]+$ ]]; then
        export SLURM_JOB_END_TIME=$end
    fi
}

# Where SLURM does not confine a job to its cores, Open MPI binds the first rank of every job on a
# node to core 0. Any choice of binding, on the command line, in a variable or in a file, stands.
needs_unbinding() {
    local choices='binding_policy|bind_to|mapping_policy|cpu_list|cpu_set|cpus_per|file_path' settings
    [[ ${1##*/} =~ ^mpi(run|exec) && ! ${*:2} =~ bind|map-by|cpu-|rank|tune|-rf|-am ]] || return 1
    (($(OMP_NUM_THREADS='' OMP_THREAD_LIMIT='' nproc) > ${SLURM_CPUS_ON_NODE:-999999})) || return 1
    command -v ompi_info >/dev/null || return 1
    # The second is Open MPI 5's.
    settings=$({ ompi_info --all --parsable; prte_info --all --parsable; } 2>/dev/null) || true
    ! grep -E ":param:(hwloc|rmaps)_[a-z_]*($choices)[a-z_]*:source:" <<<"$settings" |
        grep -v ':source:default' >/dev/null
}

is_shell() {
    [[ $(readlink "/proc/$1/exe") =~ /(ba|da|k|z)?sh$ ]]
}

# Sends USR1 to a launcher, and fails if there is none yet. A shell script, as Intel MPI's mpirun
# is, would not pass it on, so it goes to the launcher that the script has started.
warn_launcher() {
    local child status=1
    if ! is_shell "$1"; then
        kill -USR1 "$1" 2>/dev/null
        return
    fi
    for child in $(pgrep -P "$1"); do
        if is_shell "$child" || grep -qsE 'mpi|run|platesim' "/proc/$child/comm"; then
            warn_launcher "$child" && status=0
        fi
    done
    return "$status"
}

# `--signal=B:USR1` reaches only this shell, which runs no trap during a foreground command.
launch_and_forward_usr1() {
    local command child forwarded=''
    read -ra command <<<"$launcher"
    if needs_unbinding "${command[@]}"; then
        command+=(--bind-to none)
    fi
    # Open MPI would otherwise call exit status 75 an abort, at length.
    OMPI_MCA_orte_execute_quiet=${OMPI_MCA_orte_execute_quiet:-1} "${command[@]}" "$platesim" "$@" &
    child=$!
    trap 'warned=yes forwarded=' USR1

    # Not `wait`, which loses the status if a signal comes just as the launcher ends.
    while kill -0 "$child" 2>/dev/null; do
        if [[ $warned && ! $forwarded ]] && warn_launcher "$child"; then
            forwarded=yes
        fi
        sleep 0.2 || true
    done
    wait "$child"
}
