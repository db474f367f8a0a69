//! Several plates, driven or free.

use std::f64::consts::PI;

use super::*;

const EVERYTHING: &str = "inviscid.physics=fitted inviscid.critical_suction=0.1";

/// The keys of the first plate's formula, and then those of a plate named `other`.
fn pair(first: &str, other: &str, settings: &str) -> Simulation {
    let motions = format!("{first} [motion.other] kind=formula {other}").replace(' ', "\n");
    start(ModelKind::Inviscid, &motions, settings)
}

fn steady_lifts(mut simulation: Simulation) -> Vec<f64> {
    let lifts = histories(&mut simulation, "lift", 300.0);
    lifts.iter().map(|lift| lift[lift.len() - 1]).collect()
}

#[test]
fn steady_lift_follows_the_theory_of_biplanes_tandems_and_ground_effect() {
    let (settings, first) = (format!("{ATTACHED} {STEADY}"), "angle=-0.1 stream=1");
    let alone = PI * 0.1f64.to_radians();
    let with = |other: String| steady_lifts(pair(first, &other, &settings));
    for (gap, expected) in [(0.5, 0.7309), (1.0, 0.8545), (2.0, 0.9473)] {
        let lifts = with(format!("angle=-0.1 y={gap}"));
        let ratio = (lifts[0] + lifts[1]) / (2.0 * alone);
        assert_within(&format!("biplane, gap {gap}"), ratio, expected, 0.02);
    }
    for (gap, front) in [(0.5, 1.3559), (1.0, 1.2587)] {
        let lifts = with(format!("angle=-0.1 x=1+{gap}"));
        assert_within(
            &format!("tandem front, gap {gap}"),
            lifts[0] / alone,
            front,
            0.02,
        );
        assert_within("and rear", lifts[1] / alone, 2.0 - front, 0.02);
    }
    for (height, expected) in [(0.25, 1.5208), (0.5, 1.1908), (1.0, 1.0574)] {
        let lifts = with(format!("angle=0.1 y=-2*{height}"));
        assert_within(
            &format!("ground, height {height}"),
            lifts[0] / alone,
            expected,
            0.02,
        );
    }
}

const FLAPPING: &str = "y=0.2*sin(4*t) angle=-20*cos(4*t) pivot=0.25";

#[test]
fn a_distant_plate_acts_as_a_lone_one_of_its_own_scale() {
    // At half the size and the same speed, all is twice as quick, and the Reynolds number is half.
    let half = "chord=0.5 y=1000+0.1*sin(8*t) angle=-20*cos(8*t) pivot=0.25";
    let first = format!("{FLAPPING} stream=1");
    let scaled =
        "inviscid.delta=0.176 inviscid.dt=0.01 inviscid.wall_decay=0.435 viscous.reynolds=500";
    for (column, scale) in [
        ("normal_force", 0.5),
        ("tangential_force", 0.5),
        ("moment", 0.25),
    ] {
        let both = histories(&mut pair(&first, half, EVERYTHING), column, 0.6);
        let same = histories(&mut lone(&first, EVERYTHING), column, 0.6);
        let larger = histories(
            &mut lone(&first, &format!("{EVERYTHING} {scaled}")),
            column,
            1.2,
        );
        let smaller = Vec::from_iter(larger[0].iter().map(|load| scale * load));
        let errors = [
            relative_l1(&both[0], &same[0]),
            relative_l1(&both[1], &smaller),
        ];
        println!(
            "1000 chords apart, {column}: {:.1e} and {:.1e}",
            errors[0], errors[1]
        );
        assert!(errors[0] < 1e-5 && errors[1] < 1e-5);
    }
}

#[test]
fn the_order_of_the_plates_changes_only_round_off() {
    let fin = "x=1.2 y=0.3 angle=10*sin(3*t) pivot=0";
    let run = |first: &str, other: &str, body: &str| {
        let settings = format!("{EVERYTHING} {body}.mass=0.2 {body}.bending=0.5");
        histories(
            &mut pair(&format!("{first} stream=1"), other, &settings),
            "force_y",
            1.0,
        )
    };
    let (forwards, backwards) = (run(FLAPPING, fin, "body.other"), run(fin, FLAPPING, "body"));
    for (a, b) in forwards.iter().zip(backwards.iter().rev()) {
        println!("in the other order: {:.1e}", relative_l1(a, b));
        assert!(relative_l1(a, b) < 1e-9);
    }
}

/// Each vortex's position and circulation, of the sheets whose names start with any of `names`.
fn vortices(simulation: &mut Simulation, names: &[&str]) -> Vec<[f64; 3]> {
    let (fields, mut vortices) = (simulation.fields(), Vec::new());
    for name in names {
        let [at, strengths] =
            ["sheet", "circulation"].map(|part| &fields[&format!("{name}_{part}")]);
        vortices.extend((0..strengths.len()).map(|i| [at[[i, 0]], at[[i, 1]], strengths[i]]));
    }
    vortices
}

const SHEETS: [&str; 6] = [
    "left",
    "right",
    "bound",
    "other_left",
    "other_right",
    "other_bound",
];

#[test]
fn each_plate_keeps_kelvins_theorem_and_stops_every_sheet() {
    // The wake of the first runs into a bent plate that stands across it.
    let first = format!("{FLAPPING} stream=1");
    let mut simulation = pair(
        &first,
        "x=1.2 angle=80 curvature=1.5+sin(3*t)",
        "inviscid.dt=0.01",
    );
    let (mut sides, mut stopped) = ([(); 4].map(|()| Vec::new()), [0; 4]);
    for _ in 0..200 {
        simulation.step().unwrap();
        for own in SHEETS.chunks(3) {
            let total: f64 = vortices(&mut simulation, own)
                .iter()
                .map(|vortex| vortex[2])
                .sum();
            assert!(total.abs() < 1e-12);
        }
        let plate = vortices(&mut simulation, &["other_bound"]);
        for (sheet, name) in ["left", "right", "other_left", "other_right"]
            .iter()
            .enumerate()
        {
            // The signed distance of each point that is close to the middle part of the plate.
            let distance = |&[x, y, _]: &[f64; 3]| {
                let near = plate[10..91].windows(2).filter_map(|ends| {
                    let (dx, dy) = (ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]);
                    let (x, y, length) = (x - ends[0][0], y - ends[0][1], dx.hypot(dy));
                    let (along, across) = ((x * dx + y * dy) / length, (y * dx - x * dy) / length);
                    ((0.0..length).contains(&along) && across.abs() < 0.05).then_some(across)
                });
                near.min_by(|a, b| a.abs().total_cmp(&b.abs()))
                    .unwrap_or(f64::NAN)
            };
            let now = Vec::from_iter(vortices(&mut simulation, &[name]).iter().map(distance));
            assert!(
                !now.iter()
                    .zip(&sides[sheet])
                    .any(|(now, before)| now * before < 0.0)
            );
            stopped[sheet] += now.iter().filter(|distance| distance.abs() < 1e-8).count();
            sides[sheet] = now;
        }
    }
    assert!(stopped[0] + stopped[1] > 0, "{stopped:?}");
}

/// The fluid's impulse is Σ Γ (y, −x).
#[test]
fn two_free_plates_conserve_momentum_with_the_fluid() {
    let masses = [0.5, 0.05];
    let settings = "inviscid.delta=0.025 inviscid.dt=0.0025 body.free=x+y+angle body.mass=0.5 \
        body.start_velocity_y=1 body.other.free=x+y+angle body.other.mass=0.05";
    let mut simulation = pair("angle=15", "x=0.3 y=0.7 angle=-10", settings);
    let momenta = |simulation: &mut Simulation| {
        let impulse = |sum: [f64; 2], &[x, y, circulation]: &[f64; 3]| {
            [sum[0] + circulation * y, sum[1] - circulation * x]
        };
        let fluid = vortices(simulation, &SHEETS).iter().fold([0.0; 2], impulse);
        let velocities = Vec::from_iter(simulation.plates().map(|plate| plate.plate().velocity));
        let plates = [0, 1].map(|i| masses[0] * velocities[0][i] + masses[1] * velocities[1][i]);
        (plates, fluid)
    };
    let before = momenta(&mut simulation);
    simulation.advance_to(1.0).unwrap();
    let after = momenta(&mut simulation);
    let lost = [0, 1].map(|i| before.0[i] - after.0[i]);
    let gained = [0, 1].map(|i| after.1[i] - before.1[i]);
    let error = (lost[0] - gained[0]).hypot(lost[1] - gained[1]) / lost[0].hypot(lost[1]);
    println!("momentum: the plates lost {lost:.5?} and the fluid gained {gained:.5?}: {error:.1e}");
    assert!(lost[1] > 0.1 && error < 0.03);
}

#[test]
fn both_couplings_give_one_path() {
    let settings = "body.free=x+y+angle body.mass=0.3 body.weight=1 inviscid.physics=fitted";
    let [extrapolated, implicit] = ["extrapolated", "implicit"].map(|coupling| {
        let settings = format!("{settings} inviscid.coupling={coupling}");
        histories(&mut lone("angle=25", &settings), "angle", 2.0)
    });
    let difference = relative_l1(&implicit[0], &extrapolated[0]);
    println!("the two couplings: {difference:.1e}");
    assert!(difference > 0.0 && difference < 1e-3);
}

#[test]
fn the_lightest_plates_move_smoothly() {
    let free = "body.free=x+y+angle body.mass=0.01 body.weight=0.5";
    let both = format!("{free} {}", free.replace("body", "body.other"));
    for physics in ["inviscid.friction=1", EVERYTHING] {
        let simulations = [
            lone("angle=20", &format!("{physics} {free}")),
            pair(
                "angle=10",
                "x=0.2 y=0.5 angle=5",
                &format!("{physics} {both}"),
            ),
            lone(
                "angle=10 pivot=0.5",
                &format!("{physics} {free} body.bending=0.1"),
            ),
            lone(
                "y=0.2*(1-cos(4*t))^2 pivot=0.25 stream=1",
                &format!("{physics} body.mass=0.01 body.bending=0.3"),
            ),
        ];
        for (case, mut simulation) in simulations.into_iter().enumerate() {
            for force in histories(&mut simulation, "normal_force", 1.0) {
                let bend = |three: &[f64]| (three[0] - 2.0 * three[1] + three[2]).abs();
                let jitter: f64 = force[20..].windows(3).map(bend).sum();
                let size: f64 = force[20..].iter().map(|force| force.abs()).sum();
                println!("jitter of light case {case}: {:.1e}", jitter / size);
                assert!(jitter < 0.02 * size);
            }
        }
    }
}

#[test]
fn a_copy_of_free_and_bent_plates_goes_on_exactly() {
    let settings = format!(
        "{EVERYTHING} inviscid.merge_tolerance=1e-3 inviscid.dt=0.02 inviscid.plate_nodes=40 \
         body.mass=0.1 body.bending=0.5 body.other.free=y+angle body.other.mass=0.05 \
         body.other.stiffness_y=2 body.other.stiffness_angle=1"
    );
    let first = format!("{FLAPPING} stream=1");
    let mut simulation = pair(&first, "x=1.5 chord=0.6 pivot=0", &settings);
    for time in [0.0, 0.1, 5.12] {
        simulation.advance_to(time).unwrap();
        let mut copy = Simulation::restore(&simulation.save().unwrap()).unwrap();
        assert!(copy.row().eq(simulation.row()));
        let [a, b] = [&mut copy, &mut simulation].map(|run| histories(run, "moment", time + 0.06));
        assert_eq!(a, b);
    }
    assert!(
        vortices(&mut simulation, &["right"]).len() < 250,
        "nothing was merged"
    );
}

#[test]
fn a_wake_is_not_merged_before_it_meets_another_plate() {
    let [whole, merged] = [0.0, 1e-4].map(|tolerance| {
        let settings = format!("{ATTACHED} inviscid.dt=0.025 inviscid.merge_tolerance={tolerance}");
        let mut simulation = pair("y=0.1*sin(3*t) stream=1", "x=9 y=0.4", &settings);
        let forces = histories(&mut simulation, "lift", 16.0);
        (forces, vortices(&mut simulation, &["right"]).len())
    });
    assert!(merged.1 < whole.1 - 50);
    assert!(relative_l1(&merged.0[1][400..], &whole.0[1][400..]) < 2e-3);
}

#[test]
fn the_flow_in_the_far_wake_is_right_or_is_withheld() {
    let points = Vec::from_iter((0..60).map(|i| [0.25 * f64::from(i) - 1.9, 0.3]));
    let run = |settings: &str| {
        let settings = format!("inviscid.physics=fitted inviscid.dt=0.025 {settings}");
        let mut simulation = lone("y=0.2*sin(pi*t) angle=-15*cos(pi*t) stream=1", &settings);
        simulation.advance_to(14.0).unwrap();
        let flow = simulation.flow_at(&points);
        let warns = simulation
            .warnings()
            .concat()
            .contains("merge_tolerance = 0");
        (flow, warns)
    };
    let (whole, merged) = (
        run("inviscid.merge_tolerance=0"),
        run("inviscid.merge_tolerance=1e-4"),
    );
    assert!(merged.1 && !whole.1);
    assert!(merged.0[..12].iter().all(|flow| flow[0].is_finite()));
    for (merged, whole) in merged.0.iter().zip(&whole.0) {
        let error = (merged[0] - whole[0]).hypot(merged[1] - whole[1]);
        assert!(
            whole[0].is_finite() && (merged[0].is_nan() || error < 0.03),
            "{error}"
        );
    }
}

#[test]
fn a_gap_that_the_blobs_cannot_resolve_draws_a_warning_that_survives_a_restart() {
    for (least, warns) in [(0.05, true), (0.15, false)] {
        let mut simulation = pair("stream=1", &format!("y={least}+(t-0.2)^2*4"), "");
        simulation.advance_to(0.5).unwrap();
        let warnings = simulation.copy().unwrap().warnings().concat();
        assert_eq!(warnings.contains("cannot resolve"), warns, "{warnings}");
    }
}

#[test]
fn a_plate_that_is_small_beside_the_blobs_draws_a_warning() {
    let warnings = |settings| {
        pair("stream=1", "y=1 chord=0.2", settings)
            .warnings()
            .concat()
    };
    assert!(warnings("").contains("chord of plate `other`"));
    assert!(!warnings("inviscid.delta=0.04").contains("chord of plate"));
}

#[test]
fn a_kind_of_motion_that_assumes_a_unit_chord_draws_a_warning_for_another() {
    for (chord, warns) in [(1, false), (2, true)] {
        let other = format!("[motion.other] kind=pitch strouhal=0.2 kc=1 y=3 chord={chord}");
        let warnings = lone(&format!("stream=1 {other}"), "").warnings().concat();
        assert_eq!(warnings.contains("one of chord 1"), warns, "{warnings}");
    }
}
