use std::f64::consts::PI;

use super::Quantity::*;
use super::*;

#[test]
fn a_rigs_units_become_the_models() {
    let rig = Units {
        chord: Some(0.05),
        speed: Some(0.2),
        density: Some(1000.0),
        span: Some(0.3),
        pixel: Some(1e-4),
        ..Units::default()
    };
    // L/U = 0.25 s. For each metre of span, ρU²L = 2 N and ρL² = 2.5 kg.
    for (spellings, quantity, expected) in [
        ("ms", Time, 0.004),
        ("px", Length, 0.002),
        ("px/ms", Speed, 0.5),
        ("km/h", Speed, 1.0 / 0.72),
        ("m/s,m s^-1,ms-1,m·s⁻¹,m_s", Speed, 5.0),
        ("kn", Speed, 1852.0 / 720.0),
        ("rad/s", Turning, 0.25),
        ("kN", Force, 1e3 / 0.6),
        ("g,gf", Force, 9.80665e-3 / 0.6),
        ("N/m,mN/mm", Force, 0.5),
        ("N·mm,Nmm,mN m,mNm,N-mm", Moment, 1e-3 / 0.03),
        ("N m/m", Moment, 10.0),
        ("mW", Power, 1e-3 / 0.12),
        ("g", Mass, 1e-3 / 0.75),
        ("kg/m,g/mm", Mass, 0.4),
        ("kg m^2,kgm²", Inertia, 1.0 / 1.875e-3),
        ("N/m,kg/s^2", Stiffness, 1.0 / 12.0),
        ("N/m/m,N/m^2,Pa", Stiffness, 1.0 / 40.0),
        ("N s/m,Ns/m,kg/s,N/(m/s)", Damping, 1.0 / 3.0),
        ("N m/rad,Nm/rad,N m", TorsionalStiffness, 1.0 / 0.03),
        ("N m/deg", TorsionalStiffness, 6000.0 / PI),
        ("N/rad,N m/rad/m,N m/(rad m)", TorsionalStiffness, 10.0),
        (
            "N m s/rad,Nms/rad,N m/(rad/s)",
            TorsionalDamping,
            1.0 / 7.5e-3,
        ),
        ("N m^2,Nm2,Pa m^4", BendingStiffness, 1.0 / 1.5e-3),
        ("N mm,mN m,MPa mm^3", BendingStiffness, 0.2),
    ] {
        for text in spellings.split(',') {
            let unit = Unit::parse(text, quantity).expect(text);
            assert_eq!(unit.quantity, quantity, "{text}");
            let error = rig.factor(unit).unwrap() / expected - 1.0;
            assert!(error.abs() < 1e-14, "{text}");
        }
    }
    let spanless = Units { span: None, ..rig };
    assert_eq!(spanless.si(Force), Err("units.span".into()));
}

#[test]
fn a_word_is_no_unit_and_a_prefix_no_factor() {
    for word in ["", "l", "sum", "mass", "mean", "sin", "std", "m/m", "/"] {
        assert_eq!(Unit::parse(word, Length), None, "{word}");
    }
    for (text, wanted, found) in [("mm/s", Viscosity, Speed), ("mN", Moment, Force)] {
        assert_eq!(Unit::parse(text, wanted).unwrap().quantity, found);
    }
}
