//! Decides when the pressure iteration has done enough, and remembers when it has not.
//!
//! The residual is the root mean square of what the momentum equation leaves unbalanced, over
//! that of its terms. A short opening step counts in proportion to its length, as does the momentum
//! that it can lose. The iteration contracts only while the step is short enough.

use super::ViscousSettings;
use crate::error::{Error, Result};

/// Measuring the residual costs a third of a pass. While one pass meets the tolerance with room
/// to spare, it is measured only this often.
const CHECK_EVERY: u64 = 8;

/// With this much left unbalanced, a force means nothing.
const DIVERGED: f64 = 0.5;

#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Record {
    /// The residual after the first pass, when it was last measured.
    first_residual: f64,
    /// The steps that ended above the tolerance: how many, the first one's time, and the worst.
    misses: f64,
    first_miss: f64,
    worst_residual: f64,
}

/// What to do after a pass.
#[derive(PartialEq)]
pub enum Verdict {
    Repeat,
    Accept,
    /// The pass made things worse: end the step on the one before.
    Undo,
}

pub struct Convergence {
    settings: ViscousSettings,
    pub record: Record,
    /// Passes made in this step, and the residual after the latest.
    passes: usize,
    residual: f64,
}

impl Convergence {
    pub fn new(settings: &ViscousSettings) -> Self {
        Self {
            settings: *settings,
            record: Record::default(),
            passes: 0,
            residual: 0.0,
        }
    }

    /// Whether to measure the residual in the step that follows `step` earlier ones.
    pub fn is_due(&self, step: u64) -> bool {
        step.is_multiple_of(CHECK_EVERY)
            || self.record.first_residual > 0.7 * self.settings.tolerance
    }

    /// Judges a pass by the integrals of its squared residual and terms.
    pub fn check(&mut self, [unbalanced, terms]: [f64; 2], time: f64, dt: f64) -> Result<Verdict> {
        let weight = dt / self.settings.dt;
        let residual = if unbalanced == 0.0 {
            0.0
        } else {
            weight * (unbalanced / terms).sqrt()
        };
        self.passes += 1;
        if self.passes == 1 {
            self.record.first_residual = residual;
        }
        let verdict = if self.passes == 1 || residual < self.residual {
            self.residual = residual;
            if residual > self.settings.tolerance && self.passes < self.settings.max_iterations {
                return Ok(Verdict::Repeat);
            }
            Verdict::Accept
        } else {
            Verdict::Undo
        };
        log::trace!(
            "t = {time}: residual {:.2e} after {} passes, {:.2e} after one",
            self.residual,
            self.passes,
            self.record.first_residual
        );
        self.passes = 0;
        // An iteration that has stopped contracting gets no allowance for a short step.
        let allowance = if verdict == Verdict::Undo {
            weight
        } else {
            1.0
        };
        if self.residual.is_nan() || self.residual > DIVERGED * allowance {
            return Err(self.diverged(time));
        }
        if self.residual > self.settings.tolerance {
            let record = &mut self.record;
            if record.misses == 0.0 {
                record.first_miss = time;
            }
            record.misses += 1.0;
            record.worst_residual = record.worst_residual.max(self.residual);
        }
        Ok(verdict)
    }

    pub fn diverged(&self, time: f64) -> Error {
        Error::Failure(format!(
            "the viscous model diverged at t = {time:.6}: the step is too long for the flow round the plate's edges. {}",
            self.advice()
        ))
    }

    pub fn warning(&self) -> Option<String> {
        let Record {
            misses,
            first_miss,
            worst_residual,
            ..
        } = self.record;
        (misses > 0.0).then(|| {
            format!(
                "the pressure iteration missed its tolerance of {:e} in {misses} steps, first at t = {first_miss:.4}, \
                 leaving a residual of up to {worst_residual:.1e}, so the viscous forces may be inaccurate. {}",
                self.settings.tolerance,
                self.advice()
            )
        })
    }

    fn advice(&self) -> String {
        format!(
            "Run again with a shorter step, such as viscous.dt={:.2e}.",
            self.settings.safer_step()
        )
    }
}
