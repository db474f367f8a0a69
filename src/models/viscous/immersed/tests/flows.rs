//! Whole flows against exact solutions, the attached grid and invariants.

use std::f64::consts::PI;

use crate::models::Memory;
use crate::{ModelKind, Simulation, allocations, simd};

/// A case with nothing but `settings`, which are split at spaces. Each plate follows formulas.
fn start(settings: &str) -> Simulation {
    let usual =
        "viscous.grid=immersed viscous.resolution=draft viscous.reynolds=100 run.end_time=1";
    let text = format!("motion.kind=formula\n{}", usual.replace(' ', "\n"));
    let settings = Vec::from_iter(settings.split_whitespace());
    Simulation::from_text(&text, ModelKind::Viscous, &settings).unwrap()
}

/// The tangential force, normal force and moment on a plate at each step until `time`.
fn loads_until(run: &mut Simulation, name: &str, time: f64) -> Vec<[f64; 3]> {
    let mut loads = Vec::new();
    while !run.has_reached(time) {
        run.step().unwrap();
        loads.push(run.plate_named(name).unwrap().loads().generalised());
    }
    loads
}

fn relative_difference(a: &[[f64; 3]], b: &[[f64; 3]]) -> f64 {
    assert!(a.len() == b.len() && !a.is_empty());
    let pairs = || a.as_flattened().iter().zip(b.as_flattened());
    pairs().map(|(a, b)| (a - b).abs()).sum::<f64>() / pairs().map(|(_, b)| b.abs()).sum::<f64>()
}

fn assert_within(value: f64, exact: f64, fraction: f64) {
    assert!(
        (value / exact - 1.0).abs() < fraction,
        "{value}, not {exact}"
    );
}

const FLAPPING: &str = "motion.y=0.2*sin(3*t) motion.angle=20*cos(3*t) motion.stream=1";

#[test]
fn added_mass_is_that_of_potential_flow_alone_and_over_a_mirror_plane() {
    // From rest with unit acceleration, before the edges have shed anything that matters. The
    // markers' matrix is approximate, so the force takes a few steps to meet the wall condition.
    let first_loads = |motion: &str, cells: usize| {
        let grid = format!("viscous.plate_cells={cells} viscous.reynolds=1e6 viscous.dt=1e-3");
        loads_until(&mut start(&format!("{motion} {grid}")), "first", 3e-5)[5]
    };
    // The kernel blunts the edges, which is an error of first order.
    let limit = |motion: &str, load: usize| {
        first_loads(motion, 32)[load] - 2.0 * first_loads(motion, 64)[load]
    };
    let alone = limit("motion.y=t^2/2", 1);
    assert_within(alone, PI / 4.0, 0.01);
    assert_within(limit("motion.angle=t^2/2*180/pi", 2), PI / 128.0, 0.02);
    for (height, ratio) in [(0.25, 1.3044), (0.5, 1.1032)] {
        let mirrored = format!(
            "motion.y={height}+t^2/2 motion.image.kind=formula motion.image.y=-{height}-t^2/2"
        );
        assert_within(limit(&mirrored, 1) / alone, ratio, 0.005);
    }
}

#[test]
fn one_plate_has_the_loads_of_the_attached_grid() {
    let [immersed, attached] = ["immersed", "attached"].map(|grid| {
        let mut run = start(&format!(
            "{FLAPPING} viscous.grid={grid} viscous.plate_cells=48"
        ));
        run.advance_to(0.1).unwrap();
        loads_until(&mut run, "first", 1.0)
    });
    let difference = relative_difference(&immersed, &attached);
    assert!(difference < 0.02, "{difference}");
}

#[test]
fn the_bubble_is_that_of_the_attached_grid() {
    let [immersed, attached] = ["immersed", "attached"].map(|grid| {
        let mut run = start(&format!("motion.y=t viscous.grid={grid}"));
        run.advance_to(1.0).unwrap();
        run.model.extra_values(0)[0]
    });
    assert_within(immersed, attached, 0.03);
}

#[test]
fn a_plate_of_another_chord_has_similar_loads() {
    // Twice the size, at the same Reynolds number and with the same cells to its chord.
    let other = "motion.y=-12 motion.stream=1 viscous.dt=0.016 viscous.plate_cells=16 viscous.reynolds=50 \
                 motion.big.kind=formula motion.big.chord=2 motion.big.y=0.4*sin(1.5*t) motion.big.angle=20*cos(1.5*t)";
    let mut big = start(other);
    let mut unit = start(&format!("{FLAPPING} viscous.dt=0.008"));
    let [tangential, normal, moment] = loads_until(&mut big, "big", 1.6).pop().unwrap();
    let expected = loads_until(&mut unit, "first", 0.8).pop().unwrap();
    let difference = relative_difference(
        &[[tangential / 2.0, normal / 2.0, moment / 4.0]],
        &[expected],
    );
    assert!(difference < 0.01, "{difference}");
}

#[test]
fn far_plates_act_as_lone_ones() {
    let case = format!("{FLAPPING} viscous.plate_cells=16 viscous.dt=0.01");
    let lone = loads_until(&mut start(&case), "first", 1.0);
    let [near, far] = [2, 20].map(|distance| {
        let other = format!(
            "motion.b.kind=formula motion.b.y={distance}+0.2*sin(3*t) motion.b.angle=20*cos(3*t)"
        );
        relative_difference(
            &loads_until(&mut start(&format!("{case} {other}")), "first", 1.0),
            &lone,
        )
    });
    assert!(far < 1e-3 && near > 10.0 * far, "{near} and {far}");
}

/// A driven plate, a light free one and a flag, under the names that are given in that order.
fn mixed([driven, free, flag]: [&str; 3]) -> String {
    let plates = [
        (driven, "motion.y=0.2*sin(3*t) motion.angle=20*cos(3*t)"),
        (
            free,
            "motion.x=0.3 motion.y=0.8 motion.angle=-15 body.free=x,y,angle body.mass=0.01",
        ),
        (
            flag,
            "motion.x=0.9 motion.y=-0.4 motion.pivot=0 body.mass=0.01 body.bending=0.02",
        ),
    ];
    let in_sections = |(name, keys): (&str, &str)| {
        let keys = format!("motion.kind=formula {keys} ");
        let moved = |keys: String, section| {
            keys.replace(&format!("{section}."), &format!("{section}{name}."))
        };
        ["motion", "body"].into_iter().fold(keys, moved)
    };
    plates.map(in_sections).concat() + "motion.stream=1 viscous.plate_cells=16 viscous.dt=0.01"
}

#[test]
fn the_order_of_the_plates_changes_only_round_off() {
    let loads = |names, name| loads_until(&mut start(&mixed(names)), name, 0.8);
    let difference = relative_difference(
        &loads(["", ".a", ".b"], "b"),
        &loads([".a", ".b", ""], "first"),
    );
    assert!(difference < 1e-8, "{difference}");
}

#[test]
fn all_vector_instructions_give_the_same_bits_and_the_plain_loads_to_round_off() {
    let loads = || loads_until(&mut start(&mixed(["", ".a", ".b"])), "first", 0.01);
    let (plain, others) = simd::with_each(loads);
    for (name, loads) in &others {
        assert!(relative_difference(loads, &plain) < 1e-8, "{name}");
        assert_eq!(loads, &others[0].1, "{name}");
    }
}

#[test]
fn a_step_allocates_nothing() {
    let mut run = start(&(mixed(["", ".a", ".b"]) + " viscous.region=-2,3,-2,2"));
    run.step().unwrap();
    assert_eq!(allocations::during(|| run.advance_to(0.3).unwrap()), 0);
}

/// The momentum of the fluid, ∫ (y ω, −x ω) dA, and then that of the plates, which have this `mass`.
fn momenta(run: &mut Simulation, mass: f64) -> [[f64; 2]; 2] {
    let mut arrays = Memory::default();
    run.snapshot(&mut arrays).unwrap();
    let (nodes, mut fluid) = (&arrays.0["nodes"], [0.0; 2]);
    for (cell, vorticity) in arrays.0["vorticity"].indexed_iter() {
        let sides = |axis| [0, 1].map(|far| nodes[[cell[0] + far, cell[1] + far, axis]]);
        let ([left, right], [bottom, top]) = (sides(0), sides(1));
        if left.hypot(bottom) < 10.0 {
            let circulation = vorticity * (right - left) * (top - bottom);
            fluid[0] += 0.5 * (bottom + top) * circulation;
            fluid[1] -= 0.5 * (left + right) * circulation;
        }
    }
    let plates = |axis: usize| {
        run.plates()
            .map(|view| mass * view.plate().velocity[axis])
            .sum()
    };
    [fluid, [plates(0), plates(1)]]
}

#[test]
fn two_free_plates_conserve_momentum_with_the_fluid() {
    let mut run = start(
        "body.free=x,y,angle body.mass=1 body.start_velocity_x=0.5 body.start_velocity_y=1 \
         motion.b.kind=formula motion.b.x=0.4 motion.b.y=1 motion.b.angle=20 body.b.free=x,y,angle body.b.mass=1",
    );
    let before = momenta(&mut run, 1.0);
    run.advance_to(1.0).unwrap();
    let after = momenta(&mut run, 1.0);
    let [gained, lost] =
        [0, 1].map(|part| [0, 1].map(|axis| after[part][axis] - before[part][axis]));
    let miss = (gained[0] + lost[0]).hypot(gained[1] + lost[1]) / lost[0].hypot(lost[1]);
    assert!(
        lost[1] < -0.3 && miss < 0.01,
        "{miss}: {gained:?} against {lost:?}"
    );
}

#[test]
fn the_lightest_plates_fall_smoothly_side_by_side() {
    for reynolds in [2, 500] {
        let mut run = start(&format!(
            "viscous.reynolds={reynolds} viscous.plate_cells=24 motion.angle=10 body.free=x,y,angle body.mass=0.01 body.weight=0.3 \
             motion.b.kind=formula motion.b.y=0.4 body.b.free=x,y,angle body.b.mass=0.01 body.b.weight=0.3"
        ));
        run.advance_to(0.3).unwrap();
        let loads = loads_until(&mut run, "b", 0.8);
        let jitter = |three: &[[f64; 3]]| {
            (0..3)
                .map(|k| (three[0][k] - 2.0 * three[1][k] + three[2][k]).abs())
                .sum()
        };
        let worst = loads.windows(3).map(jitter).fold(0.0, f64::max);
        assert!(worst < 3e-4, "Re = {reynolds}: {worst}");
        // Nearly all of the weight is borne by the fluid.
        assert_within(loads[loads.len() - 1][1], 0.3, 0.05);
    }
}

const PARTING: &str = "motion.y=0.3+t^2/2 motion.angle=20 motion.b.kind=formula motion.b.x=t^2/2 motion.b.y=-0.3 \
                       viscous.plate_cells=16 viscous.dt=0.008";

#[test]
fn a_region_that_grows_gives_the_loads_of_a_wide_one() {
    let mut tight = start(&format!("{PARTING} viscous.region=-0.8,0.8,-0.6,0.8"));
    let mut wide = start(&format!("{PARTING} viscous.region=-2,2,-2,2"));
    let [tight, wide] = [&mut tight, &mut wide].map(|run| loads_until(run, "first", 1.6));
    let worst = (tight.chunks(1).zip(wide.chunks(1))).map(|(a, b)| relative_difference(a, b));
    let worst = worst.fold(0.0, f64::max);
    assert!(worst < 0.01, "{worst}");
}

#[test]
fn a_copy_goes_on_bit_for_bit_as_the_region_grows() {
    let mut run = start(&format!("{PARTING} viscous.region=-0.8,0.8,-0.6,0.8"));
    run.advance_to(0.7).unwrap();
    let mut copy = Simulation::restore(&run.save().unwrap()).unwrap();
    assert_eq!(copy.loads(), run.loads());
    assert_eq!(
        loads_until(&mut copy, "b", 1.8),
        loads_until(&mut run, "b", 1.8)
    );
}

#[test]
fn a_gap_within_the_kernel_draws_a_warning_and_stays_stable() {
    let warnings = |gap: f64| {
        let mut run = start(&format!(
            "motion.y={gap}+t^2/2 motion.stream=1 motion.b.kind=formula motion.b.y=t^2/2"
        ));
        let [first, second] = ["first", "b"].map(|name| {
            run.advance_to(0.2).unwrap();
            run.plate_named(name).unwrap().loads().normal
        });
        // Together they accelerate a little more fluid than one plate does.
        assert!(
            (1.0..2.5).contains(&(-(first + second) / (PI / 4.0))),
            "{first} and {second}"
        );
        run.model.warnings().concat()
    };
    assert_eq!(warnings(0.11), "");
    assert!(warnings(0.05).contains("plates first and b narrowed to 1.6 cells"));
    assert!(warnings(0.002).contains("viscous.plate_cells"));
}
