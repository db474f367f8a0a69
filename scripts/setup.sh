# shellcheck shell=bash
# Sourced by the other scripts: installs what a fresh machine lacks, and builds platesim.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}

if ((EUID == 0)); then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

die() {
    echo "error: $*" >&2
    exit 1
}

has() {
    command -v "$1" >/dev/null
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if ! has apt-get || { ((EUID != 0)) && ! { has sudo && sudo true; }; }; then
        die "these are missing, by their Debian names, and cannot be installed from here: ${missing[*]}
On a cluster, load modules for a C compiler, MPI, parallel HDF5 and LLVM, for example
    module load gcc openmpi hdf5-parallel llvm
and set HDF5_DIR to that HDF5's prefix. docs/cluster.md has the details."
    fi
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    echo "installing ${missing[*]}" >&2
    # One broken third-party source need not stop the install.
    "${apt[@]}" update >&2 || true
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2
}

# Installs the package after each command that is missing: need_commands COMMAND:PACKAGE...
need_commands() {
    local pair packages=()
    for pair in "$@"; do
        has "${pair%%:*}" || packages+=("${pair#*:}")
    done
    install_packages "${packages[@]}"
}

has_parallel_hdf5() {
    local flags=("${HDF5_DIR:-}/include")
    if [[ -z ${HDF5_DIR:-} ]]; then
        read -ra flags < <(PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 pkg-config --cflags-only-I hdf5 2>/dev/null) ||
            return 1
    fi
    grep -rqs --include 'H5pubconf*.h' 'define H5_HAVE_PARALLEL 1' /dev/null "${flags[@]#-I}"
}

has_libclang() {
    [[ ${LIBCLANG_PATH:-} ]] ||
        compgen -G "$(llvm-config --libdir 2>/dev/null)/libclang.so*" >/dev/null ||
        compgen -G '/usr/lib/llvm-*/lib/libclang.so' >/dev/null ||
        compgen -G '/usr/lib64/libclang.so*' >/dev/null
}

# Libraries from a site's modules are used as they are.
need_libraries() {
    local packages=()
    has cc || packages+=(build-essential)
    has pkg-config || packages+=(pkg-config)
    has "${MPICC:-mpicc}" || [[ ${MPI_PKG_CONFIG:-}${CRAY_MPICH_DIR:-} ]] ||
        packages+=(libopenmpi-dev openmpi-bin)
    has_parallel_hdf5 || packages+=(libhdf5-openmpi-dev)
    has_libclang || packages+=(libclang-dev clang)
    install_packages "${packages[@]}"
}

has_recent_rust() {
    local wanted found
    wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml")
    found=$(rustc --version 2>/dev/null) && has cargo || return 1
    printf '%s\n' "$wanted" "$(cut -d ' ' -f 2 <<<"$found")" | sort --version-sort --check=quiet
}

# A distribution's Rust is usually too old. rustup's goes in the home directory, and neither the
# shell's profile nor an existing default toolchain is changed.
need_rust() {
    has_recent_rust && return
    PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    has_recent_rust && return
    if has rustup; then
        rustup toolchain install stable --profile minimal --no-self-update >&2
    else
        echo "installing Rust with rustup" >&2
        has curl || install_packages curl ca-certificates
        curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs |
            sh -s -- -y --profile minimal --no-modify-path >&2
    fi
    export RUSTUP_TOOLCHAIN=stable
    hash -r
    has_recent_rust || die "no recent Rust could be installed: see https://rustup.rs"
}

# Builds the binary, unless PLATESIM names one, and leaves its path in $platesim.
build_platesim() {
    # shellcheck disable=SC2034 # for the scripts that source this one
    platesim=$(realpath --canonicalize-missing "${PLATESIM:-$target/release/platesim}")
    [[ -z ${PLATESIM:-} ]] || return 0
    need_libraries
    need_rust
    cargo build --release --locked --manifest-path "$root/Cargo.toml" --target-dir "$target"
}

# The cores that this process may use. A core's second hardware thread adds nothing.
count_cores() {
    local threads cores
    threads=$(env -u OMP_NUM_THREADS nproc)
    cores=$(lscpu --parse=socket,core 2>/dev/null | grep -v '^#' | sort -u | wc -l) || true
    echo $((cores > 0 && cores < threads ? cores : threads))
}

# Runs a command on RANKS ranks, by default one a core, with MPIRUN, by default mpirun.
launch() {
    local ranks=${RANKS:-$(count_cores)}
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe \
        OMPI_MCA_orte_execute_quiet=1 "${MPIRUN:-mpirun}" -n "$ranks" "$@"
}

# wait_for WHAT COMMAND...
wait_for() {
    local deadline=$((SECONDS + 180))
    until "${@:2}"; do
        ((SECONDS < deadline)) || die "gave up waiting for $1"
        sleep 0.1
    done
}

# expect FILE PATTERN
expect() {
    grep -q -- "$2" "$1" || die "$1 lacks \"$2\""
}
