//! Vectors in the plane.

pub type Vector = [f64; 2];

#[inline]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// Positive if `b` points to the left of `a`.
#[inline]
pub fn cross(a: Vector, b: Vector) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline]
pub fn plus(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline]
pub fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub fn length(vector: Vector) -> f64 {
    vector[0].hypot(vector[1])
}

#[inline]
pub fn squared_distance(a: Vector, b: Vector) -> f64 {
    dot(minus(a, b), minus(a, b))
}

/// The components of `vector` along the unit vector `axis`, and to its left.
#[inline]
pub fn resolve(vector: Vector, axis: Vector) -> Vector {
    [dot(axis, vector), cross(axis, vector)]
}

/// The vector that has those components.
#[inline]
pub fn turn([x, y]: Vector, [cos, sin]: Vector) -> Vector {
    [cos * x - sin * y, sin * x + cos * y]
}
