#!/usr/bin/env bash
# Tests the scripts of jobs/ on a real one-node SLURM, which it starts and stops.
# PLATESIM names a binary to test; without it, one is built.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/private-slurm.sh
source "$root/scripts/private-slurm.sh"

build_platesim
export PLATESIM=$platesim
((EUID == 0)) || exec sudo env PLATESIM="$PLATESIM" "$0"
PATH=$PATH:/usr/sbin
need_commands slurmctld:slurmctld slurmd:slurmd sbatch:slurm-client munged:munge pgrep:procps
# Settings meant for a real cluster, or for a job that this script runs in.
unset "${!SLURM_@}" "${!SBATCH_@}"
# The jobs share the cores.
export OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1

scratch=$(mktemp -d)
clean_up() {
    (($? == 0)) || tail -n 30 "$scratch"/{slurm/*.log,*.log} >&2 || true
    stop_slurm
    rm -rf "$scratch"
}
trap clean_up EXIT
chmod 755 "$scratch"
cd "$scratch"
start_slurm "$scratch/slurm"

"$PLATESIM" example heave >heave.in
small=(heave.in viscous.reynolds=100 viscous.plate_cells=16 viscous.domain=10 output.snapshots=2)
endless=("${small[@]}" run.end_time=1000)

# submit NAME [SBATCH OPTIONS] SCRIPT ARGUMENTS...: prints the job's number, and logs to NAME.log.
submit() {
    mkdir -p "$1.tmp"
    # Launchers that start together race to make a shared session directory.
    TMPDIR=$scratch/$1.tmp "$root/jobs/submit.sh" --parsable --output "$1.log" "${@:2}"
}

# expect_job JOB FIELD=VALUE...
expect_job() {
    local field description
    description=$(scontrol show job "$1")
    for field in "${@:2}"; do
        grep -qw -- "$field" <<<"$description" || die "job $1 lacks $field: $description"
    done
}

has_ended() {
    [[ -z $(squeue --noheader --jobs "$1") ]]
}

# interrupt NAME COMMAND...: runs it as a job that gets USR1 early on, and also unbroken.
interrupt() {
    local job rank_0 table name=$1
    job=$(submit "$name" "$root/jobs/run.sbatch" "${@:2}" --out "$name")
    wait_for "the first steps" has_forces "$name"
    # Held still, so that it cannot finish before the signal has made its way through SLURM.
    read -r _ rank_0 _ <"$name/.lock"
    kill -STOP "$rank_0"
    scancel --batch --signal USR1 "$job"
    wait_for "USR1 to reach rank 0" has_usr1_pending "$rank_0"
    kill -CONT "$rank_0"
    TMPDIR=$scratch/$name.tmp RANKS=2 launch "$PLATESIM" "${@:2}" --out "$name-unbroken" &>"$name-unbroken.log"
    wait_for "the requeued job" has_ended "$job"

    expect_job "$job" JobState=COMPLETED Restarts=1
    has_forces "$name-unbroken"
    while read -r table; do
        cmp "$name"{,-unbroken}/"$table"
    done < <(find "$name-unbroken" -name forces.csv -printf '%P\n')
}

has_forces() {
    [[ $(find "$1" -name forces.csv 2>/dev/null) ]]
}

has_usr1_pending() {
    local pending
    pending=$(awk '$1 == "ShdPnd:" { print $2 }' "/proc/$1/status")
    ((16#$pending >> ($(kill -l USR1) - 1) & 1))
}

test_a_job_that_is_interrupted_requeues_itself_and_finishes() {
    interrupt requeued "${small[@]}" viscous.plate_cells=24 run.end_time=15
    expect requeued.log "a signal asked for a stop"
    expect requeued.log "resuming from requeued/"
}

test_a_sweep_that_is_interrupted_requeues_itself_and_finishes() {
    # The inviscid forces are the same to the bit however the requeued job shares out its ranks.
    interrupt sweep sweep heave.in run.model=inviscid output.snapshots=0 run.end_time=16 motion.strouhal=0.2,0.25,0.3
    expect sweep.log "restart continues the sweep"
    expect sweep.log "3 of 3 runs are done"
}

test_a_convergence_study_that_is_interrupted_requeues_itself_and_finishes() {
    interrupt converge converge "${small[@]}" run.end_time=8
    expect converge.log "restart continues the study"
    cmp <(grep -v '"seconds"' converge/converge.json) <(grep -v '"seconds"' converge-unbroken/converge.json)
}

test_a_sweep_that_is_stopped_by_hand_stays_stopped() {
    local job
    job=$(submit halted --ntasks 1 "$root/jobs/run.sbatch" sweep "${endless[@]}" motion.kc=1,2 --out halted)
    wait_for "the first steps" has_forces halted
    touch halted/STOP
    wait_for "the stopped sweep" has_ended "$job"
    expect_job "$job" Restarts=0 ExitCode=75:0
    expect halted.log "stopped by hand"
}

# This SLURM confines nothing, so Open MPI left to itself would put every such job on core 0.
test_a_job_of_one_task_is_not_bound_to_the_first_core() {
    local job
    printf '#!/bin/sh\nnproc >cores\n' >count-cores
    chmod +x count-cores
    unset OMPI_MCA_hwloc_base_binding_policy
    job=$(PLATESIM=$scratch/count-cores submit unbound --ntasks 1 "$root/jobs/run.sbatch" heave.in)
    wait_for "the unbound job" has_ended "$job"
    expect cores "^$(nproc)$"
}

test_a_job_stops_before_its_deadline_and_requeues_no_more_than_it_may() {
    local job
    # SLURM's shortest limit is a minute. The first job sleeps through most of it, with no USR1
    # to warn it. The second need not wait for its deadline.
    cat >slow-launcher <<'SCRIPT'
#!/bin/sh
[ "$SLURM_RESTART_COUNT" ] && exec mpirun "$@" --wall-limit 0:01
sleep 50
exec mpirun "$@"
SCRIPT
    chmod +x slow-launcher
    job=$(PLATESIM_LAUNCHER=$scratch/slow-launcher PLATESIM_MAX_REQUEUES=1 submit capped \
        --time 1 --ntasks 1 --signal B:CONT@1 "$root/jobs/run.sbatch" "${endless[@]}" --out capped)
    wait_for "the capped job" has_ended "$job"
    expect_job "$job" Restarts=1 ExitCode=75:0
    expect capped.log "the SLURM job's time limit is near"
    expect capped.log "work left after 1 requeues"
}

test_a_job_under_srun_that_is_stopped_by_hand_stays_stopped() {
    local job
    job=$(PLATESIM_LAUNCHER="srun --mpi=pmix" submit stopped "$root/jobs/run.sbatch" "${endless[@]}" --out stopped)
    wait_for "the first steps" test -e stopped/viscous/forces.csv
    touch stopped/STOP
    wait_for "the stopped job" has_ended "$job"
    expect_job "$job" Restarts=0 ExitCode=75:0
    expect stopped/summary.json '"ranks": 2'
}

test_each_task_of_an_array_runs_its_line_and_a_bad_one_fails_alone() {
    local job
    printf '%s\n' "# a comment" "${small[*]} run.end_time=0.2 --out 'first task'" "" \
        "heave.in motion.kc=-1" "${small[*]} run.end_time=0.2 motion.kc=2" >cases.txt
    job=$(submit array --array 1-3%1 "$root/jobs/array.sbatch" cases.txt)
    wait_for "the array" has_ended "$job"
    expect "first task/summary.json" '"relative_l1_error"'
    expect_job "${job}_2" Restarts=0 ExitCode=2:0
    expect_job "${job}_3" JobState=COMPLETED
    expect out/heave/case.in "kc = 2"
}

test_the_study_job_runs_on_the_studys_grid() {
    local job
    job=$(submit study --nodes 1 --ntasks-per-node 2 "$root/jobs/study.sbatch" heave.in \
        run.end_time=0.0002 output.snapshots=0)
    wait_for "the study job" has_ended "$job"
    expect_job "$job" JobState=COMPLETED
    expect study.log "589824 cells"
    expect out/heave-study/summary.json '"relative_l1_error"\|"relative_l1_error_undefined"'
}

# They spend most of their time waiting, so they run side by side.
declare -A running
for name in $(compgen -A function test_); do
    "$name" &
    running[$name]=$!
done
failed=0
for name in "${!running[@]}"; do
    if wait "${running[$name]}"; then
        echo "$name: ok"
    else
        echo "$name: FAILED"
        failed=1
    fi
done
((failed == 0))
