//! What ends a run before its next step, and what draws a warning.

use super::{PlateView, Simulation};
use crate::case::{self, ModelKind, advice};
use crate::error::{Error, Result};
use crate::geometry::{TOUCHING, closest};
use crate::models::inviscid::Shedding;
use crate::models::reaches;

/// A free plate has run away once an edge is this many times faster than its case accounts for.
const RUNAWAY: f64 = 20.0;

impl Simulation {
    /// Refuses to go on past the end of a table, or with plates that touch or have run away.
    pub(crate) fn check(&self) -> Result<()> {
        let end = self.case.last_time;
        if reaches(self.time(), end) {
            return Err(Error::Input(format!(
                "the motion's table ends at t = {end}"
            )));
        }
        self.plates()
            .try_for_each(|plate| self.check_plate(plate))?;
        self.check_contact()?;
        self.model.check(&self.history)
    }

    fn check_contact(&self) -> Result<()> {
        let outlines = self.bodies.iter().map(|body| &body.outline);
        match closest(outlines, self.history.lengths[0]) {
            (gap, pair) if gap < TOUCHING => Err(Error::Failure(format!(
                "{} at t = {:.4} in the {} model, and contact is not modelled. The history until then \
                 is kept",
                self.case.describe_contact(pair),
                self.time(),
                self.kind.name()
            ))),
            _ => Ok(()),
        }
    }

    fn check_plate(&self, plate: PlateView) -> Result<()> {
        let speed = plate.body().top_speed();
        let sign = if plate.settings().body.is_free() && speed > RUNAWAY * self.usual_speed {
            format!("an edge has reached a speed of {}", case::rounded(speed, 4))
        } else if self.attached_swing(plate) > 60.0 {
            "it has swung through 60 degrees, where a sheet from one edge alone means nothing"
                .into()
        } else {
            return Ok(());
        };
        Err(Error::Failure(format!(
            "{} has run away by t = {:.4} in the {} model: {sign}. It may be past flutter or \
             divergence, or lack damping or drag. Its history until then is kept",
            self.case.call_plate(plate.index),
            self.time(),
            self.kind.name()
        )))
    }

    /// The swing, in degrees, of a free plate with an edge that may not shed; otherwise zero.
    fn attached_swing(&self, plate: PlateView) -> f64 {
        let is_attached =
            self.kind == ModelKind::Inviscid && self.case.inviscid.shedding != Shedding::Both;
        f64::from(is_attached) * plate.body().top_swing()
    }

    /// Warnings about the case, and about the accuracy of the steps so far.
    pub fn warnings(&self) -> Vec<String> {
        [self.case.warnings.clone(), self.step_warnings()].concat()
    }

    /// Those that have come up while stepping. They survive a restart.
    pub(crate) fn step_warnings(&self) -> Vec<String> {
        let mut warnings = self.model.warnings();
        for plate in self.plates() {
            let (name, swing) = (
                self.case.call_plate(plate.index),
                self.attached_swing(plate),
            );
            let own = plate.body().warnings(&name);
            warnings.extend(own.map(|warning| case::named(&warning, plate.name())));
            warnings.extend((swing > 45.0).then(|| {
                format!(
                    "{name} has swung by {swing:.0} degrees, as it does past flutter or divergence; \
                     a real flow would leave both edges, which inviscid.shedding forbids"
                )
            }));
        }
        if self.bodies.iter().any(|body| body.can_stray()) {
            warnings.extend(advice::at_speed(&self.case, self.kind, self.top_speed()));
        }
        warnings
    }
}
