use std::time::Duration;

use super::flags::parse_wall_limit;

#[test]
fn wall_limits_read_as_slurm_writes_them() {
    for (text, seconds) in [("01:02:03", 3723), ("4:59", 299), ("2-00:00:01", 172_801)] {
        assert_eq!(parse_wall_limit(text), Ok(Duration::from_secs(seconds)));
    }
    for text in ["", "90", "0:00", "1:2:3:4", "1-10:00", "-1:00", "1h"] {
        assert!(parse_wall_limit(text).is_err(), "{text}");
    }
}
