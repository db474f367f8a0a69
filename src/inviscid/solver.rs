//! The inviscid model's state and its time step.

use super::blobs::induce;
use super::bound::BoundSheet;
use super::edge::Edge;
use super::estimate::work;
use super::free::FreeSheets;
use super::loads::Pressure;
use super::shedding::PlateConditions;
use super::summation::Summation;
use crate::case::InviscidSettings;
use crate::error::{Error, Result};
use crate::model::{Course, Loads, Model, Profile, Sink, Source};
use crate::motion::Kinematics;
use crate::parallel::Team;

/// A position or speed past this has diverged. Short of it, no kernel overflows.
const LARGEST: f64 = 1e30;

pub struct Inviscid {
    pub(super) settings: InviscidSettings,
    pub(super) team: Team,
    pub(super) course: Course,
    pub(super) free: FreeSheets,
    pub(super) bound: BoundSheet,
    pub(super) pressure: Pressure,
    pub(super) summation: Summation,
    conditions: PlateConditions,
    loads: Loads,
    probed: Vec<[f64; 2]>,
    profile: Profile,
}

impl Inviscid {
    /// The potential flow, without circulation, just after the start.
    pub fn new(settings: &InviscidSettings, plate: Kinematics, team: Team) -> Result<Self> {
        let bound = BoundSheet::new(settings.plate_nodes);
        let mut model = Self {
            settings: *settings,
            team,
            course: Course::starting(plate),
            free: FreeSheets::new(Edge::shedding(settings.shedding), settings.delta),
            conditions: PlateConditions::new(&bound),
            pressure: Pressure::new(bound.intervals()),
            bound,
            summation: Summation::new(settings.delta, settings.summation_tolerance),
            loads: Loads::default(),
            probed: Vec::new(),
            profile: Profile::default(),
        };
        model.solve_plate();
        model.find_velocities_and_loads()?;
        Ok(model)
    }

    /// Moves the free sheets on by a step, and joins them to the plate again.
    fn move_sheets(&mut self) -> Result<()> {
        self.free.advect(&self.course);
        self.free.extend_to_edges();
        self.profile.lap("advection and fence");
        self.check(self.free.positions.as_flattened())
    }

    /// Finds the newly shed circulation and the bound sheet.
    fn solve_plate(&mut self) {
        self.conditions
            .assemble(self.course.plate(), &self.free, &self.bound, &self.team);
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
        self.free.record_velocities(of_points, self.course.plate());
        self.pressure.update(&self.course, at_nodes);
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
            self.course.time,
            self.course.step(),
            self.settings.dt,
            self.settings.delta,
        )))
    }
}

impl Model for Inviscid {
    fn advance(&mut self, course: &Course) -> Result<Loads> {
        self.course = *course;
        self.profile.start();
        self.move_sheets()?;
        self.solve_plate();
        self.find_velocities_and_loads()?;
        Ok(self.loads)
    }

    fn added_mass(&self, _: f64) -> f64 {
        0.0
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

    fn probe(&mut self, points: &[[f64; 2]], flow: &mut [[f64; 3]]) {
        let velocities = &mut self.probed;
        super::reset(velocities, points.len(), [0.0; 2]);
        induce(self.summation.blobs(), points, velocities);
        (self.bound).add_velocity(self.settings.delta, points, velocities);
        for (flow, &[u, v]) in flow.iter_mut().zip(&*velocities) {
            *flow = [u, v, f64::NAN];
        }
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        self.write_state(sink)
    }

    fn restore(&mut self, course: &Course, source: &dyn Source) -> Result<()> {
        self.course = *course;
        self.read_state(source)?;
        self.profile.start();
        self.find_velocities_and_loads()
    }

    fn snapshot(&mut self, _: &Course, sink: &mut dyn Sink) -> Result<()> {
        self.write_sheets(sink)
    }

    fn warnings(&self) -> Vec<String> {
        // Sheet points within δ of the plate would feel its nodes one by one.
        let needed = (std::f64::consts::FRAC_PI_2 / self.settings.delta).ceil();
        let is_coarse = (self.settings.plate_nodes as f64) < needed;
        Vec::from_iter(is_coarse.then(|| {
            format!(
                "the plate's nodes are further apart than inviscid.delta, so the forces may be \
                 noisy; raise inviscid.plate_nodes to {needed} or more"
            )
        }))
    }

    fn profile(&self) -> &Profile {
        &self.profile
    }
}
