use crate::models::passes_multiple;

#[test]
fn each_multiple_falls_on_the_first_step_that_reaches_it() {
    let due = |interval, dt: f64| -> Vec<u32> {
        let times = |step: u32| f64::from(step - 1) * dt..f64::from(step) * dt;
        let steps = 1..=10;
        steps
            .filter(|&step| passes_multiple(interval, &times(step)))
            .collect()
    };
    // In floating point, 3 × 0.3 < 0.9.
    assert_eq!(due(0.9, 0.3), [3, 6, 9]);
    assert_eq!(due(0.25, 0.1), [3, 5, 8, 10]);
    assert_eq!(due(0.01, 0.1).len(), 10);
}
