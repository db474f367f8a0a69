//! What some programs' tables leave unsaid in their headers.

use super::dialect;
use super::heading::Heading;
use super::layout::Table;

impl Table<'_> {
    /// Completes the headings, if the table is of a program that is known.
    pub(super) fn add_conventions(&mut self, first_row: &str) {
        self.name_openfoams_motion(first_row);
        self.name_openfoams_loads();
        self.add_labviews_units();
        self.set_aside_su2s_wall_clock();
    }

    /// The numbers after `key` in a line above the rows, such as OpenFOAM's `# CofR : (0.1 0 0)`.
    pub fn setting(&self, key: &str) -> Option<Vec<f64>> {
        let value = self
            .above()
            .find_map(|line| Some(line.split_once(key)?.1))?;
        let words = value.split([':', '=', ' ', '\t', '(', ')']);
        words
            .filter(|word| !word.is_empty())
            .map(dialect::number)
            .collect()
    }

    /// `(time ((x y z) (roll pitch yaw)))` has no header.
    fn name_openfoams_motion(&mut self, row: &str) {
        if row.trim_start().starts_with('(') && row.matches('(').count() == 4 && self.width == 7 {
            let names = "time,x,y,z,turn about x,turn about y,angle_deg".split(',');
            self.headings = names.map(Heading::new).collect();
        }
    }

    /// Its tables are in SI. force.dat and moment.dat have the same headings, but not the same title.
    fn name_openfoams_loads(&mut self) {
        if self.setting("CofR").is_none() && !self.headings.iter().any(|one| one.name == "totalx") {
            return;
        }
        let mut titles = self.above().filter_map(dialect::comment);
        let has_moments = titles.any(|title| title.trim().starts_with("Moment"))
            || self.name.ends_with("moment.dat");
        for heading in &mut self.headings {
            let (name, unit) = match (heading.name.as_str(), has_moments) {
                ("time", _) => ("time", "s"),
                ("totalx", false) => ("forcex", "n"),
                ("totaly", false) => ("forcey", "n"),
                ("totalz", true) => ("moment", "n m"),
                _ => continue,
            };
            heading.name = name.into();
            heading.imply_unit(unit);
        }
    }

    fn add_labviews_units(&mut self) {
        let labels = self.above().find(|line| line.starts_with("Y_Unit_Label"));
        let labels = labels.map(|line| self.separator.split(line));
        for (heading, label) in self
            .headings
            .iter_mut()
            .zip(labels.unwrap_or_default())
            .skip(1)
        {
            // A channel is labelled `Volts` unless LabVIEW is told otherwise.
            if Heading::new(label).is_unit() {
                heading.add_unit(label);
            }
        }
    }

    /// Beside its counts of iterations, `Time(sec)` is the computer's.
    fn set_aside_su2s_wall_clock(&mut self) {
        if self
            .headings
            .iter()
            .any(|one| one.is_one_of("timeiter outeriter inneriter"))
        {
            let clocks = self
                .headings
                .iter_mut()
                .filter(|one| one.text == "Time(sec)");
            clocks.for_each(|clock| clock.name = "walltime".into());
        }
    }
}
