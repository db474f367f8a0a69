use super::draw::Interval;
use super::panels::{Curve, Panel};
use crate::case::ModelKind;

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
