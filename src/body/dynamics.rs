//! One plate's step: an extrapolation, which `newton` then adjusts to the flow's response.
//!
//! The coordinates are the pivot's x, y and angle, and then the amplitudes of the modes.

use ndarray::{Array2, ArrayViewMut2, Axis, Zip, s};
use num_dual::Dual64;

use super::PlateSettings;
use super::accuracy::Accuracy;
use super::beam::Projection;
use super::inertia::Inertia;
use super::mounting::Mounting;
use super::scheme::Scheme;
use crate::geometry::{Coordinates, PlateState, Stations, coordinates};
use crate::models::Bdf2;
use crate::motion::{Formula, Pose, Stream};

/// The coordinates at one time.
#[derive(Clone, Copy)]
pub struct Instant {
    pub position: Coordinates,
    pub velocity: Coordinates,
    acceleration: Coordinates,
}

/// All that a checkpoint keeps of a body.
#[derive(Clone, Copy)]
pub struct BodyState {
    now: Instant,
    before: Instant,
    /// The push on each free coordinate of the pivot, and the acceleration of each steered one.
    command: [f64; 3],
    /// 1 for a coordinate that has been given a command.
    steered: [f64; 3],
    /// The greatest speed of any point so far, and the greatest angle from the prescribed one.
    top_speed: f64,
    top_swing: f64,
    pub(super) accuracy: Accuracy,
}

pub struct Body {
    pub(super) settings: PlateSettings,
    stream: Stream,
    pub(super) inertia: Inertia,
    pub(super) mounting: Mounting,
    curvature: Option<Projection>,
    pub(super) state: BodyState,
    // The rest is of the latest instant, which during a step is its end.
    pub(super) latest: Instant,
    pub(super) prescribed: Instant,
    /// How far the stream has carried the fluid.
    pub(super) carried: [Dual64; 2],
    pub plate: PlateState,
    pub outline: Stations,
    /// In the step in hand, a coordinate's position is its base plus its first weight times its
    /// velocity, and its velocity is its base plus the second times its acceleration.
    base: Instant,
    weights: [Coordinates; 2],
}

impl Body {
    /// The body as it starts, if it starts at `time`.
    pub fn new(settings: &PlateSettings, stream: &Stream, time: f64) -> Self {
        let (geometry, rest) = (settings.geometry(), Instant::ZERO);
        let mut body = Self {
            settings: settings.clone(),
            stream: stream.clone(),
            inertia: Inertia::new(settings),
            mounting: Mounting::new(settings),
            curvature: settings.projection(),
            state: BodyState {
                now: rest,
                before: rest,
                command: [0.0; 3],
                steered: [0.0; 3],
                top_speed: 0.0,
                top_swing: 0.0,
                accuracy: Accuracy::default(),
            },
            latest: rest,
            prescribed: rest,
            carried: [0.0.into(); 2],
            plate: PlateState::straight(geometry, Default::default()),
            outline: Stations::outline(geometry),
            base: rest,
            weights: [[0.0; _]; 2],
        };
        body.prescribe(time);
        let mut now = body.prescribed;
        for i in 0..3 {
            now.position[i] += settings.body.start[i];
            now.velocity[i] += settings.body.start_velocity[i];
        }
        if let Some(bending) = &settings.body.bending {
            let (mut bend, mut rates) = (rest.position, rest.velocity);
            Projection::new(geometry, &Formula::steady(bending.start)).find(
                time,
                &mut bend[3..],
                &mut rates,
            );
            now.position = coordinates(body.size(), |i| now.position[i] + bend[i]);
        }
        (body.state.now, body.state.before) = (now, now);
        body.return_to(time);
        body.state.top_speed = body.outline.top_speed();
        body
    }

    /// Moves on to `time`: a free coordinate keeps its acceleration, and the rest are exact.
    pub fn extrapolate(&mut self, time: f64, step: Bdf2) {
        self.prescribe(time);
        let (now, before) = (&self.state.now, &self.state.before);
        let mut velocity = self.prescribed.velocity;
        for (i, velocity) in velocity.iter_mut().enumerate().take(self.size()) {
            let is_steered = !self.is_free(i) && !self.is_prescribed(i);
            let radius = f64::from(!is_steered) * self.settings.body.spectral_radius;
            let scheme = Scheme::new(step, radius);
            let velocities = [now.velocity[i], before.velocity[i]];
            let accelerations = [now.acceleration[i], before.acceleration[i]];
            self.base.velocity[i] = scheme.base(velocities, accelerations);
            self.weights[1][i] = scheme.tau;
            // The first step moves by the trapezoid rule, which is exact for a steady acceleration.
            (self.base.position[i], self.weights[0][i]) = match step.ratio > 0.0 {
                true => (
                    scheme.base([now.position[i], before.position[i]], velocities),
                    scheme.tau,
                ),
                false => (
                    now.position[i] + 0.5 * step.dt * velocities[0],
                    0.5 * step.dt,
                ),
            };
            if !self.is_prescribed(i) {
                let acceleration = if is_steered {
                    self.state.command[i]
                } else {
                    accelerations[0]
                };
                *velocity = self.base.velocity[i] + scheme.tau * acceleration;
            }
        }
        self.end_step_at(velocity);
    }

    /// What Newton's law leaves over on each free coordinate, under the fluid's `loads`.
    pub(super) fn imbalance(&self, loads: &Coordinates) -> Coordinates {
        let (needed, applied) = (self.needed(loads), self.applied());
        coordinates(self.size(), |i| {
            f64::from(self.is_free(i)) * (applied[i] - needed[i])
        })
    }

    /// Changes the velocities at the end of the step, and says whether that was negligible.
    pub(super) fn adjust(&mut self, change: &[f64]) -> bool {
        let mut velocity = self.latest.velocity;
        (velocity.iter_mut().zip(change)).for_each(|(velocity, change)| *velocity += change);
        self.end_step_at(velocity);
        // An iteration is dear for a shaped plate, and this is still far below the step's error.
        let tolerance = if self.settings.is_shaped() {
            1e-7
        } else {
            1e-14
        };
        let speed = (self.plate.frame.edge_speed()).max(self.inertia.points.top_speed());
        change
            .iter()
            .all(|change| change.abs() <= tolerance * speed)
    }

    /// Keeps the step in hand.
    pub fn accept(&mut self, step: Bdf2) {
        let state = &mut self.state;
        (state.before, state.now) = (state.now, self.latest);
        if step.ratio == 0.0 {
            state.before.acceleration = state.now.acceleration;
        }
        state.top_speed = (state.top_speed).max(self.outline.place(&self.plate).top_speed());
        let swing = (self.latest.position[2] - self.prescribed.position[2]).abs();
        state.top_swing = state.top_swing.max(swing);
    }

    /// Goes back to the last step that was kept or restored, which ended at `time`.
    pub fn return_to(&mut self, time: f64) {
        self.prescribe(time);
        self.place(self.state.now);
        self.outline.place(&self.plate);
    }

    fn prescribe(&mut self, time: f64) {
        let pose = self.settings.drive.pose(time);
        self.prescribed.position[..3].copy_from_slice(&pose.values());
        self.prescribed.velocity[..3].copy_from_slice(&pose.rates());
        if let Some(curvature) = &self.curvature {
            let Instant {
                position, velocity, ..
            } = &mut self.prescribed;
            curvature.find(time, &mut position[3..], &mut velocity[3..]);
        }
        self.carried = self.stream.carried(time);
    }

    fn end_step_at(&mut self, velocity: Coordinates) {
        let (base, [lead, tau]) = (&self.base, &self.weights);
        self.place(Instant {
            position: coordinates(self.size(), |i| match self.is_prescribed(i) {
                true => self.prescribed.position[i],
                false => base.position[i] + lead[i] * velocity[i],
            }),
            acceleration: coordinates(self.size(), |i| (velocity[i] - base.velocity[i]) / tau[i]),
            velocity,
        });
    }

    fn place(&mut self, instant: Instant) {
        self.latest = instant;
        self.plate.frame = self.settings.drive.place(self.pose(), self.carried);
        self.plate
            .amplitudes
            .copy_from_slice(&instant.position[3..]);
        self.plate.rates.copy_from_slice(&instant.velocity[3..]);
        self.inertia.place(&self.plate);
    }

    pub(super) fn size(&self) -> usize {
        self.plate.geometry.degrees_of_freedom()
    }

    pub(super) fn is_free(&self, i: usize) -> bool {
        let body = &self.settings.body;
        *body.free.get(i).unwrap_or(&body.bending.is_some())
    }

    fn is_prescribed(&self, i: usize) -> bool {
        !self.is_free(i) && self.state.steered.get(i) != Some(&1.0)
    }

    /// The weights of a free coordinate, which all of them share.
    fn free_weights(&self) -> [f64; 2] {
        let free = (0..self.size()).find(|&i| self.is_free(i)).unwrap_or(0);
        self.weights.each_ref().map(|weights| weights[free])
    }

    pub(super) fn tau(&self) -> f64 {
        self.free_weights()[1]
    }

    pub(super) fn add_mass(&self, scale: f64, matrix: ArrayViewMut2<'_, f64>) {
        self.inertia.add_matrix(scale, matrix);
    }

    /// Adds the mounting's resistance to a change of velocity at the end of the step.
    pub(super) fn add_mounting(&self, matrix: ArrayViewMut2<'_, f64>) {
        let (own, [lead, _]) = (s![..matrix.nrows(), ..matrix.nrows()], self.free_weights());
        (Zip::from(matrix).and(self.mounting.damping.slice(own)))
            .and(self.mounting.stiffness.slice(own))
            .for_each(|entry, damping, stiffness| *entry += damping + lead * stiffness);
    }

    /// Bᵀ `loads`: those about the frame's origin in its axes, as loads on the pivot.
    pub fn on_pivot(&self, [along, across, moment]: [f64; 3]) -> [f64; 3] {
        let [x, y] = self.plate.frame.to_lab([along, across]);
        [x, y, moment + self.settings.drive.arm() * across]
    }

    /// Takes the three rows and columns of `matrix` from `first` on to the pivot's coordinates.
    pub(super) fn to_pivot_axes(&self, matrix: &mut Array2<f64>, first: usize) {
        for axis in [0, 1] {
            for mut line in matrix.lanes_mut(Axis(axis)) {
                let turned = self.on_pivot([0, 1, 2].map(|i| line[first + i]));
                (0..3).for_each(|i| line[first + i] = turned[i]);
            }
        }
    }

    /// The loads that must be put on each coordinate for the plate to move as it does.
    pub(super) fn needed(&self, fluid: &Coordinates) -> Coordinates {
        let mut acceleration = self.latest.acceleration;
        let [along, across] = self.plate.frame.to_body([acceleration[0], acceleration[1]]);
        acceleration[0] = along;
        acceleration[1] = across + self.settings.drive.arm() * acceleration[2];
        let inertial = self.inertia.loads(&acceleration);
        let mut needed = coordinates(self.size(), |i| inertial[i] - fluid[i]);
        let on_pivot = self.on_pivot([needed[0], needed[1], needed[2]]);
        needed[..3].copy_from_slice(&on_pivot);
        needed
    }

    /// The loads of the springs, the dampers and any push.
    pub(super) fn applied(&self) -> Coordinates {
        let [springs, dampers] = self.mounting.loads(&self.latest, &self.prescribed);
        let push = |i: usize| self.state.command.get(i).unwrap_or(&0.0);
        coordinates(self.size(), |i| springs[i] + dampers[i] + push(i))
    }

    pub fn pose(&self) -> Pose {
        let pivot = |values: &Coordinates| [values[0], values[1], values[2]];
        Pose::new(pivot(&self.latest.position), pivot(&self.latest.velocity))
    }

    /// The points of the outline in the tunnel frame.
    pub fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        let [x, y] = self.carried.map(|carried| carried.re);
        (self.outline.positions.iter()).map(move |point| [point[0] + x, point[1] + y])
    }

    pub fn top_speed(&self) -> f64 {
        self.state.top_speed
    }

    /// How far a free angle has been from the prescribed one, in degrees.
    pub fn top_swing(&self) -> f64 {
        f64::from(self.is_free(2)) * self.state.top_swing.to_degrees()
    }

    /// Whether the plate may go anywhere but where its drive says.
    pub fn can_stray(&self) -> bool {
        (0..self.size()).any(|i| !self.is_prescribed(i))
    }

    /// From now on, pushes a free coordinate with `command`, or accelerates any other by it.
    pub fn steer(&mut self, coordinate: usize, command: f64) {
        self.state.command[coordinate] = command;
        self.state.steered[coordinate] = 1.0;
    }

    pub fn state(&self) -> BodyState {
        self.state
    }

    pub fn restore(&mut self, state: BodyState, time: f64) {
        self.state = state;
        self.return_to(time);
    }
}

impl Instant {
    const ZERO: Self = Self {
        position: [0.0; _],
        velocity: [0.0; _],
        acceleration: [0.0; _],
    };
}

impl BodyState {
    /// Its values in the order of a checkpoint, for a plate with `size` coordinates.
    pub fn saved(&mut self, size: usize) -> impl Iterator<Item = &mut f64> {
        [&mut self.now, &mut self.before]
            .into_iter()
            .flat_map(|at| [&mut at.position, &mut at.velocity, &mut at.acceleration])
            .flat_map(move |values| &mut values[..size])
            .chain(self.command.iter_mut().chain(&mut self.steered))
            .chain([&mut self.top_speed, &mut self.top_swing])
            .chain(self.accuracy.saved())
    }
}
