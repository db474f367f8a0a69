//! The inviscid model's state and its time step.

use super::bound::BoundSheet;
use super::edge::Edge;
use super::estimate::work;
use super::free::FreeSheets;
use super::loads::Pressure;
use super::shedding::PlateConditions;
use super::summation::Summation;
use super::warnings::warnings;
use crate::case::InviscidSettings;
use crate::error::{Error, Result};
use crate::model::{Loads, Model, Profile, Sink, Source};
use crate::motion::{Kinematics, Motion};
use crate::parallel::Team;

/// A position or speed past this has diverged. Short of it, no kernel overflows.
const LARGEST: f64 = 1e30;

pub struct Inviscid {
    pub(super) settings: InviscidSettings,
    pub(super) motion: Motion,
    pub(super) team: Team,
    pub(super) step: u64,
    pub(super) plate: Kinematics,
    pub(super) free: FreeSheets,
    pub(super) bound: BoundSheet,
    pub(super) pressure: Pressure,
    pub(super) summation: Summation,
    conditions: PlateConditions,
    loads: Loads,
    profile: Profile,
}

impl Inviscid {
    /// The potential flow, without circulation, just after the start.
    pub fn new(settings: &InviscidSettings, motion: Motion, team: Team) -> Result<Self> {
        let bound = BoundSheet::new(settings.plate_nodes);
        let mut model = Self {
            settings: *settings,
            team,
            step: 0,
            plate: motion.at(0.0),
            motion,
            free: FreeSheets::new(Edge::shedding(settings.shedding), settings.delta),
            conditions: PlateConditions::new(&bound),
            pressure: Pressure::new(bound.intervals()),
            bound,
            summation: Summation::new(settings.delta, settings.summation_tolerance),
            loads: Loads::default(),
            profile: Profile::default(),
        };
        model.solve_plate();
        model.find_velocities_and_loads()?;
        Ok(model)
    }

    /// Moves the plate and the free sheets on by a step, and joins them again.
    fn move_sheets(&mut self) -> Result<()> {
        self.step += 1;
        let next = self.motion.at(self.time_at(self.step));
        self.free.advect(self.settings.dt, self.plate, next);
        self.plate = next;
        self.free.extend_to_edges();
        self.profile.lap("advection and fence");
        self.check(self.free.positions.as_flattened())
    }

    /// Finds the newly shed circulation and the bound sheet.
    fn solve_plate(&mut self) {
        self.conditions
            .assemble(self.plate, &self.free, &self.bound, &self.team);
        self.profile.lap("segments");
        self.conditions
            .solve(&mut self.free, &mut self.bound, &self.team);
        self.pressure
            .record_circulation(self.free.totals[Edge::Left as usize], &self.bound);
        self.profile.lap("plate solve");
    }

    /// Finds the velocity of the free points, for the next step, and along the plate, for the loads.
    pub(super) fn find_velocities_and_loads(&mut self) -> Result<()> {
        let (targets, velocities) =
            self.summation
                .sum_share(self.free.blobs(), &self.bound.nodes, &self.team);
        self.profile.lap("blob sum");
        self.bound
            .add_velocity(self.settings.delta, targets, velocities);
        self.profile.lap("bound sheet velocity");
        let velocities = self.summation.gather(&self.team);
        self.profile.lap("gather");

        let (of_points, at_nodes) = velocities.split_at(self.free.positions.len());
        self.free.record_velocities(of_points, self.plate);
        self.pressure
            .update(self.step, self.settings.dt, self.plate, at_nodes);
        self.loads = self.pressure.loads(&self.bound, self.free.edges);
        self.check(self.free.velocities[0].as_flattened())?;
        self.profile.lap("loads");
        self.check(&[self.loads.normal, self.loads.tangential, self.loads.moment])
    }

    /// Every rank holds the same values, so all fail together.
    pub(super) fn check(&self, values: &[f64]) -> Result<()> {
        if values
            .iter()
            .fold(true, |sound, value| sound & (value.abs() < LARGEST))
        {
            return Ok(());
        }
        Err(Error::Failure(format!(
            "the inviscid model diverged at t = {:.6} (step {}): check that the motion is finite \
             and smooth there, then lower inviscid.dt (now {}) or raise inviscid.delta (now {})",
            self.time_at(self.step),
            self.step,
            self.settings.dt,
            self.settings.delta,
        )))
    }
}

impl Model for Inviscid {
    fn advance(&mut self) -> Result<()> {
        self.profile.start();
        self.move_sheets()?;
        self.solve_plate();
        self.find_velocities_and_loads()
    }

    fn step(&self) -> u64 {
        self.step
    }

    fn time_at(&self, step: u64) -> f64 {
        step as f64 * self.settings.dt
    }

    fn work_until(&self, step: u64) -> f64 {
        work(&self.settings, step)
    }

    fn loads(&self) -> Loads {
        self.loads
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["circulation_left", "circulation_right"]
    }

    fn extra_values(&self) -> &[f64] {
        &self.free.totals
    }

    fn pressure_jump(&self) -> Vec<[f64; 2]> {
        self.pressure.jump(&self.bound)
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        self.write_state(sink)
    }

    fn restore(&mut self, step: u64, source: &mut dyn Source) -> Result<()> {
        self.read_state(step, source)?;
        self.profile.start();
        self.find_velocities_and_loads()
    }

    fn snapshot(&mut self, sink: &mut dyn Sink) -> Result<()> {
        self.write_sheets(sink)
    }

    fn warnings(&self) -> Vec<String> {
        warnings(&self.settings, &self.motion, self.step)
    }

    fn profile(&self) -> &Profile {
        &self.profile
    }
}
