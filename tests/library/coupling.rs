//! What must hold of any free plate.

use std::fmt::Write;

use ModelKind::{Inviscid, Viscous};

use super::*;

/// Driven in x through a gust, and free in y and angle on springs whose far ends move.
const MOTION: &str = "x = 0.1 * (1 - cos(3*t))\ny = 0.1 * (1 - cos(4*t))\nangle = 10 * t^2\npivot = 0.25\nstream = tanh(3*t)";
const MASS: f64 = 0.8;
const INERTIA: f64 = 0.05;
const ARM: f64 = 0.2;
const WEIGHT: f64 = 0.3;
const SPRINGS: [f64; 2] = [5.0, 2.0];

fn mounted(model: ModelKind, dt: f64) -> History {
    let settings = format!(
        "{COARSE} {}.dt={dt} inviscid.friction=1 body.free=y+angle body.mass={MASS} body.inertia={INERTIA} \
         body.mass_centre={} body.weight={WEIGHT} body.stiffness_y={} body.stiffness_angle={} \
         body.damping_y=0.4 body.damping_angle=0.1",
        model.name(),
        0.25 + ARM,
        SPRINGS[0],
        SPRINGS[1]
    );
    History::until(start(model, MOTION, &settings), 1.2)
}

/// The velocity of the centre of mass in the tunnel frame, and the angular velocity, at each row.
fn velocities(run: &History) -> Vec<[f64; 3]> {
    let [u, v, spin, angle] =
        ["velocity_x", "velocity_y", "angular_velocity", "angle"].map(|name| run.column(name));
    let at = |i: usize| {
        let (spin, (sin, cos)) = (spin[i].to_radians(), angle[i].to_radians().sin_cos());
        [u[i] - ARM * spin * sin, v[i] + ARM * spin * cos, spin]
    };
    (0..u.len()).map(at).collect()
}

#[test]
fn the_energy_budget_closes() {
    for model in ModelKind::ALL {
        let run = mounted(model, 0.002);
        let [time, y, angle, thrust, lift, moment, u, v] = [
            "time",
            "pivot_y",
            "angle",
            "thrust",
            "lift",
            "pivot_moment",
            "velocity_x",
            "velocity_y",
        ]
        .map(|name| run.column(name));
        let moving = velocities(&run);
        let energy = |i: usize| {
            let ([u, v, spin], t) = (moving[i], time[i]);
            let stretch = [
                y[i] - 0.1 * (1.0 - (4.0 * t).cos()),
                (angle[i] - 10.0 * t * t).to_radians(),
            ];
            0.5 * (MASS * (u * u + v * v) + INERTIA * spin * spin)
                + 0.5 * (SPRINGS[0] * stretch[0].powi(2) + SPRINGS[1] * stretch[1].powi(2))
                + WEIGHT * (y[i] + ARM * angle[i].to_radians().sin())
        };
        let to_fluid = Vec::from_iter(
            (0..time.len()).map(|i| thrust[i] * u[i] - lift[i] * v[i] - moment[i] * moving[i][2]),
        );
        let spent = energy(time.len() - 1) - energy(0)
            + run.integral(&to_fluid)
            + run.integral(&run.column("damper_power"));
        assert_within(
            &format!("{model:?} energy"),
            spent,
            run.integral(&run.column("input_power")),
            2e-3,
        );
    }
}

#[test]
fn a_path_replayed_as_a_table_gives_the_same_loads_which_obey_newton() {
    let folder = tempfile::tempdir().unwrap();
    for model in ModelKind::ALL {
        let numerics = format!("{COARSE} {}.dt=0.002 inviscid.friction=1", model.name());
        let body = format!(
            "body.free=x+y+angle body.mass={MASS} body.weight=1 body.mass_centre={}",
            0.25 + ARM
        );
        let free = History::until(
            start(
                model,
                "angle = 30\npivot = 0.25",
                &format!("{numerics} {body}"),
            ),
            1.0,
        );
        let mut table = "time,x,y,angle_deg\n0,0,0,30\n".to_string();
        let [time, x, y, angle] =
            ["time", "pivot_x", "pivot_y", "angle"].map(|name| free.column(name));
        (0..time.len())
            .rev()
            .step_by(5)
            .rev()
            .for_each(|i| writeln!(table, "{},{},{},{}", time[i], x[i], y[i], angle[i]).unwrap());
        std::fs::write(folder.path().join("path.csv"), table).unwrap();
        let case = folder.path().join("replay.in");
        std::fs::write(
            &case,
            "[motion]\nkind = table\nfile = path.csv\npivot = 0.25",
        )
        .unwrap();
        let replay = Simulation::from_file(&case, model, &Vec::from_iter(numerics.split(' ')));
        let replay = History::until(replay.unwrap(), 1.0);

        let after_start = time.partition_point(|&time| time < 0.05);
        for load in ["force_x", "force_y", "pivot_moment"] {
            let difference = relative_l1(
                &replay.column(load)[after_start..],
                &free.column(load)[after_start..],
            );
            println!("{model:?} replayed {load}: {difference:.1e}");
            assert!(difference < 0.01, "{model:?} {load}: {difference}");
        }
        let moving = velocities(&free);
        let gained = |axis: usize| MASS * (moving[moving.len() - 1][axis] - moving[0][axis]);
        let impulse = |load| replay.integral(&replay.column(load));
        assert_within(
            &format!("{model:?} momentum in x"),
            gained(0),
            impulse("force_x"),
            0.01,
        );
        assert_within(
            &format!("{model:?} momentum in y"),
            gained(1),
            impulse("force_y") - (1.0 - time[0]),
            0.01,
        );
    }
}

#[test]
fn the_path_is_second_order_in_time() {
    // The sheet sheds from its trailing edge alone: a leading edge makes it first order by itself.
    for model in ModelKind::ALL {
        let angles = [0.008, 0.004, 0.002, 0.001].map(|dt| {
            let settings = format!(
                "{COARSE} {}.dt={dt} inviscid.shedding=right body.start_angle=5 \
                 body.free=y+angle body.mass=2 body.stiffness_y=40 body.stiffness_angle=6",
                model.name()
            );
            History::until(
                start(
                    model,
                    "y = 0.05 * (1 - cos(5*t))\npivot = 0.25\nstream = 1",
                    &settings,
                ),
                0.8,
            )
            .last("angle")
        });
        let changes = [0, 1, 2].map(|i| angles[i] - angles[i + 1]);
        for pair in changes.windows(2) {
            assert_within(
                &format!("{model:?} order"),
                (pair[0] / pair[1]).log2(),
                2.0,
                0.15,
            );
        }
    }
}

#[test]
fn a_very_stiff_spring_gives_the_prescribed_motion() {
    const MOTION: &str =
        "y = 0.1 * (1 - cos(4*t))\nangle = 5 * (1 - cos(4*t))\npivot = 0\nstream = 1";
    for model in ModelKind::ALL {
        let numerics = format!("{COARSE} {}.dt=0.005 body.mass=0.5", model.name());
        let stiff =
            format!("{numerics} body.free=y+angle body.stiffness_y=1e8 body.stiffness_angle=1e8");
        let [held, driven] =
            [stiff, numerics].map(|settings| History::until(start(model, MOTION, &settings), 1.0));
        assert!(relative_l1(&held.column("angle"), &driven.column("angle")) < 1e-5);
        // The springs ring at first, until the steps are longer than their period.
        let after_start = held.column("time").partition_point(|&time| time < 0.05);
        for load in ["normal_force", "input_power"] {
            let difference = relative_l1(
                &held.column(load)[after_start..],
                &driven.column(load)[after_start..],
            );
            assert!(difference < 2e-3, "{model:?} {load}: {difference}");
        }
    }
}

#[test]
fn a_mirrored_case_gives_the_mirrored_path() {
    for model in ModelKind::ALL {
        let [right, left] = [1.0, -1.0].map(|side| {
            let motion = format!(
                "angle = {}\npivot = {}\nstream = {}",
                25.0 * side,
                0.5 + 0.2 * side,
                0.3 * side
            );
            let body = format!(
                "body.free=x+y+angle body.mass=0.3 body.weight=1 body.mass_centre={}",
                0.5 - 0.1 * side
            );
            History::until(
                start(
                    model,
                    &motion,
                    &format!("{COARSE} inviscid.friction=1 {body}"),
                ),
                1.0,
            )
        });
        for (column, sign) in [
            ("pivot_x", -1.0),
            ("pivot_y", 1.0),
            ("angle", -1.0),
            ("thrust", 1.0),
        ] {
            assert_within(column, sign * left.last(column), right.last(column), 1e-5);
        }
    }
}

#[test]
fn the_lightest_plates_are_stable_and_lighter_ones_are_warned_of() {
    let cases = [
        (Viscous, 0.01, 1),
        (Viscous, 0.01, 10),
        (Viscous, 0.01, 100),
        (Inviscid, 0.01, 100),
    ];
    for (model, mass, reynolds) in cases {
        let settings = format!(
            "{COARSE} viscous.reynolds={reynolds} inviscid.friction=1 body.free=x+y+angle body.weight=1"
        );
        let run = History::until(
            start(model, "angle = 20", &format!("{settings} body.mass={mass}")),
            1.5,
        );
        assert!(
            run.simulation
                .warnings()
                .iter()
                .all(|text| !text.contains("path may be wrong"))
        );
        let spin = &run.column("angular_velocity")[20..];
        let jitter: f64 = spin
            .windows(3)
            .map(|w| (w[0] - 2.0 * w[1] + w[2]).abs())
            .sum();
        let size: f64 = spin.iter().map(|value| value.abs()).sum();
        assert!(
            jitter < 0.02 * size,
            "{model:?} at Re = {reynolds}: {}",
            jitter / size
        );
        let lighter = start(
            model,
            "angle = 20",
            &format!("{settings} body.mass={}", 0.5 * mass),
        );
        assert!(
            lighter
                .warnings()
                .iter()
                .any(|text| text.contains("body.mass is below"))
        );
    }
}

#[test]
fn the_default_step_follows_the_speed_and_the_spring_and_a_given_one_stays() {
    let body = "body.free=x+y body.mass=1 body.weight=1";
    let steps = |model: ModelKind, settings: &str, end| {
        let run = History::until(
            start(model, "angle = 80", &format!("{COARSE} {body} {settings}")),
            end,
        );
        let times = run.column("time");
        let plate = run.simulation.plate();
        (
            times[times.len() - 1] - times[times.len() - 2],
            plate.velocity[0].hypot(plate.velocity[1]),
            run,
        )
    };
    let (step, speed, run) = steps(ModelKind::Viscous, "viscous.reynolds=200", 6.0);
    assert!(
        speed > 2.0 && step * speed < 0.4 / 12.0,
        "{step} at {speed}"
    );
    assert!(
        run.simulation
            .warnings()
            .iter()
            .any(|text| text.contains("top speed"))
    );
    let (step, _, run) = steps(ModelKind::Inviscid, "inviscid.dt=0.01", 4.0);
    assert!((step - 0.01).abs() < 1e-12);
    assert!(
        run.simulation
            .warnings()
            .iter()
            .any(|text| text.contains("too coarse"))
    );
    let (step, ..) = steps(ModelKind::Inviscid, "body.stiffness_y=1e5", 0.01);
    assert!(
        step < std::f64::consts::TAU / 1e5f64.sqrt() / 50.0,
        "{step}"
    );
}
