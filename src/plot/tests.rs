use super::draw::Interval;
use super::panels::{Curve, Panel};
use super::results::sum;
use super::trajectory::Trajectory;
use crate::case::ModelKind;
use crate::geometry::PlateGeometry;
use crate::results::history::History;

#[test]
fn the_axis_cuts_an_impulsive_start_but_no_later_peak() {
    let times = (1..=10_000).map(|step| f64::from(step) * 1e-3);
    let mut curve = Curve::of_model(ModelKind::Viscous, times.map(|t| [t, 1.0 / t.sqrt()]));
    curve.points[7000][1] = -3.0;
    let panel = Panel::against_time(String::new(), Interval::new(0.0, 10.0), vec![curve]);
    let axis = panel.view.y;
    assert!(
        axis.contains(-3.0) && axis.contains(2.0) && axis.high < 4.0,
        "{axis:?}"
    );
}

fn history(columns: &[(&str, &[f64])]) -> History {
    columns
        .iter()
        .map(|&(name, values)| (name, values.to_vec()))
        .collect()
}

#[test]
fn the_total_ends_with_the_shortest_history() {
    let long = history(&[("time", &[1.0, 2.0, 3.0]), ("thrust", &[1.0, 2.0, 4.0])]);
    let short = history(&[("time", &[1.0, 2.0]), ("thrust", &[10.0, 20.0])]);
    let total = sum(&[long, short]);
    assert!(
        total
            .series("thrust")
            .unwrap()
            .points()
            .eq([[1.0, 11.0], [2.0, 22.0]])
    );
    assert_eq!(total.column("lift"), None);
}

#[test]
fn a_trajectory_rebuilds_a_semicircle_between_its_rows() {
    use std::f64::consts::PI;
    let (time, zero): ((&str, &[f64]), &[f64]) = (("time", &[0.0, 2.0]), &[0.0; 2]);
    let forces = history(&[time, ("x", &[0.0, 2.0]), ("y", zero), ("angle", zero)]);
    let curvature = history(&[time, ("mode_0", &[0.0, 2.0 * PI]), ("mode_1", zero)]);
    let geometry = PlateGeometry::new(2.0, 0.0, 2);
    let mut plate = Trajectory::new(geometry, &forces, &curvature).unwrap();
    assert_eq!(plate.pivot(1.0), [0.0, 0.0]);
    let radius = 2.0 / PI;
    let points = plate.points(1.0).unwrap();
    assert!(
        points
            .iter()
            .all(|[x, y]| (x.hypot(y - radius) - radius).abs() < 1e-5)
    );
    assert!((points.last().unwrap()[1] - 2.0 * radius).abs() < 1e-5);
    assert!(plate.points(2.1).is_none());
    assert!(Trajectory::new(geometry, &forces, &History::default()).is_none());
}
