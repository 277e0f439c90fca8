//! Points, rectangles and curves, in pixels. `y` grows downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Point {
    pub(super) const fn new(x: f64, y: f64) -> Self {
        Point { x, y }
    }

    pub(super) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The same direction with length 1.
    pub(super) fn unit(self) -> Point {
        let length = self.length();
        if length > 0.0 { self * (1.0 / length) } else { Point::new(1.0, 0.0) }
    }

    /// Turned by a right angle.
    pub(super) fn across(self) -> Point {
        Point::new(-self.y, self.x)
    }

    pub(super) fn towards(self, other: Point, share: f64) -> Point {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rectangle {
    pub(super) least: Point,
    pub(super) most: Point,
}

impl Rectangle {
    pub(super) fn around(centre: Point, radii: Point) -> Self {
        Rectangle { least: centre - radii, most: centre + radii }
    }

    /// The smallest one that holds all of `parts`.
    pub(super) fn enclosing(parts: impl IntoIterator<Item = Rectangle>) -> Self {
        let union = |one: Rectangle, other: Rectangle| Rectangle {
            least: Point::new(one.least.x.min(other.least.x), one.least.y.min(other.least.y)),
            most: Point::new(one.most.x.max(other.most.x), one.most.y.max(other.most.y)),
        };
        parts.into_iter().reduce(union).unwrap_or_default()
    }

    pub(super) fn size(self) -> Point {
        self.most - self.least
    }

    pub(super) fn centre(self) -> Point {
        self.least.towards(self.most, 0.5)
    }

    pub(super) fn grown(self, margin: f64) -> Self {
        Rectangle { least: self.least - Point::new(margin, margin), most: self.most + Point::new(margin, margin) }
    }

    pub(super) fn overlaps(self, other: Rectangle) -> bool {
        self.least.x < other.most.x
            && other.least.x < self.most.x
            && self.least.y < other.most.y
            && other.least.y < self.most.y
    }

    pub(super) fn contains(self, point: Point) -> bool {
        self.overlaps(point.into())
    }
}

impl From<Point> for Rectangle {
    fn from(point: Point) -> Self {
        Rectangle { least: point, most: point }
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve(pub(super) [Point; 4]);

impl Curve {
    pub(super) fn line(start: Point, end: Point) -> Self {
        Curve([start, start, end, end])
    }

    pub(super) fn is_line(self) -> bool {
        self.0[0] == self.0[1] && self.0[2] == self.0[3]
    }

    pub(super) fn reversed(self) -> Self {
        let Curve([a, b, c, d]) = self;
        Curve([d, c, b, a])
    }

    /// The point a `share` of the way along.
    pub(super) fn at(self, share: f64) -> Point {
        let Curve([a, b, c, d]) = self;
        if self.is_line() {
            return a.towards(d, share);
        }
        let middle = b.towards(c, share);
        a.towards(b, share).towards(middle, share).towards(middle.towards(c.towards(d, share), share), share)
    }

    /// `steps + 1` points along it, from end to end.
    pub(super) fn points(self, steps: usize) -> impl Iterator<Item = Point> + Clone {
        (0..=steps).map(move |step| self.at(step as f64 / steps as f64))
    }

    /// The direction in which it arrives.
    pub(super) fn heading(self) -> Point {
        (self.0[3] - if self.is_line() { self.0[0] } else { self.0[2] }).unit()
    }
}
