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
need_commands slurmctld:slurmctld slurmd:slurmd sbatch:slurm-client munged:munge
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

expect() {
    grep -q -- "$2" "$1" || die "$1 lacks \"$2\""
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

test_a_job_that_is_interrupted_requeues_itself_and_finishes() {
    local job model rank_0 case=("${small[@]}" viscous.plate_cells=24 run.end_time=6)
    job=$(submit requeued "$root/jobs/run.sbatch" "${case[@]}" --out requeued)
    wait_for "the first steps" test -e requeued/viscous/forces.csv
    # Held still, so that it cannot finish before the signal has made its way through SLURM.
    read -r _ rank_0 _ <requeued/.lock
    kill -STOP "$rank_0"
    scancel --batch --signal USR1 "$job"
    sleep 2
    kill -CONT "$rank_0"
    RANKS=2 launch "$PLATESIM" "${case[@]}" --out unbroken --quiet
    wait_for "the requeued job" has_ended "$job"

    expect_job "$job" JobState=COMPLETED Restarts=1
    expect requeued.log "a signal asked for a stop"
    expect requeued.log "resuming from requeued/"
    for model in viscous inviscid; do
        cmp {requeued,unbroken}/$model/forces.csv
    done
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
