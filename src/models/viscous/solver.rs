//! The Navier-Stokes time step.

use std::mem::swap;

use super::boundary::Boundary;
use super::convergence::{Convergence, Verdict};
use super::filter::Filter;
use super::frame::Frame;
use super::grid::{Field, Grid, HALO, V, Velocity};
use super::halo::Halo;
use super::linear::vectorised;
use super::loads;
use super::momentum::{Equation, Momentum, fifth_order};
use super::projection::Projection;
use super::{Advection, ViscousSettings};
use crate::error::Result;
use crate::models::{AddedMass, Bdf2, Loads, Profile, StepHistory};
use crate::motion::Kinematics;
use crate::parallel::Team;

/// The flow on one rank's band. Between steps, the halo rows that a step reads are up to date.
pub struct Viscous {
    pub(super) settings: ViscousSettings,
    pub(super) team: Team,
    pub(super) grid: Grid,

    /// wⁿ.
    pub(super) current: Velocity,
    /// wⁿ⁻¹ between steps; during one, the extrapolation ŵ.
    pub(super) previous: Velocity,
    pub(super) pressure: Field,
    pub(super) convergence: Convergence,
    pub(super) loads: Loads,
    pub(super) added_mass: AddedMass,
    pub(super) bubble_length: f64,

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
struct Step {
    /// How many went before it.
    earlier: u64,
    time: f64,
    viscosity: f64,
    allowance: f64,
    bdf2: Bdf2,
    frame: Frame,
    expected_frame: Frame,
}

impl Viscous {
    /// The flow at t = 0, just after the plate has started.
    pub fn new(settings: &ViscousSettings, plate: Kinematics, team: Team) -> Self {
        Self::on_grid(Grid::new(settings), settings, plate, team)
    }

    pub(super) fn on_grid(
        mut grid: Grid,
        settings: &ViscousSettings,
        plate: Kinematics,
        team: Team,
    ) -> Self {
        grid.rows = grid.band(team.size(), team.rank());
        let mut flow = Self {
            settings: *settings,
            current: grid.velocity(),
            previous: grid.velocity(),
            pressure: grid.field(),
            convergence: Convergence::new(settings),
            loads: Loads::default(),
            added_mass: AddedMass::default(),
            bubble_length: 0.0,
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
        };
        flow.start_impulsively(Frame::new(plate));
        flow
    }

    /// One BDF2 step, by a SIMPLE-type iteration between momentum and pressure.
    pub(super) fn take_step(&mut self, history: &StepHistory) -> Result<()> {
        self.profile.start();
        let step = Step::new(history, &self.settings);
        self.filter();
        self.extrapolate(step);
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
        self.measure_loads(step.frame);
        if !(self.loads.normal + self.loads.tangential + self.loads.moment).is_finite() {
            return Err(self.convergence.diverged(step.time));
        }
        Ok(())
    }

    /// Sets up the potential flow. Its impulse belongs to no step, so the pressure stays zero.
    fn start_impulsively(&mut self, frame: Frame) {
        let (grid, depth) = (&self.grid, self.halo_depth());
        if grid.rows_with_halo(1).contains(&grid.plate_row) {
            for i in grid.plate.clone() {
                self.current[V].row_mut(grid.plate_row)[i] = frame.v_at(grid.x.centres.position[i]);
            }
        }
        // The second projection removes the round-off of the first, which is far larger than
        // any step's.
        for _ in 0..2 {
            let flow = (&mut self.current, &mut self.pressure);
            self.projection
                .apply(grid, [0.0; 2], flow, &mut Profile::default());
            self.halo.exchange(&mut self.current, depth, None);
        }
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

    /// Carries the velocity and the outer boundary on to the new time.
    fn extrapolate(&mut self, step: Step) {
        let rows = self.grid.rows_with_halo(self.halo_depth());
        for (now, before) in self.current.iter().zip(&mut self.previous) {
            vectorised!(for j in rows.clone() {
                for (now, before) in now.row(j).iter().zip(before.row_mut(j)) {
                    *before = now + step.bdf2.ratio * (now - *before);
                }
            });
        }
        self.boundary
            .advance(&self.current, step.frame, step.bdf2.dt, &self.team);
        self.profile.lap("extrapolation");
    }

    /// Improves the iterate, which starts as wⁿ, for the pressure so far.
    fn solve_momentum(&mut self, step: Step, pass: usize) {
        let equation = step.equation(&self.grid, [&self.current, &self.previous]);
        let guess = if pass == 0 {
            &self.current
        } else {
            &self.iterate
        };
        self.momentum
            .sweep_y(&equation, guess, &self.pressure, &mut self.work);
        self.profile.lap("momentum y");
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
        let equation = step.equation(&self.grid, [&self.current, &self.previous]);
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

    pub(super) fn measure_loads(&mut self, frame: Frame) {
        let (flow, viscosity) = (
            (&self.current, &self.pressure),
            1.0 / self.settings.reynolds,
        );
        self.loads = loads::on_plate(&self.grid, flow, frame, viscosity, &self.team);
        self.bubble_length = loads::bubble_length(&self.grid, &self.current, frame, &self.team);
        self.profile.lap("loads");
    }
}

impl Step {
    fn new(history: &StepHistory, settings: &ViscousSettings) -> Self {
        let (bdf2, [frame, before, earlier]) = (history.bdf2(), history.frames(0).map(Frame::new));
        let edge_speed = history.plate().edge_speed();
        Self {
            earlier: history.step() - 1,
            time: history.time,
            viscosity: 1.0 / settings.reynolds,
            allowance: fifth_order::allowance(bdf2.tau, settings.usual_stride(), edge_speed),
            bdf2,
            frame,
            expected_frame: before.extrapolated(earlier, bdf2.ratio),
        }
    }

    fn equation<'a>(self, grid: &'a Grid, [current, expected]: [&'a Velocity; 2]) -> Equation<'a> {
        Equation {
            grid,
            viscosity: self.viscosity,
            allowance: self.allowance,
            bdf2: self.bdf2,
            current,
            expected,
            expected_frame: self.expected_frame,
            frame: self.frame,
            body_force: None,
        }
    }
}
