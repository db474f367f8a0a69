#!/usr/bin/env bash
# Builds the library without the command for 64-bit ARM, and runs its tests under qemu-user, which
# checks the NEON kernels but says nothing of their speed. Arguments go to the test program, as
# filters: emulation is slow, and `scripts/test-neon.sh simd linear:: kernels vector_instructions`
# covers the kernels.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

triple=aarch64-unknown-linux-gnu
# conda-forge does not tie the standard library's version to the compiler's, and they must agree.
version=1.93.1
need_rust
need_commands aarch64-linux-gnu-gcc:gcc-aarch64-linux-gnu qemu-aarch64:qemu-user
install_packages libc6-dev-arm64-cross

# Rust's standard library for ARM comes from conda-forge if micromamba is here, or else from rustup.
if [[ ! -d $(rustc --print sysroot)/lib/rustlib/$triple ]]; then
    if has micromamba; then
        toolchain=$target/neon-toolchain
        [[ -d $toolchain/lib/rustlib/$triple ]] ||
            micromamba create --yes --quiet --prefix "$toolchain" -c conda-forge \
                "rust=$version" "rust-std-$triple=$version"
        PATH=$toolchain/bin:$PATH
    else
        rustup target add "$triple"
    fi
fi

export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
cargo test --release --locked --no-default-features --lib --target "$triple" \
    --target-dir "$target/neon" -- "$@"
