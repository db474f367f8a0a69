//! `PLATESIM_SIMD`, and the instruction sets that it chooses between.

use crate::support::{Finished, MODELS, Sandbox, TINY_CASE, largest_difference};

fn run_capped(sandbox: &Sandbox, cap: &str, ranks: Option<usize>, arguments: &str) -> Finished {
    let mut command = sandbox.command(ranks, arguments);
    command.env("PLATESIM_SIMD", cap);
    sandbox.start(command).wait()
}

#[test]
fn the_cap_limits_the_instructions_and_a_bad_one_is_refused() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let version = |cap: &str| run_capped(&sandbox, cap, None, "--version").succeeds();
    version("none").says("vector instructions: none");
    let plain = |cap| version(cap).count("vector instructions: none");
    assert_eq!(plain("AVX-512"), plain(""));
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        version("avx2").says("vector instructions: AVX2");
    }
    run_capped(&sandbox, "avx3", Some(2), "case.in --out run")
        .exits(2)
        .says_once("PLATESIM_SIMD is `avx3`: expected avx512, avx2, neon or none");
    assert!(!sandbox.path("run").exists());
}

#[test]
fn every_instruction_set_gives_the_plain_forces_to_round_off() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    for cap in ["none", "avx2", "avx512"] {
        run_capped(&sandbox, cap, Some(2), &format!("case.in --out {cap}")).succeeds();
        for model in MODELS {
            let [plain, capped] = ["none", cap]
                .map(|run| sandbox.column(&format!("{run}/{model}/forces.csv"), "normal_force"));
            let difference = largest_difference(&capped, &plain);
            assert!(difference < 1e-9, "{model} with {cap}: {difference}");
        }
    }
}
