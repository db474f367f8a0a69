//! The findings as they are printed.

use std::collections::HashSet;
use std::fmt;

use super::findings::{Findings, HistoryFindings, ModelFindings, PlateFindings};
use super::levels::NAMES;
use super::means::{AverageFindings, NamedMeans};

const ABOUT_ORDERS: &str = "
An order of - means that the differences do not shrink like a power of the step,
so the error beside it is only a rough guide.
";
const ABOUT_MEANS: &str = "\
A `mean` includes the start-up. The other means do not, and their error bars
also cover what is still changing in each run.
";

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = |name: &str| match name == self.given_level {
            true => format!("{name} (your case)"),
            false => name.into(),
        };
        // Viscous first.
        for (name, model) in self.models.iter().rev() {
            writeln!(f)?;
            row(f, name, NAMES.map(heading), "order")?;
            write!(f, "{model}")?;
        }
        f.write_str(ABOUT_ORDERS)?;
        let has_late_means =
            (self.models.values()).any(|model| model.first.averages.labelled().is_some());
        f.write_str(if has_late_means { ABOUT_MEANS } else { "" })
    }
}

impl fmt::Display for ModelFindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (key, counts) in &self.divisions {
            row(f, key, counts.map(|count| count.to_string()), "")?;
        }
        row(f, "dt", self.dt.map(|dt| format!("{dt:.3e}")), "")?;
        let others = self
            .plates
            .iter()
            .map(|(name, plate)| (name.as_str(), plate));
        for (name, plate) in [("first", &self.first)].into_iter().chain(others) {
            if !self.plates.is_empty() {
                writeln!(f, "Plate {name}:")?;
            }
            write!(f, "{plate}")?;
        }
        if let Some(means) = self.total.as_ref().and_then(AverageFindings::labelled) {
            writeln!(f, "All the plates together:")?;
            mean_rows(f, means)?;
        }
        // One that several runs have is shown for the finest.
        let mut shown = HashSet::new();
        let is_new = |warning: &&String| {
            shown.insert(warning.split_once(": ").map(|(_, text)| text.to_string()))
        };
        (self.warnings.iter().rev().filter(is_new))
            .try_for_each(|warning| writeln!(f, "Warning from {warning}"))
    }
}

impl fmt::Display for PlateFindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(modes) = self.modes {
            row(f, "modes", modes.map(|count| count.to_string()), "")?;
        }
        mean_rows(f, ("mean", &self.mean_loads))?;
        (self.averages.labelled()).map_or(Ok(()), |means| mean_rows(f, means))?;
        match &self.history {
            Some(history) => write!(f, "{history}"),
            None => f.write_str(
                "The histories cannot be compared: they are too short, or the loads are zero.\n",
            ),
        }
    }
}

fn mean_rows(f: &mut fmt::Formatter<'_>, (kind, means): (&str, &NamedMeans)) -> fmt::Result {
    let mut not_zero = means.iter().filter(|(_, mean)| mean.values != [0.0; 3]);
    not_zero.try_for_each(|(name, mean)| {
        let cells = [0, 1, 2].map(|at| format!("{:.5} ± {:.5}", mean.values[at], mean.errors[at]));
        row(
            f,
            &format!("{kind} {name}"),
            cells,
            &order(mean.observed_order),
        )
    })
}

impl fmt::Display for HistoryFindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = |errors: [f64; 3]| errors.map(|error| format!("{:.3}%", 100.0 * error));
        let (label, errors) = (
            format!("L1 error of {}", self.load),
            self.relative_l1_errors,
        );
        row(f, &label, percent(errors), &order(self.observed_order))?;
        let parting = (self.parting_time).zip(self.relative_l1_errors_before_parting);
        let Some((time, errors)) = parting else {
            return writeln!(f, "The runs do not part.");
        };
        row(f, &format!("  up to t = {time:.2}"), percent(errors), "")?;
        writeln!(
            f,
            "The runs part at t = {time:.2}: from there the flow is chaotic or unresolved.\n\
             The order is that before then; the error after it is the spread of the runs."
        )
    }
}

fn order(order: Option<f64>) -> String {
    order.map_or("-".into(), |order| format!("{order:.2}"))
}

fn row(f: &mut fmt::Formatter<'_>, label: &str, cells: [String; 3], order: &str) -> fmt::Result {
    let [coarse, medium, fine] = cells;
    let line = format!("{label:<28} {coarse:>19} {medium:>19} {fine:>19} {order:>6}");
    writeln!(f, "{}", line.trim_end())
}
