//! The uniform flow of the tunnel frame, which carries the frame of the still fluid along.

use std::fmt;
use std::sync::Arc;

use num_dual::Dual64;

#[derive(Clone)]
pub struct Stream {
    /// The unit vector against which thrust is measured: downstream, or +x with no stream. A gust
    /// does not turn it.
    pub direction: [f64; 2],
    /// Its usual velocity.
    pub(super) downstream: [f64; 2],
    carried: Arc<dyn Fn(f64) -> [Dual64; 2] + Send + Sync>,
}

impl Stream {
    /// A stream that blows towards `downstream` on the whole. `carried` is as [`Stream::carried`].
    pub(super) fn new(
        downstream: [f64; 2],
        carried: impl Fn(f64) -> [Dual64; 2] + Send + Sync + 'static,
    ) -> Self {
        let speed = downstream[0].hypot(downstream[1]);
        Self {
            direction: match speed > 0.0 {
                true => downstream.map(|part| part / speed),
                false => [1.0, 0.0],
            },
            downstream,
            carried: Arc::new(carried),
        }
    }

    pub fn steady(velocity: [f64; 2]) -> Self {
        Self::new(velocity, move |time| {
            velocity.map(|speed| Dual64::new(time * speed, speed))
        })
    }

    /// The parts of a force against the stream and across it.
    pub fn thrust_and_lift(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [-(x * self.direction[0] + y * self.direction[1]), y]
    }

    pub fn usual_speed(&self) -> f64 {
        self.downstream[0].hypot(self.downstream[1])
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
