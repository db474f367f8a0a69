#!/usr/bin/env bash
# Tests runs across two hosts under Open MPI, on network namespaces that it makes and removes.
# PLATESIM names a binary to test; without it, one is built. --probe only sees if hosts can be made.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
# shellcheck source=scripts/private-hosts.sh
source "$root/scripts/private-hosts.sh"

[[ ${1:-} == --probe ]] || build_platesim
((EUID == 0)) || exec sudo env PLATESIM="${platesim:-}" "$0" "$@"
PATH=$PATH:/usr/sbin
need_commands ip:iproute2 unshare:util-linux kill:procps
# In a job, mpirun would ask SLURM for its hosts.
unset "${!SLURM_@}"

scratch=$(mktemp -d)
clean_up() {
    (($? == 0)) || [[ ! -e $scratch/log ]] || tail -n 30 "$scratch/log" >&2
    stop_hosts
    rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch"
start_hosts "$scratch"
[[ ${1:-} != --probe ]] || exit 0

"$platesim" example heave_pitch >case.in
small=(case.in viscous.reynolds=100 viscous.plate_cells=12 viscous.domain=6 inviscid.plate_nodes=20 output.snapshots=0)
short=("${small[@]}" run.end_time=0.5)
endless=("${small[@]}" run.end_time=1000)
both=alpha:1,beta:1

# exits STATUS LAYOUT ARGUMENTS...: runs platesim, with its output in `log`.
exits() {
    local status=0
    on_hosts "$2" "$platesim" "${@:3}" &>log || status=$?
    ((status == $1)) || die "platesim ${*:3} on $2 gave status $status, not $1"
}

# same_forces RUN RUN [MODEL...]
same_forces() {
    local model models=("${@:3}")
    (($# > 2)) || models=(viscous inviscid)
    for model in "${models[@]}"; do
        (($(wc -l <"$1/$model/forces.csv") > 1)) || die "$1/$model has no forces"
        cmp {"$1","$2"}/"$model"/forces.csv
    done
}

exists() {
    compgen -G "$1" >/dev/null
}

# Takes a run that was cut short a little further on both hosts, and compares it with an unbroken
# run on one: recovers RUN MODEL
recovers() {
    local end case
    # The last line may be half written.
    end=$(tail -n 2 "$1/$2/forces.csv" | awk -F , 'NR == 1 { print $1 + 0.2 }')
    case=("${small[@]}" "run.model=$2" "run.end_time=$end")
    exits 0 $both "${case[@]}" --out "$1" --restart
    expect log "resuming from $1/$2/checkpoint"
    if exists "$1/$2/*.damaged" || exists "$1/$2/*.partial*"; then
        die "$1/$2 holds a broken file"
    fi
    exits 0 alpha:2 "${case[@]}" --out "$1-unbroken"
    same_forces "$1" "$1-unbroken" "$2"
}

test_the_hosts_are_two() {
    [[ $(on_hosts $both hostname | sort | xargs) == "alpha beta" ]]
}

test_the_forces_are_those_of_one_host() {
    exits 0 alpha:2 "${short[@]}" --out one
    exits 0 $both "${short[@]}" output.snapshots=2 --out two
    expect log "on 2 ranks"
    same_forces one two
    exists "two/viscous/snapshot-*.h5"
}

test_a_run_restarts_on_another_layout() {
    exits 0 alpha:3 "${short[@]}" --out three
    exits 0 alpha:1,beta:2 "${small[@]}" run.end_time=0.25 --out moved
    cp -r moved shrunk
    exits 0 alpha:2,beta:1 "${short[@]}" --out moved --restart
    expect log "on 3 ranks, resuming"
    same_forces three moved

    # On another number of ranks, the viscous forces change by round-off.
    exits 0 $both "${short[@]}" --out shrunk --restart
    expect log "on 2 ranks, resuming"
    same_forces three shrunk inviscid
    paste -d , {three,shrunk}/viscous/forces.csv | awk -F , '
        NR > 1 { for (i = 1; i <= NF / 2; i++) if (($i - $(i + NF / 2)) ^ 2 > 1e-18 * (1 + $i ^ 2)) exit 1 }'
}

test_usr1_to_the_launcher_or_to_the_other_host_stops_on_a_checkpoint() {
    local job host name model
    for job in "alpha mpirun viscous" "beta ${platesim##*/} inviscid"; do
        read -r host name model <<<"$job"
        exits 75 $both "${endless[@]}" "run.model=$model" --out "warned-$host" &
        wait_for "the first steps" grep -qs '^0\.[1-9]' "warned-$host/$model/forces.csv"
        signal USR1 "$host" "$name"
        wait $!
        expect log "a signal asked for a stop"
        recovers "warned-$host" "$model"
    done
}

test_a_sweep_and_a_convergence_study_span_the_hosts() {
    local run
    exits 0 alpha:2 sweep "${short[@]}" motion.kc=1,1.5,2 --out sweep-one
    exits 0 $both sweep "${short[@]}" motion.kc=1,1.5,2 --out sweep-two
    expect log "3 of 3 runs are done"
    for run in sweep-one/*/; do
        same_forces "$run" "${run/one/two}"
    done
    exits 0 $both converge "${short[@]}" --out study
    expect study/converge.json order
}

# Its processes die, and the launcher ends the job.
test_a_host_dies_in_mid_run() {
    local model
    for model in viscous inviscid; do
        on_hosts $both "$platesim" "${endless[@]}" run.model=$model checkpoint.interval=0.5 --out "run-$model" &>log &
        wait_for "a checkpoint" exists "run-$model/$model/checkpoint-*.h5"
        signal KILL beta
        ended_by_itself $!
        wait_for "alpha's ranks to end" is_idle alpha
        recovers "run-$model" $model
    done
}

ended_by_itself() {
    local status=0
    wait "$1" || status=$?
    ((status != 0 && status != 124)) || die "a job that lost a host gave status $status"
}

# Freezes beta with a checkpoint half written, or else lets it go on.
catch_in_checkpoint() {
    local ranks
    mapfile -t ranks < <(processes_on beta "${platesim##*/}")
    kill -STOP "${ranks[@]}"
    find "/proc/${ranks[0]}/fd" -lname '*checkpoint-*.partial' 2>/dev/null | grep -q . && return
    kill -CONT "${ranks[@]}"
    return 1
}

# It falls silent, as in a power cut, and what is left of the job is killed, as SLURM would.
test_a_host_dies_in_mid_checkpoint() {
    local model
    for model in viscous inviscid; do
        on_hosts $both "$platesim" "${endless[@]}" run.model=$model checkpoint.interval=0.01 --out "cut-$model" &>log &
        wait_for "a checkpoint" exists "cut-$model/$model/checkpoint-*.h5"
        wait_for "the middle of a checkpoint" catch_in_checkpoint
        cable down
        signal KILL beta
        signal KILL alpha
        wait $! || true
        wait_for "alpha's ranks to end" is_idle alpha
        cable up
        exists "cut-$model/$model/checkpoint-*.partial" || die "no checkpoint was cut short"
        recovers "cut-$model" $model
    done
}

test_a_folder_that_only_one_host_has_is_refused_before_any_work() {
    local command before
    for command in "" sweep converge; do
        exits 2 $both $command "${short[@]}" --out "local/new$command"
        expect log "local/new$command on alpha is not shared with beta"
        [[ -z $(ls -A "local/new$command") ]] || die "local/new$command was written to"
    done

    # A copy on beta's own disk is not the same folder.
    exits 0 alpha:2 "${short[@]}" --out local/old
    cp -r local/old .beta-disk
    echo stale >.beta-disk/old/.shared
    before=$(find local/old -type f -printf '%p %T@\n')
    for command in --overwrite --restart; do
        exits 2 $both "${short[@]}" --out local/old $command
        expect log "not shared with beta"
    done
    [[ $(find local/old -type f -printf '%p %T@\n') == "$before" ]] || die "local/old was changed"

    mkdir guarded
    READ_ONLY_ON_BETA=$scratch/guarded exits 2 $both "${short[@]}" --out guarded
    expect log "not shared with beta (Read-only"
}

# One at a time, as some kill all that runs on a host.
for name in $(compgen -A function test_); do
    start=$SECONDS
    "$name"
    echo "$name: ok ($((SECONDS - start)) s)"
done
