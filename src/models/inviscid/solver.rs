//! The inviscid model's state and its time step.

use super::advection::VelocityHistory;
use super::bound::BoundSheet;
use super::decay::decay;
use super::edge::Edge;
use super::free::FreeSheets;
use super::friction::friction;
use super::kutta::Kutta;
use super::loads::PressureJump;
use super::merging::{Merging, points_before_merging};
use super::ownership::Ownership;
use super::path_length::PathLength;
use super::shedding::PlateConditions;
use super::summation::Summation;
use super::{InviscidSettings, Vector};
use crate::error::{Error, Result};
use crate::models::{AddedMass, Loads, Profile, StepHistory};
use crate::motion::Kinematics;
use crate::parallel::Team;

/// A position or speed past this has diverged. Short of it, no kernel overflows.
const LARGEST: f64 = 1e30;
/// The steps from one merging and sharing out of the points to the next.
const STEPS_PER_ROUND: u64 = 16;

pub struct Inviscid {
    pub(super) settings: InviscidSettings,
    pub(super) team: Team,
    pub(super) course: StepHistory,
    pub(super) free: FreeSheets,
    pub(super) owners: Ownership,
    pub(super) history: VelocityHistory,
    pub(super) path: PathLength,
    pub(super) bound: BoundSheet,
    pub(super) pressure: PressureJump,
    /// The σ that each edge keeps, and feels as suction.
    pub(super) kept: [f64; 2],
    pub(super) loads: Loads,
    pub(super) added_mass: AddedMass,
    pub(super) profile: Profile,
    // Work space.
    conditions: PlateConditions,
    merging: Merging,
    pub(super) summation: Summation,
    pub(super) strengths: Vec<f64>,
    /// The free points, and then the plate's nodes.
    targets: Vec<Vector>,
    pub(super) velocities: Vec<Vector>,
}

impl Inviscid {
    /// The potential flow, without circulation, just after the start.
    pub fn new(settings: &InviscidSettings, plate: Kinematics, team: Team) -> Result<Self> {
        let bound = BoundSheet::new(settings.plate_nodes);
        let mut model = Self {
            settings: *settings,
            course: StepHistory::of_one(plate),
            free: FreeSheets::new(settings.shedding.edges(), settings.delta),
            owners: Ownership::new(bound.nodes.len(), team.size()),
            history: VelocityHistory::default(),
            path: PathLength::starting(plate),
            pressure: PressureJump::new(bound.intervals()),
            kept: [0.0; 2],
            loads: Loads::default(),
            added_mass: AddedMass::default(),
            profile: Profile::default(),
            conditions: PlateConditions::new(&bound, team.clone()),
            merging: Merging::default(),
            summation: Summation::new(settings.delta, settings.summation_tolerance),
            strengths: Vec::new(),
            targets: Vec::new(),
            velocities: Vec::new(),
            bound,
            team,
        };
        model.solve_plate();
        model.find_velocities_and_loads()?;
        model.added_mass = AddedMass::starting(model.loads);
        Ok(model)
    }

    pub(super) fn take_step(&mut self, course: &StepHistory) -> Result<()> {
        self.course.copy_from(course);
        self.profile.start();
        self.move_sheets()?;
        self.decay_at_wall();
        self.solve_plate();
        if self.course.step().is_multiple_of(STEPS_PER_ROUND) {
            self.merge_and_rebalance();
        }
        self.find_velocities_and_loads()
    }

    /// Each rank moves its own points. All then learn where they are, and join them to the edges.
    fn move_sheets(&mut self) -> Result<()> {
        let positions = &mut self.free.positions;
        let own = self.owners.share(self.team.rank(), positions.len());
        self.history.advect(&mut positions[own], &self.course);
        self.owners.gather(0, positions, &self.team);
        self.free.extend_to_edges();
        self.path
            .advance(self.course.plate(), self.course.lengths[0]);
        self.profile.lap("advection and fence");
        self.check(self.free.positions.as_flattened())
    }

    fn decay_at_wall(&mut self) {
        if self.settings.wall_decay > 0.0 {
            let exposure = self.settings.wall_decay * self.course.lengths[0];
            decay(&mut self.free, exposure, |loss, s| {
                self.pressure.note_absorbed(loss, s, &self.bound)
            });
            self.pressure.absorb();
            self.profile.lap("decay");
        }
    }

    /// Finds the newly shed circulation and the bound sheet.
    fn solve_plate(&mut self) {
        let (plate, free, bound) = (self.course.plate(), &mut self.free, &mut self.bound);
        self.conditions.assemble(plate, free, bound);
        self.profile.lap("segments");
        let mean_speed = self.path.mean_speed(self.course.time);
        let kutta = Edge::BOTH.map(|edge| Kutta::new(&self.settings, plate, mean_speed, edge));
        self.kept = self.conditions.shed(kutta, free, bound);
        self.conditions.solve_bound_sheet(free, bound);
        for edge in Edge::BOTH.iter().filter(|edge| !free.edges.contains(edge)) {
            self.kept[*edge as usize] = bound.density_at(*edge);
        }
        self.pressure.record_circulation(free, bound);
        self.profile.lap("plate solve");
    }

    /// Merges the far wake, once the run is long enough, and evens out the ranks' shares.
    fn merge_and_rebalance(&mut self) {
        let (free, bound, team) = (&mut self.free, &mut self.bound, &self.team);
        let (edges, tolerance) = (free.edges.len(), self.settings.merge_tolerance);
        let counts = [1, 2].map(|age| free.count_before(age));
        self.history.gather(counts, self.owners, team);
        if self.course.step() as f64 * edges as f64 >= points_before_merging(tolerance) {
            let range = self.path.range(self.course.plate());
            let history = &mut self.history.velocities[..2];
            self.merging.merge(tolerance, range, free, history);
            self.conditions.assemble(self.course.plate(), free, bound);
            self.conditions.solve_bound_sheet(free, bound);
            self.pressure.revise_circulation(free, bound);
        }
        self.rebalance();
        self.profile.lap("merging");
    }

    /// Shares out the points, whose history every rank has, to be even halfway through the round.
    pub(super) fn rebalance(&mut self) {
        let to_come = self.free.edges.len() * STEPS_PER_ROUND as usize / 2;
        let targets = self.free.positions.len() + to_come + self.bound.nodes.len();
        self.owners = Ownership::new(targets, self.team.size());
        self.history.keep_own(self.owners, &self.team);
    }

    /// Finds the velocity of the free points, for the next step, and along the plate, for the loads.
    pub(super) fn find_velocities_and_loads(&mut self) -> Result<()> {
        let (plate, points, team) = (self.course.plate(), &self.free.positions, &self.team);
        self.free.find_strengths(&mut self.strengths);
        self.targets.clone_from(points);
        self.targets.extend(&self.bound.nodes);
        self.summation.sum(
            &self.strengths,
            &self.targets,
            &mut self.velocities,
            self.owners,
            team,
        );
        self.profile.lap("blob sum");

        let own = self.owners.share(team.rank(), points.len());
        let of_points = &mut self.velocities[own.clone()];
        self.bound
            .add_velocity(self.settings.delta, &points[own], of_points);
        self.history.record(of_points, plate);
        self.profile.lap("bound sheet velocity");

        self.pressure
            .update(&self.course, &self.velocities[points.len()..]);
        self.loads = self.pressure.loads(&self.bound, self.kept);
        self.loads.tangential += friction(&self.settings, &self.bound, &self.pressure.slip);
        self.profile.lap("loads");
        self.check(&[self.loads.normal, self.loads.tangential, self.loads.moment])
    }

    /// Every rank holds the same values, so all fail together.
    pub(super) fn check(&self, values: &[f64]) -> Result<()> {
        let within = |all: bool, value: &f64| all & (value.abs() < LARGEST);
        if values.iter().fold(true, within) {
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
