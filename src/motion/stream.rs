//! The uniform flow of the tunnel frame, which carries the frame of the still fluid along.

use std::fmt;
use std::sync::Arc;

use num_dual::Dual64;

type OfTime<T> = Arc<dyn Fn(f64) -> T + Send + Sync>;

#[derive(Clone)]
pub struct Stream {
    /// The unit vector against which thrust is measured. A case fixes it once.
    pub direction: [f64; 2],
    /// Its usual velocity, by which a table's speeds are judged.
    pub(super) downstream: [f64; 2],
    pub(super) velocity: OfTime<[f64; 2]>,
    carried: OfTime<[Dual64; 2]>,
}

impl Stream {
    /// A stream that blows towards `downstream` on the whole. `carried` is as [`Stream::carried`].
    pub(super) fn new(
        downstream: [f64; 2],
        carried: impl Fn(f64) -> [Dual64; 2] + Send + Sync + 'static,
    ) -> Self {
        let carried = Arc::new(carried);
        Self {
            direction: [1.0, 0.0],
            downstream,
            carried: carried.clone(),
            velocity: Arc::new(move |time| carried(time).map(|part| part.eps)),
        }
    }

    pub fn steady(velocity: [f64; 2]) -> Self {
        Self::new(velocity, move |time| {
            velocity.map(|speed| Dual64::new(time * speed, speed))
        })
    }

    /// Sets the direction, in degrees from +x. One along an axis is exactly so.
    pub fn set_direction(&mut self, degrees: f64) {
        let (sin, cos) = degrees.to_radians().sin_cos();
        self.direction = [cos, sin].map(|part| if part.abs() < 1e-15 { 0.0 } else { part });
    }

    /// The parts of a force against the stream and across it. Lift is positive towards the side of
    /// the stream that +y is on, or to its left if it blows along y.
    pub fn thrust_and_lift(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [cos, sin] = self.direction;
        let upwards = if cos < 0.0 { -1.0 } else { 1.0 };
        [-(x * cos + y * sin), upwards * (y * cos - x * sin)]
    }

    pub fn usual_speed(&self) -> f64 {
        self.downstream[0].hypot(self.downstream[1])
    }

    pub fn velocity(&self, time: f64) -> [f64; 2] {
        (self.velocity)(time)
    }

    /// How far the stream has carried the fluid since t = 0, with its velocity as the rate.
    pub fn carried(&self, time: f64) -> [Dual64; 2] {
        (self.carried)(time)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Stream").field(&self.direction).finish()
    }
}
