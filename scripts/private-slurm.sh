# shellcheck shell=bash
# Sourced by test-slurm.sh: a one-node SLURM on the loopback interface, with its own key, sockets,
# ports and state in one folder. It needs root, and leaves any other SLURM on the machine alone.

daemons=()

# The first of two neighbouring ports on which nothing listens.
free_ports() {
    local port
    while port=$((20000 + RANDOM % 10000)); do
        grep -qsE ":($(printf '%04X|%04X' "$port" $((port + 1)))) " /proc/net/tcp{,6} || break
    done
    echo "$port"
}

# start_slurm FOLDER: afterwards SLURM's commands talk to it.
start_slurm() {
    local folder=$1 host port
    host=$(hostname -s)
    port=$(free_ports)
    mkdir -p "$folder"/{state,spool}
    (umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")

    export SLURM_CONF=$folder/slurm.conf
    cat >"$SLURM_CONF" <<CONF
ClusterName=platesim
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
# A requeued job waits until its old credential has expired.
AuthInfo=socket=$folder/munge.socket,cred_expire=5
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0,bf_interval=1
# More CPUs than the machine may have, so that the tests' small jobs run side by side.
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=16
PartitionName=test Nodes=$host Default=YES State=UP
CONF

    munged --foreground --force --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
        --pid-file="$folder/munged.pid" --seed-file="$folder/munge.seed" &>"$folder/munged.log" &
    daemons+=($!)
    wait_for "munge to start" test -S "$folder/munge.socket"
    slurmctld -D &>"$folder/slurmctld.log" &
    daemons+=($!)
    slurmd -D &>"$folder/slurmd.log" &
    daemons+=($!)
    wait_for "SLURM to start" node_is_idle
}

node_is_idle() {
    [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]
}

queue_is_empty() {
    [[ -z $(squeue --noheader 2>/dev/null) ]]
}

stop_slurm() {
    ((${#daemons[@]})) || return 0
    scancel --partition test 2>/dev/null || true
    (wait_for "the jobs to end" queue_is_empty) || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait "${daemons[@]}" || true
}
