use std::f64::consts::{FRAC_PI_2, PI};

use proptest::prelude::*;

use super::value::OF_ONE;
use super::*;
use crate::case::seeded;

fn at(text: &str, time: f64) -> (f64, f64) {
    let value = Formula::parse(text, &[]).unwrap().at(time);
    (value.re, value.eps)
}

#[test]
fn formulas_read_as_in_mathematics() {
    for (text, expected) in [
        ("-t^2", -9.0),
        ("2^3^2", 512.0),
        ("2^-t", 0.125),
        ("2^-t*8", 1.0),
        ("1/2*t", 1.5),
        ("12/t/2", 2.0),
        ("6/-t*2", -4.0),
        ("1-t+1", -1.0),
        ("1 - -t", 4.0),
        ("+t**2", 9.0),
        ("1e-3", 1e-3),
        ("1D-3", 1e-3),
        ("3/10", 0.3),
        ("−.5×T", -1.5),
        ("-abs(1-t)^2", -4.0),
        ("2*π", 2.0 * PI),
        ("min(t, 2) + max(-t, -1)^2", 3.0),
        ("mod(-t, 2) + 10*mod(t, -2)", -9.0),
        ("sign(1-t) + sign(0)", -1.0),
        ("1e-300*1e-300/1e-300", 1e-300),
    ] {
        assert_eq!(at(text, 3.0).0, expected, "{text}");
    }
}

#[test]
fn powers_have_rates_at_zero_and_for_negative_bases() {
    assert_eq!(at("t^2", 0.0), (0.0, 0.0));
    assert_eq!(at("t^1 + t^0", 0.0), (1.0, 1.0));
    assert_eq!(at("t^1.5 + sqrt(0)", 0.0), (0.0, 0.0));
    assert_eq!(at("(t-3)^3", 1.0), (-8.0, 12.0));
    assert_eq!(at("abs(-t)", 0.0), (0.0, 1.0));
}

#[test]
fn every_function_has_its_derivative() {
    let calls = OF_ONE.map(|(name, _)| format!("{name}(t*t/2)"));
    for text in calls.iter().map(String::as_str).chain([
        "t^t",
        "(1+t)/t^3",
        "min(t^2, t)",
        "max(t^2, t)",
        "mod(5, t^2)",
    ]) {
        let slope = (at(text, 0.9 + 1e-6).0 - at(text, 0.9 - 1e-6).0) / 2e-6;
        assert!((at(text, 0.9).1 - slope).abs() < 1e-8, "{text}");
    }
}

#[test]
fn a_corner_has_the_rate_that_follows_it() {
    assert_eq!(at("max(0, t)", 0.0), (0.0, 1.0));
    assert_eq!(at("min(t, 1)", 1.0), (1.0, 0.0));
    assert_eq!(at("sign(sin(t))", 0.0), (1.0, 0.0));
    assert!(at("max(0, sqrt(-t))", 1.0).0.is_nan());
}

#[test]
fn ramps_hold_long_after_their_parts_would_overflow() {
    for (text, value, rate) in [
        ("ln(cosh(12*(t-1))/cosh(12*(t-3)))", 24.0, 0.0),
        (
            "ln(cosh(9*t)*cosh(9*(t-4))/(cosh(9*(t-1))*cosh(9*(t-3))))",
            0.0,
            0.0,
        ),
        ("ln(2*cosh(-2*t))", 1000.0, 2.0),
        ("ln(1 + exp(20*t))/20", 500.0, 1.0),
        ("1/(1 + exp(30*(t-2)))", 0.0, 0.0),
        ("exp(t*t)/(1 + exp(t*t))", 1.0, 0.0),
        ("sinh(-3*t)^3/cosh(3*t)^3", -1.0, 0.0),
        ("ln(sqrt(1 + 10^(4*t)))/ln(10)", 1000.0, 2.0),
        ("atan(sinh(5*t))", FRAC_PI_2, 0.0),
    ] {
        let found = at(text, 500.0);
        assert!(
            (found.0 - value).abs() < 1e-10 && (found.1 - rate).abs() < 1e-10,
            "{text}: {found:?}"
        );
    }
    assert_eq!(at("exp(2*t)", 500.0).0, f64::INFINITY);
}

#[test]
fn an_integral_is_exact_across_corners_jumps_and_brief_gusts_in_any_order() {
    let integral = |text| Integral::new(Formula::parse(text, &[]).unwrap());
    for (text, exact) in [
        ("cos(40*t)", 400_f64.sin() / 40.0),
        ("min(t, 1.3)", 13.0 - 0.845),
        ("sign(t - 0.501)", 10.0 - 1.002),
        ("exp(-((t - 7.03)/0.01)^2)", 0.01 * PI.sqrt()),
    ] {
        let (direct, roundabout) = (integral(text), integral(text));
        assert!(
            (direct.at(10.0) - exact).abs() < 1e-11,
            "{text}: {}",
            direct.at(10.0) - exact
        );
        for time in [0.3, 55.0, 2.0] {
            roundabout.at(time);
        }
        assert_eq!(roundabout.at(10.0), direct.at(10.0));
    }
    assert!(integral("sqrt(2 - t)").at(3.0).is_nan());
    assert!(integral("(t - 2.1)^-2").at(3.0).is_nan());
}

#[test]
fn mistakes_are_named() {
    let deep = format!("{}t{}", "(".repeat(65), ")".repeat(65));
    let long = "t+".repeat(5001);
    for (text, cause) in [
        ("2t", "missing before `t`"),
        ("2 (t)", "missing before `(`"),
        ("sin t", "needs brackets"),
        ("sine(t)", "`sine` is unknown"),
        ("log(t)", "either base"),
        ("(t", "never closed"),
        ("t)", "has no `(`"),
        ("t*", "it ends"),
        ("t*/2", "missing before `/`"),
        ("0,5", "decimal mark"),
        ("min(t)", "takes two values"),
        ("max(0,5, t)", "decimal mark"),
        ("1e999", "not a finite number"),
        (&deep, "limited to 64 levels"),
        (&long, "limited to 10000 characters"),
    ] {
        let error = Formula::parse(text, &[]).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn faults_are_found_between_samples() {
    let fault = |text| Formula::parse(text, &[]).unwrap().fault(3.0, 1.0);
    let near = |time: f64, expected: f64| (time - expected).abs() < 1e-3;
    assert!(matches!(fault("sqrt(2-t)"), Some(Fault::NotFinite(t)) if near(t, 2.0)));
    assert_eq!(fault("ln(t)"), Some(Fault::NotFinite(0.0)));
    assert_eq!(fault("sqrt(t)"), Some(Fault::InfiniteRate(0.0)));
    for pole in ["tan(t)", "1e-3/(t-pi/2)^2", "ln(abs(t-pi/2))"] {
        let found = fault(pole);
        assert!(
            matches!(found, Some(Fault::InfiniteRate(t) | Fault::NotFinite(t)) if near(t, FRAC_PI_2)),
            "{pole}: {found:?}"
        );
    }
    assert!(matches!(fault("atan(tan(t))"), Some(Fault::Jump(t)) if near(t, FRAC_PI_2)));
    assert!(matches!(fault("abs(cos(t))"), Some(Fault::Corner(t)) if near(t, FRAC_PI_2)));
    for smooth in [
        "0",
        "-t",
        "t^1.5",
        "sin(40*t)",
        "tanh(200*(t-1))",
        "abs(t-1)^3",
    ] {
        assert_eq!(fault(smooth), None, "{smooth}");
    }
}

/// A formula with only the brackets that it needs, its loosest operator's rank, and its value.
fn formulas(time: f64) -> impl Strategy<Value = (String, u8, f64)> {
    let digit = (1..5_u8).prop_map(|n: u8| (n.to_string(), 4, f64::from(n)));
    let leaf = prop_oneof![digit, Just(("t".to_string(), 4, time))];
    leaf.prop_recursive(6, 80, 2, |inner: BoxedStrategy<(String, u8, f64)>| {
        (inner.clone(), inner, 0..7).prop_map(|(a, b, operator)| {
            let wrap = |(text, rank, _): &(String, u8, f64), least| match *rank < least {
                true => format!("({text})"),
                false => text.clone(),
            };
            match operator {
                0 => (format!("{}+{}", a.0, wrap(&b, 1)), 0, a.2 + b.2),
                1 => (format!("{}-{}", a.0, wrap(&b, 1)), 0, a.2 - b.2),
                2 => (format!("{}*{}", wrap(&a, 1), wrap(&b, 2)), 1, a.2 * b.2),
                3 => (format!("{}/{}", wrap(&a, 1), wrap(&b, 2)), 1, a.2 / b.2),
                4 => (format!("-{}", wrap(&a, 2)), 2, -a.2),
                5 => (format!("{}^{}", wrap(&a, 4), wrap(&b, 2)), 3, a.2.powf(b.2)),
                _ => (format!("atan({})", a.0), 4, a.2.atan()),
            }
        })
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_formula_has_the_value_of_its_tree((text, _, value) in formulas(0.7)) {
        let read = at(&text, 0.7).0;
        prop_assert!(read == value || (read.is_nan() && value.is_nan()), "{read} is not {value}");
    }

    #[test]
    fn no_text_panics(text in "(sin|pi|[-+*/^()t.e 0-9]|\\PC){0,24}") {
        if let Ok(formula) = Formula::parse(&text, &[]) {
            formula.at(1.0);
        }
    }
}

#[test]
fn s_is_the_position_only_along_the_plate() {
    let constants = [("s".to_string(), 7.0)];
    let wave = Formula::parse_along("s^2 * sin(3*t - s)", &constants).unwrap();
    let found = wave.at_along(0.5, 2.0);
    assert!((found.re - 0.25 * 5.5_f64.sin()).abs() < 1e-15);
    assert!((found.eps - 0.75 * 5.5_f64.cos()).abs() < 1e-15);
    let taper = Formula::parse_along("sqrt(s)", &[]).unwrap();
    assert!(wave.has_time() && !taper.has_time() && taper.constant().is_none());
    assert_eq!(taper.at_along(0.0, 1.0).eps, 0.0);
    assert_eq!(
        Formula::parse("s", &constants).unwrap().constant(),
        Some(7.0)
    );
    assert!(Formula::parse("s", &[]).is_err());
}

#[test]
fn a_fault_is_found_among_the_sparse_samples_of_a_long_formula() {
    let terms: String = (1..400)
        .map(|k| format!("+0.001*sin({}*t)", f64::from(k) / 400.0))
        .collect();
    let formula = Formula::parse(&format!("0.01*sign(t - 61.2345){terms}"), &[]).unwrap();
    let fault = formula.fault(100.0, 1.0);
    assert!(
        matches!(fault, Some(Fault::Jump(t)) if (t - 61.2345).abs() < 1e-6),
        "{fault:?}"
    );
}
