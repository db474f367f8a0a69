//! The Navier-Stokes time step, which is the same on both kinds of grid.

use std::mem::swap;

use super::boundary::Boundary;
use super::convergence::{Convergence, Verdict};
use super::filter::Filter;
use super::frame::Frame;
use super::grid::{Field, Grid, HALO, Velocity};
use super::halo::Halo;
use super::momentum::{BodyForce, Equation, Momentum, fifth_order};
use super::projection::Projection;
use super::{Advection, ViscousSettings};
use crate::error::Result;
use crate::models::{Bdf2, Profile, StepHistory};
use crate::parallel::Team;
use crate::simd::vectorised;

/// The flow on one rank's band. Between steps, the halo rows that a step reads are up to date.
pub struct Flow {
    pub(super) settings: ViscousSettings,
    pub(super) team: Team,
    pub(super) grid: Grid,

    /// wⁿ.
    pub(super) current: Velocity,
    /// wⁿ⁻¹ between steps; during one, the extrapolation ŵ.
    pub(super) previous: Velocity,
    pub(super) pressure: Field,
    pub(super) convergence: Convergence,
    /// That of immersed plates.
    pub(super) body_force: Option<BodyForce>,

    /// The latest estimate of wⁿ⁺¹, and room for the next.
    iterate: Velocity,
    work: Velocity,
    /// The pressure before the latest repeated pass.
    earlier_pressure: Field,
    filter: Option<Filter>,
    boundary: Boundary,
    momentum: Momentum,
    projection: Projection,
    halo: Halo,
    pub(super) profile: Profile,
}

/// What a step knows before it solves anything.
#[derive(Clone, Copy)]
pub struct Step {
    /// How many went before it.
    earlier: u64,
    time: f64,
    viscosity: f64,
    allowance: f64,
    bdf2: Bdf2,
    frame: Frame,
    expected_frame: Frame,
}

impl Flow {
    /// At rest.
    pub fn new(mut grid: Grid, settings: &ViscousSettings, team: Team) -> Self {
        grid.rows = grid.band(team.size(), team.rank());
        Self {
            settings: *settings,
            current: grid.velocity(),
            previous: grid.velocity(),
            pressure: grid.field(),
            convergence: Convergence::new(settings),
            body_force: None,
            iterate: grid.velocity(),
            work: grid.velocity(),
            earlier_pressure: grid.field(),
            filter: settings.filter.then(|| Filter::new(&grid)),
            boundary: Boundary::new(&grid),
            momentum: Momentum::new(&grid, settings, &team),
            projection: Projection::new(&grid, &team),
            halo: Halo::new(&grid, &team),
            profile: Profile::default(),
            team,
            grid,
        }
    }

    /// One BDF2 step, by a SIMPLE-type iteration between momentum and pressure.
    pub fn take_step(&mut self, step: Step) -> Result<()> {
        self.filter();
        self.advance_boundary(step);
        for pass in 0.. {
            self.solve_momentum(step, pass);
            self.project(step);
            match self.check_convergence(step)? {
                Verdict::Repeat => {
                    self.earlier_pressure.copy_from(&self.pressure);
                    continue;
                }
                Verdict::Accept => {}
                Verdict::Undo => self.undo_pass(),
            }
            break;
        }
        self.accept_iterate();
        Ok(())
    }

    /// Projects the velocity after an impulse. That belongs to no step, so the pressure stays as it is.
    pub fn remove_divergence(&mut self) {
        let flow = (&mut self.current, &mut self.pressure);
        (self.projection).apply(&self.grid, [0.0; 2], flow, &mut Profile::default());
        self.exchange_halos();
    }

    pub fn exchange_halos(&mut self) {
        let depth = self.halo_depth();
        self.halo.exchange(&mut self.previous, depth, None);
        (self.halo).exchange(&mut self.current, depth, Some(&mut self.pressure));
    }

    /// The rows of a neighbour's velocity that a step reads.
    pub(super) fn halo_depth(&self) -> usize {
        let is_wide = self.settings.filter || self.settings.advection == Advection::Fifth;
        if is_wide { HALO } else { 1 }
    }

    /// Filters wⁿ, if that is asked for. The projection takes out whatever divergence it adds.
    fn filter(&mut self) {
        let Some(filter) = &mut self.filter else {
            return;
        };
        filter.apply(&self.grid, &self.current, &mut self.work);
        swap(&mut self.current, &mut self.work);
        self.halo.exchange(&mut self.current, HALO, None);
        self.profile.lap("filter");
    }

    fn advance_boundary(&mut self, step: Step) {
        self.boundary
            .advance(&self.current, step.frame, step.bdf2.dt, &self.team);
        self.profile.lap("boundary");
    }

    /// Turns wⁿ⁻¹ into ŵ in the rows that the momentum equation in row j is the first to read.
    fn extrapolate(&mut self, step: Step, j: usize) {
        let (depth, ratio) = (self.halo_depth(), step.bdf2.ratio);
        let first = if j == self.grid.rows.start {
            j - depth
        } else {
            j + depth
        };
        for (now, before) in self.current.iter().zip(&mut self.previous) {
            let (now, before) = (now.onwards(first), before.rows_mut(first..j + depth + 1));
            vectorised(
                #[inline(always)]
                move || {
                    for (before, now) in before.iter_mut().zip(now) {
                        *before = now + ratio * (now - *before);
                    }
                },
            );
        }
    }

    /// Improves the iterate, which starts as wⁿ, for the pressure so far.
    fn solve_momentum(&mut self, step: Step, pass: usize) {
        for j in self.grid.rows.clone() {
            if pass == 0 {
                self.extrapolate(step, j);
            }
            let known = [&self.current, &self.previous];
            let equation = step.equation(&self.grid, known, &self.body_force);
            let guess = if pass == 0 { known[0] } else { &self.iterate };
            (self.momentum).sweep_y(&equation, (guess, &self.pressure), j, &mut self.work);
        }
        self.profile.lap("momentum y");
        let known = [&self.current, &self.previous];
        let equation = step.equation(&self.grid, known, &self.body_force);
        let guess = if pass == 0 { known[0] } else { &self.iterate };
        self.momentum.sweep_x(&equation, guess, &mut self.work);
        swap(&mut self.iterate, &mut self.work);
        self.boundary.impose(&mut self.iterate);
        self.profile.lap("momentum x");
        self.halo.exchange(&mut self.iterate, 1, None);
        self.profile.lap("halos");
        self.momentum
            .correct_tips(&equation, &mut self.iterate, &self.pressure);
        self.profile.lap("momentum tips");
    }

    /// Makes the iterate free of divergence, and corrects the pressure.
    fn project(&mut self, step: Step) {
        let gains = [1.0 / step.bdf2.tau, step.viscosity];
        let (depth, flow) = (self.halo_depth(), (&mut self.iterate, &mut self.pressure));
        self.projection
            .apply(&self.grid, gains, flow, &mut self.profile);
        self.halo
            .exchange(&mut self.iterate, depth, Some(&mut self.pressure));
        self.profile.lap("halos");
    }

    fn check_convergence(&mut self, step: Step) -> Result<Verdict> {
        if !self.convergence.is_due(step.earlier) {
            return Ok(Verdict::Accept);
        }
        let equation = step.equation(
            &self.grid,
            [&self.current, &self.previous],
            &self.body_force,
        );
        let ours = (self.momentum).imbalance(&equation, &self.iterate, &self.pressure);
        let imbalance = self.team.sum(ours);
        self.profile.lap("residual");
        self.convergence.check(imbalance, step.time, step.bdf2.dt)
    }

    fn undo_pass(&mut self) {
        swap(&mut self.iterate, &mut self.work);
        swap(&mut self.pressure, &mut self.earlier_pressure);
    }

    fn accept_iterate(&mut self) {
        swap(&mut self.previous, &mut self.current);
        swap(&mut self.current, &mut self.iterate);
        // Work next in the buffer of ŵ, which is still in the cache.
        swap(&mut self.iterate, &mut self.work);
    }
}

impl Step {
    /// The latest of `history`. The grid's motion at its end is `frame`, and extrapolates to
    /// `expected_frame`. The fastest point of a plate has a `speed`.
    pub fn new(
        history: &StepHistory,
        settings: &ViscousSettings,
        [frame, expected_frame]: [Frame; 2],
        speed: f64,
    ) -> Self {
        let bdf2 = history.bdf2();
        Self {
            earlier: history.step() - 1,
            time: history.time,
            viscosity: 1.0 / settings.reynolds,
            allowance: fifth_order::allowance(bdf2.tau, settings.usual_stride(), speed),
            bdf2,
            frame,
            expected_frame,
        }
    }

    fn equation<'a>(
        self,
        grid: &'a Grid,
        [current, expected]: [&'a Velocity; 2],
        body_force: &'a Option<BodyForce>,
    ) -> Equation<'a> {
        Equation {
            grid,
            viscosity: self.viscosity,
            allowance: self.allowance,
            bdf2: self.bdf2,
            current,
            expected,
            expected_frame: self.expected_frame,
            frame: self.frame,
            body_force: body_force.as_ref(),
        }
    }
}
