//! Intervals and rectangles, on the page or in the plane of the data.

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub fn centred(centre: f64, length: f64) -> Self {
        Self::new(centre - 0.5 * length, centre + 0.5 * length)
    }

    /// The shortest interval that holds the finite values, or zero alone if there are none.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Self {
        (values.into_iter().filter(|value| value.is_finite()))
            .map(|value| Self::new(value, value))
            .reduce(Self::union)
            .unwrap_or(Self::new(0.0, 0.0))
    }

    pub fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The value that lies `fraction` of the way from the low end to the high.
    pub fn at(self, fraction: f64) -> f64 {
        self.low + fraction * self.length()
    }

    /// The inverse of [`Interval::at`].
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    pub fn widened(self, margin: f64) -> Self {
        Self::new(self.low - margin, self.high + margin)
    }

    /// With `share` of its length added at each end, and never too short to be an axis.
    pub fn padded(self, share: f64) -> Self {
        let size = self.low.abs().max(self.high.abs());
        if size < f64::MIN_POSITIVE.sqrt() {
            return Self::new(-1.0, 1.0);
        }
        let constant = self.length() < 1e-4 * size;
        self.widened(if constant {
            0.1 * size
        } else {
            share * self.length()
        })
    }
}

/// A rectangle. On the page, y runs downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub x: Interval,
    pub y: Interval,
}

impl Area {
    pub fn new([x, y]: Point, [width, height]: Point) -> Self {
        Self {
            x: Interval::new(x, x + width),
            y: Interval::new(y, y + height),
        }
    }

    pub fn around(points: &[Point]) -> Self {
        let [x, y] = [0, 1].map(|axis| Interval::around(points.iter().map(|point| point[axis])));
        Self { x, y }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            x: self.x.union(other.x),
            y: self.y.union(other.y),
        }
    }

    pub fn widened(self, margin: f64) -> Self {
        Self {
            x: self.x.widened(margin),
            y: self.y.widened(margin),
        }
    }

    pub fn size(self) -> Point {
        [self.x.length(), self.y.length()]
    }

    pub fn centre(self) -> Point {
        [self.x.at(0.5), self.y.at(0.5)]
    }

    /// Grown about its centre until its width over its height lies in `aspects`.
    pub fn with_aspect(self, aspects: Interval) -> Self {
        let ([x, y], [width, height]) = (self.centre(), self.size());
        Self {
            x: Interval::centred(x, width.max(aspects.low * height)),
            y: Interval::centred(y, height.max(width / aspects.high)),
        }
    }

    /// The largest size of the same shape, in whole points, that fits in `room`.
    pub fn fitted(self, room: Point) -> Point {
        let size = self.size();
        let scale = (room[0] / size[0]).min(room[1] / size[1]);
        size.map(|side| (side * scale).round())
    }
}
