use super::*;

#[test]
fn a_name_is_parted_from_its_unit() {
    for (text, name, unit) in [
        ("Time (s)", "time", "s"),
        ("Time Step", "timestep", ""),
        ("y/c", "y", "c"),
        ("x_left_px", "xleft", "px"),
        ("speed in m/s", "speed", "m/s"),
        ("angle°", "angle", "°"),
        ("angle_rad (-)", "angle", "rad"),
        ("Pitching moment [N m]", "pitchingmoment", "n m"),
        ("lift_N", "lift", "n"),
        ("$C_N$", "cn", ""),
        ("C_L", "cl", ""),
        ("x_dot", "xdot", ""),
        ("Lift 1", "lift", ""),
        ("lift_L", "lift", ""),
        ("Lift 2 N", "lift2", "n"),
        ("Lift (1)", "lift", "1"),
        ("Lift (wing) [mN]", "lift", "mn"),
        ("flow-time", "flowtime", "s"),
    ] {
        let heading = Heading::new(text);
        assert_eq!((&*heading.name, &*heading.unit), (name, unit));
    }
}
