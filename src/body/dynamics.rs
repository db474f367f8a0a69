//! The plate's step, which comes before the flow's.
//!
//! A free coordinate needs the loads at the end of the step. The part of them that answers the
//! plate's acceleration at once is the added mass, which is solved for with the plate; the
//! remainder changes slowly and is extrapolated. So one flow solve a step is stable for light plates.

use bytemuck::{Pod, Zeroable};

use super::newton::{Triple, added_mass, each, to_body_axes, transposed_times};
use super::settings::BodySettings;
use crate::models::{Bdf2, Loads};
use crate::motion::{Kinematics, Motion, Pose};

/// Each of Newton's iterations gains a factor of about Ω dt.
const MOST_ITERATIONS: usize = 12;
/// The friction that meets an acceleration lingers, as Stokes's layer does: by about this share
/// from each step to the next. Left in the remainder, it would make a very light plate unstable.
const MEMORY: Triple = [0.85, 0.0, 0.0];
/// Smooth loads are foreseen to well within this share.
const MOST_UNFORESEEN: f64 = 0.2;

/// The plate after a step.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Instant {
    position: Triple,
    velocity: Triple,
    acceleration: Triple,
    /// The centre's velocity through the fluid in body axes, its rate of change with any
    /// [`MEMORY`] of earlier ones, and the loads.
    slip: Triple,
    slip_rate: Triple,
    loads: Triple,
}

/// All that a checkpoint keeps of the body.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct State {
    now: Instant,
    before: Instant,
    /// The push on each free coordinate, and the acceleration of each steered one.
    command: Triple,
    /// 1 for a coordinate that has been given a command.
    steered: Triple,
    /// The greatest speed of an edge so far, and the greatest angle from that of the motion.
    top_speed: f64,
    top_swing: f64,
    /// Steps taken, and the integrals over them of the loads' size and of the error in foreseeing them.
    steps: f64,
    felt: f64,
    unforeseen: f64,
}

pub struct Body {
    settings: BodySettings,
    motion: Motion,
    pub state: State,
}

impl Body {
    /// The body as it starts, if it starts at `time`.
    pub fn new(settings: BodySettings, motion: Motion, time: f64) -> Self {
        let anchor = motion.pose(time);
        let mut now = Instant {
            position: each(|i| anchor.values()[i] + settings.start[i]),
            velocity: each(|i| anchor.rates()[i] + settings.start_velocity[i]),
            ..Instant::zeroed()
        };
        let plate = motion.place(now.pose(), motion.stream.carried(time));
        now.slip = slip(plate);
        let state = State {
            now,
            before: now,
            top_speed: plate.edge_speed(),
            ..State::zeroed()
        };
        Self {
            settings,
            motion,
            state,
        }
    }

    pub fn pose(&self) -> Pose {
        self.state.now.pose()
    }

    /// The plate as the still fluid sees it at the `time` of the latest step.
    pub fn plate(&self, time: f64) -> Kinematics {
        self.motion
            .place(self.pose(), self.motion.stream.carried(time))
    }

    pub fn top_speed(&self) -> f64 {
        self.state.top_speed
    }

    /// How far a free angle has been from that of the motion, in degrees.
    pub fn top_swing(&self) -> f64 {
        f64::from(self.settings.free[2]) * self.state.top_swing.to_degrees()
    }

    /// Whether the plate may go anywhere but where its motion says.
    pub fn can_stray(&self) -> bool {
        self.settings.is_free() || self.state.steered != [0.0; 3]
    }

    /// From now on, pushes a free coordinate with `command`, or accelerates any other by it.
    pub fn steer(&mut self, coordinate: usize, command: f64) {
        self.state.command[coordinate] = command;
        self.state.steered[coordinate] = 1.0;
    }

    /// Moves on to `time`, against the fluid's added mass `along` the plate.
    pub fn advance(&mut self, time: f64, step: Bdf2, along: f64) -> Kinematics {
        let (
            State {
                now,
                before,
                command,
                steered,
                ..
            },
            body,
        ) = (self.state, &self.settings);
        let (anchor, carried) = (self.motion.pose(time), self.motion.stream.carried(time));
        let (pivot, added, tau) = (self.motion.pivot, added_mass(along), step.tau);
        let onward = |by: f64, part: fn(&Instant) -> Triple| {
            each(|i| part(&now)[i] + by * (part(&now)[i] - part(&before)[i]))
        };

        // BDF2 makes each new value its `base` plus τ times its new rate. The first step has no
        // history, and moves by the trapezoid rule, which is exact for a steady acceleration.
        let base = |part| onward(step.memory * step.ratio, part);
        let (base_velocity, base_slip) = (base(|at| at.velocity), base(|at| at.slip));
        let (base_position, lead) = match step.ratio > 0.0 {
            true => (base(|at| at.position), tau),
            false => (
                each(|i| now.position[i] + 0.5 * tau * now.velocity[i]),
                0.5 * tau,
            ),
        };
        let follows = |i: usize| !body.free[i] && steered[i] == 0.0;
        let moved = |velocity: Triple| {
            let position = each(|i| match follows(i) {
                true => anchor.values()[i],
                false => base_position[i] + lead * velocity[i],
            });
            let plate = self.motion.place(Pose::new(position, velocity), carried);
            let slip = slip(plate);
            let next = Instant {
                position,
                velocity,
                acceleration: each(|i| (velocity[i] - base_velocity[i]) / tau),
                slip,
                slip_rate: each(|i| (slip[i] - base_slip[i]) / tau + MEMORY[i] * now.slip_rate[i]),
                loads: [0.0; 3],
            };
            (next, plate)
        };
        let (mut next, mut plate) = moved(each(|i| match (follows(i), body.free[i]) {
            (true, _) => anchor.rates()[i],
            (_, true) => base_velocity[i] + tau * now.acceleration[i],
            _ => base_velocity[i] + tau * command[i],
        }));

        // The first step could not know the loads of a sudden start. BDF2 carries what it missed
        // on with a weight of 3/2, which the second makes up, or the path would be of first order.
        let reach = step.ratio * if self.state.steps == 1.0 { 1.5 } else { 1.0 };
        let (loads, rates) = (
            onward(reach, |at| at.loads),
            onward(reach, |at| at.slip_rate),
        );
        let foresee = |at: &Instant| each(|i| loads[i] - added[i] * (at.slip_rate[i] - rates[i]));
        for _ in (0..MOST_ITERATIONS).take_while(|_| body.is_free()) {
            next.loads = foresee(&next);
            let (needed, mounting) = (self.needed(&next), body.mounting_loads(next.pose(), anchor));
            let mut slope = body.mass_matrix(pivot, next.position[2], added);
            (0..3).for_each(|i| slope[i][i] += tau * (body.damping[i] + lead * body.stiffness[i]));
            let change = body.solve(
                slope,
                each(|i| tau * (mounting[i] + command[i] - needed[i])),
            );
            (next, plate) = moved(each(|i| next.velocity[i] + change[i]));
            if change
                .iter()
                .all(|change| change.abs() <= 1e-14 * plate.edge_speed())
            {
                break;
            }
        }
        next.loads = foresee(&next);
        self.state.top_swing =
            (self.state.top_swing).max((next.position[2] - anchor.angle.re).abs());
        (self.state.before, self.state.now) = (now, next);
        self.state.steps += 1.0;
        self.state.top_speed = self.state.top_speed.max(plate.edge_speed());
        plate
    }

    /// Takes the loads that the flow gave at the end of a step of `length`.
    pub fn feel(&mut self, loads: Loads, length: f64) {
        let loads = [loads.tangential, loads.normal, loads.moment];
        let foreseen = std::mem::replace(&mut self.state.now.loads, loads);
        if self.settings.is_free() {
            // The moment as a couple at the quarter chords.
            let size =
                |[along, across, moment]: Triple| along.abs() + across.abs() + 4.0 * moment.abs();
            self.state.felt += length * size(loads);
            self.state.unforeseen += length * size(each(|i| loads[i] - foreseen[i]));
        }
    }

    /// A warning if the plate has been moved by loads unlike those that it then felt.
    pub fn doubt(&self) -> Option<String> {
        let State {
            steps,
            felt,
            unforeseen,
            ..
        } = self.state;
        (steps >= 100.0 && unforeseen > MOST_UNFORESEEN * felt.max(1e-9)).then(|| {
            format!(
                "the loads on the free plate jitter by {:.0}% from step to step, so its path may be \
                 wrong; shorten dt, or make the plate heavier",
                100.0 * unforeseen / felt
            )
        })
    }

    /// The fluid's force in the tunnel's axes, and its moment about the pivot.
    pub fn pivot_loads(&self) -> Triple {
        self.on_pivot(&self.state.now)
    }

    /// What the drives deliver at the `time` of the latest step, and what the dampers take. A free
    /// coordinate is driven at the far end of its spring and damper, and by any push.
    pub fn powers(&self, time: f64) -> [f64; 2] {
        let (State { now, command, .. }, body) = (&self.state, &self.settings);
        let anchor = if body.is_free() {
            self.motion.pose(time)
        } else {
            now.pose()
        };
        let (needed, mounting) = (self.needed(now), body.mounting_loads(now.pose(), anchor));
        let input = each(|i| match body.free[i] {
            true => mounting[i] * anchor.rates()[i] + command[i] * now.velocity[i],
            false => needed[i] * now.velocity[i],
        });
        let damped = each(|i| body.damping[i] * (now.velocity[i] - anchor.rates()[i]).powi(2));
        [input, damped].map(|powers| powers.iter().sum())
    }

    fn on_pivot(&self, at: &Instant) -> Triple {
        transposed_times(
            &to_body_axes(at.position[2], 0.5 - self.motion.pivot),
            at.loads,
        )
    }

    /// The loads that must be put on the pivot for the plate to move as it does.
    fn needed(&self, at: &Instant) -> Triple {
        let inertial =
            (self.settings).inertial_loads(self.motion.pivot, at.pose(), at.acceleration);
        let fluid = self.on_pivot(at);
        each(|i| inertial[i] - fluid[i])
    }
}

impl Instant {
    fn pose(&self) -> Pose {
        Pose::new(self.position, self.velocity)
    }
}

fn slip(plate: Kinematics) -> Triple {
    let [along, across] = plate.body_velocity();
    [along, across, plate.angular_velocity]
}
