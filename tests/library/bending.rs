//! Plates that bend in a flow, in both models.

use platesim::{Coordinate, ModelKind, Simulation};

use super::{History, assert_within, relative_l1, start};

const FIN: &str = "y = 0.1 * (1 - cos(3*t))\npivot = 0\nstream = 1";
const SMALL: &str = "viscous.reynolds=100 viscous.plate_cells=16 viscous.domain=12 \
                     inviscid.shedding=right inviscid.plate_nodes=24";

fn run(model: ModelKind, motion: &str, settings: &str, dt: f64, end: f64) -> History {
    let settings = format!("{SMALL} {}.dt={dt} {settings}", model.name());
    History::until(start(model, motion, &settings), end)
}

#[test]
fn a_very_stiff_plate_has_a_rigid_ones_loads_at_its_step() {
    for model in ModelKind::ALL {
        let [stiff, rigid] = ["body.bending=1e6", "viscous.grid=immersed"].map(|kind| {
            History::until(
                start(model, FIN, &format!("{SMALL} body.mass=0.3 {kind}")),
                1.5,
            )
        });
        let steps = [&stiff, &rigid].map(|run| run.column("time").len());
        assert!(steps[0] < 2 * steps[1], "{steps:?}");
        let [stiff, rigid] = ["body.bending=1e6", "viscous.grid=immersed"].map(|kind| {
            run(
                model,
                FIN,
                &format!("body.mass=0.3 viscous.region=-0.5,1.5,-1,1 viscous.grid=immersed {kind}"),
                0.01,
                1.5,
            )
        });
        for column in ["lift", "pivot_moment", "input_power"] {
            // The first short steps resolve even this plate's vibration.
            let from = stiff.column("time").partition_point(|&time| time < 0.1);
            let error = relative_l1(&stiff.column(column)[from..], &rigid.column(column)[from..]);
            println!("{model:?} stiff against rigid, {column}: {error:.1e}");
            assert!(error < 5e-3, "{model:?} {column} {error}");
        }
        assert_eq!(stiff.simulation.warnings(), rigid.simulation.warnings());
    }
}

/// The least-squares polynomial through `values`, as a formula in t, over `times` from 0 to 1.
fn as_formula(times: &[f64], values: &[f64]) -> String {
    const TERMS: usize = 14;
    // Gram-Schmidt on the powers of 2t − 1, keeping each one's coefficients.
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut basis, mut sum) = (Vec::<(Vec<f64>, [f64; TERMS])>::new(), [0.0; TERMS]);
    for n in 0..TERMS {
        let mut samples = Vec::from_iter(times.iter().map(|t| (2.0 * t - 1.0).powi(n as i32)));
        let mut powers: [f64; TERMS] = std::array::from_fn(|k| f64::from(k == n));
        for (earlier, its_powers) in &basis {
            let part = dot(&samples, earlier) / dot(earlier, earlier);
            (samples.iter_mut().zip(earlier)).for_each(|(a, b)| *a -= part * b);
            (0..TERMS).for_each(|k| powers[k] -= part * its_powers[k]);
        }
        let part = dot(values, &samples) / dot(&samples, &samples);
        (0..TERMS).for_each(|k| sum[k] += part * powers[k]);
        basis.push((samples, powers));
    }
    let terms = (0..TERMS).map(|k| format!("({:e})*(2*t-1)^{k}", sum[k]));
    Vec::from_iter(terms).join("+")
}

#[test]
fn a_bent_runs_shape_prescribed_again_gives_the_same_loads() {
    let motion = "y = 0.2 * sin(t)^4\npivot = 0\nstream = 1";
    for model in ModelKind::ALL {
        // With three modes the curvature is a parabola, which three turns of the outline give.
        let settings = format!(
            "{SMALL} {}.dt=0.005 body.modes=3 body.mass=0.3",
            model.name()
        );
        let mut bent = start(model, motion, &format!("{settings} body.bending=0.5"));
        let (mut rows, mut times, mut turns) =
            (Vec::new(), vec![0.0], [vec![0.0], vec![0.0], vec![0.0]]);
        while !bent.has_reached(1.0) {
            bent.step().unwrap();
            rows.extend(bent.row());
            times.push(bent.time());
            let points = bent.plate_named("first").unwrap().points();
            let angle =
                |i: usize| (points[i + 1][1] - points[i][1]).atan2(points[i + 1][0] - points[i][0]);
            assert_eq!(points.len(), 33);
            (turns.iter_mut().zip([8, 16, 24]))
                .for_each(|(turns, i)| turns.push(32.0 * (angle(i) - angle(i - 1))));
        }
        let shapes = [
            "8*(s-0.5)*(s-0.75)",
            "-16*(s-0.25)*(s-0.75)",
            "8*(s-0.25)*(s-0.5)",
        ];
        let terms = (0..3).map(|k| format!("({})*({})", shapes[k], as_formula(&times, &turns[k])));
        let curvature = Vec::from_iter(terms).join("+");
        let again = History::until(
            start(
                model,
                &format!("{motion}\ncurvature = {curvature}"),
                &settings,
            ),
            1.0,
        );
        let bent = History {
            simulation: bent,
            rows,
        };
        assert!(
            bent.column("bending_energy")
                .iter()
                .any(|&energy| energy > 1e-3)
        );
        for column in ["lift", "thrust", "pivot_moment"] {
            let error = relative_l1(
                &again.column(column)[20..190],
                &bent.column(column)[20..190],
            );
            println!("{model:?} prescribed again, {column}: {error:.1e}");
            assert!(error < 0.01, "{model:?} {column} {error}");
        }
    }
}

#[test]
fn a_muscles_work_goes_to_the_fluid_the_dampers_and_the_bend() {
    // It flexes in still fluid, and then rests.
    let motion = "curvature = 2 * s * exp(-8 * (t - 1.2)^2)\npivot = 0.2";
    for model in ModelKind::ALL {
        let body =
            "body.mass=0.1 body.bending=0.3*(2-s) body.bending_damping=0.2 inviscid.shedding=both";
        let run = run(model, motion, body, 0.005, 4.0);
        let [input, to_fluid, damped] =
            ["input_power", "power", "damper_power"].map(|name| run.integral(&run.column(name)));
        assert!(to_fluid > 0.1 * input && damped > 0.1 * input);
        let spent = to_fluid + damped + run.last("bending_energy");
        assert_within(&format!("{model:?} energy spent"), spent, input, 2e-3);
    }
}

#[test]
fn the_edges_path_is_second_order_in_time() {
    let motion = "y = 0.2 * sin(2*t)^4\npivot = 0\nstream = tanh(2*t)^3";
    for model in ModelKind::ALL {
        let [a, b, c] = [0.01, 0.005, 0.0025].map(|dt| {
            let path =
                run(model, motion, "body.mass=0.3 body.bending=0.3", dt, 1.2).column("right_y");
            let every = (0.01 / dt).round() as usize;
            Vec::from_iter(path.into_iter().rev().step_by(every).take(80))
        });
        let order = (relative_l1(&a, &b) / relative_l1(&b, &c)).log2();
        println!("{model:?} order in time of a fin's edge: {order:.2}");
        assert!((1.7..2.4).contains(&order), "{model:?} {order}");
    }
}

#[test]
fn the_lightest_fin_moves_smoothly_and_its_mirror_image_as_its_mirror() {
    for model in ModelKind::ALL {
        let body = "body.mass=0.01 body.bending=0.2 body.free=angle body.stiffness_angle=1";
        let fin = run(model, FIN, body, 0.01, 2.0);
        let mirrored = "y = 0.1 * (1 - cos(3*t))\npivot = 1\nstream = -1";
        let mirrored = run(
            model,
            mirrored,
            &format!("{body} inviscid.shedding=left"),
            0.01,
            2.0,
        );
        for (ours, theirs) in [
            ("right_y", "left_y"),
            ("thrust", "thrust"),
            ("lift", "lift"),
        ] {
            let error = relative_l1(&mirrored.column(theirs), &fin.column(ours));
            assert!(error < 1e-5, "{model:?} {ours} {error}");
        }
        let lift = &fin.column("lift")[30..];
        let means = Vec::from_iter(lift.windows(3).map(|three| 0.5 * (three[0] + three[2])));
        assert!(
            relative_l1(&means, &lift[1..lift.len() - 1]) < 0.01,
            "{model:?}"
        );
    }
}

#[test]
fn a_steered_fin_goes_on_exactly_from_its_saved_state() {
    for model in ModelKind::ALL {
        let settings =
            format!("{SMALL} body.mass=3 body.bending=0.5 body.free=angle motion.pivot=0.3");
        let mut fin = start(model, &format!("{FIN}\ncurvature = s * sin(t)"), &settings);
        fin.accelerate(Coordinate::Y, 0.5).unwrap();
        fin.push(Coordinate::Angle, 0.1).unwrap();
        fin.advance_to(0.3).unwrap();
        let restored = Simulation::restore(&fin.save().unwrap()).unwrap();
        assert!(restored.row().eq(fin.row()));
        let [a, b] = [fin, restored].map(|simulation| History::until(simulation, 0.6));
        assert_eq!(a.rows, b.rows);
        assert_within(
            "steered",
            a.last("pivot_y"),
            0.25 * a.last("time").powi(2),
            1e-9,
        );
    }
}

#[test]
fn too_few_modes_draw_a_warning() {
    let warns = |modes: &str| {
        let flag = format!("body.mass=0.3 body.bending=0.003 {modes}");
        let warnings = run(ModelKind::Inviscid, FIN, &flag, 0.01, 1.5)
            .simulation
            .warnings();
        warnings
            .iter()
            .any(|text| text.contains("raise body.modes"))
    };
    assert_eq!([warns("body.modes=4"), warns("")], [true, false]);
}

#[test]
fn a_run_ends_when_a_plate_meets_itself_or_another() {
    let curling = (
        "curvature = 2 * t\npivot = 0",
        "body.mass=0.5 body.bending=5",
        "the plate touches itself",
    );
    let falling = (
        "y = 0.3",
        "body.free=y body.mass=2000 body.weight=2000 motion.Floor.kind=fixed motion.floor.x=0.2",
        "the plate `first` touches the plate `Floor`",
    );
    for (motion, settings, message) in [curling, falling] {
        for model in ModelKind::ALL {
            let mut simulation = start(
                model,
                motion,
                &format!("{SMALL} inviscid.shedding=both {settings}"),
            );
            let error = simulation.advance_to(4.0).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
            assert!(simulation.row().all(f64::is_finite) && simulation.plate().position[1] >= 0.0);
        }
    }
}
