# shellcheck shell=bash
# Sourced by test-hosts.sh: two hosts, `alpha` and `beta`, on one machine. Each is a network
# namespace with a host name of its own. One cable joins them, and nothing leads out. It needs root.

namespaces=()

# start_hosts FOLDER: they share FOLDER, but for FOLDER/local, where beta has a disk of its own.
start_hosts() {
    local host number=0
    export HOSTS_FOLDER=$1 HOSTS_PREFIX=platesim-$$
    mkdir -p "$1"/{local,.beta-disk,.tmp}
    printf '%s\n' "127.0.0.1 localhost" "192.0.2.1 alpha" "192.0.2.2 beta" >"$1/.hosts"
    for host in alpha beta; do
        ip netns add "$HOSTS_PREFIX-$host"
        namespaces+=("$HOSTS_PREFIX-$host")
    done
    ip -n "$HOSTS_PREFIX-alpha" link add cable type veth peer name cable netns "$HOSTS_PREFIX-beta"
    for host in alpha beta; do
        ip -n "$HOSTS_PREFIX-$host" address add "192.0.2.$((++number))/24" dev cable
        ip -n "$HOSTS_PREFIX-$host" link set lo up
        ip -n "$HOSTS_PREFIX-$host" link set cable up
    done

    # It stands in for ssh: enter HOST COMMAND...
    cat >"$1/enter" <<'SCRIPT'
#!/bin/sh
host=$1
shift
exec ip netns exec "$HOSTS_PREFIX-$host" unshare --uts --mount sh -ec '
    hostname "$0"
    mount --bind "$HOSTS_FOLDER/.hosts" /etc/hosts
    [ "$0" = alpha ] || mount --bind "$HOSTS_FOLDER/.beta-disk" "$HOSTS_FOLDER/local"
    [ "$0" = alpha ] || [ -z "$READ_ONLY_ON_BETA" ] || mount --bind -o ro "$READ_ONLY_ON_BETA" "$READ_ONLY_ON_BETA"
    exec sh -c "$1"' "$host" "$*"
SCRIPT
    chmod +x "$1/enter"
    "$1/enter" beta true
}

# on_hosts LAYOUT COMMAND...: mpirun on alpha, for a layout such as alpha:2,beta:1.
on_hosts() {
    local launch=(timeout --kill-after 5 180 mpirun --host "$1" --bind-to none
        --mca plm_rsh_agent "$HOSTS_FOLDER/enter" --mca pml ob1 --mca btl "self,vader,tcp"
        --mca btl_vader_backing_directory "$HOSTS_FOLDER/.tmp" --mca orte_tmpdir_base "$HOSTS_FOLDER/.tmp"
        --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 0 "${@:2}")
    "$HOSTS_FOLDER/enter" alpha exec "${launch[@]@Q}" </dev/null
}

# processes_on HOST [NAME]
processes_on() {
    local process
    for process in $(ip netns pids "$HOSTS_PREFIX-$1"); do
        if [[ -z ${2:-} ]] || grep -qsx "$2" "/proc/$process/comm"; then
            echo "$process"
        fi
    done
}

# signal SIGNAL HOST [NAME]
signal() {
    processes_on "${@:2}" | xargs --no-run-if-empty kill "-$1" 2>/dev/null || true
}

# cable up|down
cable() {
    ip -n "$HOSTS_PREFIX-beta" link set cable "$1"
}

is_idle() {
    [[ -z $(processes_on "$1") ]]
}

stop_hosts() {
    local namespace
    for namespace in "${namespaces[@]}"; do
        signal KILL "${namespace##*-}"
        ip netns delete "$namespace"
    done
}
