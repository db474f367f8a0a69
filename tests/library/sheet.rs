//! The vortex sheet with several plates, and with plates that bend.

use std::f64::consts::PI;

use super::*;

/// For linear theory: the flow leaves the trailing edges alone.
const ATTACHED: &str = "inviscid.shedding=right inviscid.plate_nodes=32";
/// A steady state needs no short step.
const STEADY: &str = "inviscid.dt=0.1 inviscid.merge_tolerance=1e-4";
const EVERYTHING: &str = "inviscid.physics=fitted inviscid.critical_suction=0.1";

/// The keys of the first plate's formula, and then those of a plate named `other`.
fn pair(first: &str, other: &str, settings: &str) -> Simulation {
    let motions = format!("{first} [motion.other] kind=formula {other}").replace(' ', "\n");
    start(ModelKind::Inviscid, &motions, settings)
}

fn lone(motion: &str, settings: &str) -> Simulation {
    start(ModelKind::Inviscid, &motion.replace(' ', "\n"), settings)
}

/// A column of each plate's table, at each step until `end`.
fn histories(simulation: &mut Simulation, name: &str, end: f64) -> Vec<Vec<f64>> {
    let mut histories = vec![Vec::new(); simulation.plates().len()];
    while !simulation.has_reached(end) {
        simulation.step().unwrap();
        for (history, plate) in histories.iter_mut().zip(simulation.plates()) {
            let column = plate.columns().iter().position(|column| *column == name);
            history.extend(plate.row().nth(column.unwrap()));
        }
    }
    histories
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

/// Kutta's solution has the lift π b sin(α + β)/cos β and no drag, for an arc that turns through
/// 4β and whose edges are b apart.
#[test]
fn a_circular_arc_has_kuttas_lift_and_no_drag() {
    for (turn, incidence) in [(0.4f64, 0.0f64), (1.5, 5.0)] {
        let motion = format!("angle=-{incidence} curvature=-{turn} pivot=0.5 stream=1");
        let run = History::until(lone(&motion, &format!("{ATTACHED} {STEADY}")), 300.0);
        let (span, beta) = ((0.5 * turn).sin() / (0.5 * turn), 0.25 * turn);
        let expected = PI * span * (incidence.to_radians() + beta).sin() / beta.cos();
        assert_within(
            &format!("arc of {turn} rad"),
            run.last("lift"),
            expected,
            0.005,
        );
        println!("its thrust: {:.5}", run.last("thrust"));
        assert!(run.last("thrust").abs() < 0.002 * expected);
    }
}

/// The stiffness at which `growth` changes sign, from its values 2% to either side of `expected`.
fn threshold(expected: f64, growth: impl Fn(f64) -> [f64; 2]) -> [f64; 2] {
    let [soft, stiff] = [0.98, 1.02].map(|factor| growth(factor * expected));
    assert!(soft[0] > stiff[0]);
    let part = soft[0] / (soft[0] - stiff[0]);
    [
        expected * (0.98 + 0.04 * part),
        soft[1] + part * (stiff[1] - soft[1]),
    ]
}

/// The growth rate and ω of the trailing edge's mode near `omega`, from its complex amplitude in
/// two windows. A heavy flag's other modes last too long for the peaks to tell.
fn mode_near(run: &History, omega: f64) -> [f64; 2] {
    const LENGTH: f64 = 20.0;
    const SHIFT: f64 = 6.0;
    let (times, path) = (run.column("time"), run.column("right_y"));
    let [[a, b], [c, d]] = [6.0, 6.0 + SHIFT].map(|start| {
        [f64::cos, f64::sin].map(|wave| {
            let window = |t: f64| (PI * ((t - start) / LENGTH).clamp(0.0, 1.0)).sin().powi(4);
            let terms = (times.iter().zip(&path)).map(|(&t, y)| y * window(t) * wave(omega * t));
            run.integral(&Vec::from_iter(terms))
        })
    });
    let turn = (a * d - b * c).atan2(a * c + b * d);
    [(c.hypot(d) / a.hypot(b)).ln() / SHIFT, omega - turn / SHIFT]
}

/// `scripts/analysis/flag_theory.py` gives the theory's values. Its wake has no blobs, and a flat
/// wake needs none.
#[test]
fn a_flag_flutters_at_the_stiffness_and_frequency_of_linear_theory() {
    for (mass, bending, frequency) in [
        (1.0 / 3.0, 0.00418, 4.125),
        (0.5, 0.005498, 4.118),
        (0.77, 0.01679, 2.516),
        (1.0, 0.03242, 3.089),
        (3.0, 0.1084, 3.668),
        (10.0, 0.1204, 2.189),
    ] {
        let found = threshold(bending, |bending| {
            let settings = format!(
                "{ATTACHED} inviscid.delta=0.001 inviscid.dt=0.01 inviscid.merge_tolerance=1e-4 \
                 body.mass={mass} body.bending={bending} body.start_bend=0.01"
            );
            let run = History::until(lone("pivot=0 stream=1", &settings), 32.0);
            mode_near(&run, frequency)
        });
        assert_within(
            &format!("flutter stiffness, mass {mass:.2}"),
            found[0],
            bending,
            0.03,
        );
        assert_within("its frequency", found[1], frequency, 0.03);
    }
}

/// By Southwell's method: at a small incidence the deflection is as 1/(B − the critical B).
#[test]
fn an_inverted_flag_diverges_at_the_stiffness_of_linear_theory() {
    let stiffnesses = [0.6, 0.65];
    let [soft, stiff] = stiffnesses.map(|bending| {
        let settings = format!("{ATTACHED} {STEADY} body.mass=0.5 body.bending={bending}");
        let run = History::until(lone("angle=-0.001 pivot=1 stream=1", &settings), 400.0);
        1.0 / (run.last("left_y") - 0.001f64.to_radians())
    });
    let critical = stiffnesses[0] - soft * (stiffnesses[1] - stiffnesses[0]) / (stiff - soft);
    assert_within("divergence stiffness", critical, 1.0 / 1.84605, 0.03);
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
fn a_very_stiff_plate_has_the_loads_of_a_rigid_one() {
    let motion = "y=0.1*(1-cos(4*t)) angle=10*(1-cos(4*t)) pivot=0.25 stream=1";
    let numerics = "inviscid.dt=0.005 body.mass=0.2";
    for column in ["lift", "pivot_moment"] {
        let [rigid, stiff] = ["", "body.bending=1e6"].map(|body| {
            histories(
                &mut lone(motion, &format!("{numerics} {body}")),
                column,
                1.0,
            )
        });
        let error = relative_l1(&stiff[0][20..], &rigid[0][20..]);
        println!("very stiff, {column}: {error:.1e}");
        assert!(error < 1e-3);
    }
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
