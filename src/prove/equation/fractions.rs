//! From the solver's floating point to whole numbers.

/// What the solver may be off by.
pub(super) const TOLERANCE: f64 = 1e-6;
const LARGEST_DENOMINATOR: f64 = 1e9;

/// The least multiple of the fractions that the values seem to be, in which all are whole.
pub(super) fn whole_multiple(values: &[f64]) -> Option<Vec<i128>> {
    let mut scale = 1.0;
    for value in values {
        scale *= denominator(value * scale);
        if scale > LARGEST_DENOMINATOR {
            return None;
        }
    }
    Some(values.iter().map(|value| (value * scale).round() as i128).collect())
}

pub(super) fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() <= TOLERANCE
}

/// By continued fractions.
fn denominator(value: f64) -> f64 {
    let (mut rest, mut before, mut denominator) = (value.abs().fract(), 0.0, 1.0);
    while !is_whole(value * denominator) && denominator <= LARGEST_DENOMINATOR {
        (before, denominator) = (denominator, rest.recip().floor() * denominator + before);
        rest = rest.recip().fract();
    }
    denominator
}

pub(super) fn gcd(mut first: i128, mut second: i128) -> i128 {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first.abs()
}

#[cfg(test)]
mod tests {
    #[test]
    fn fractions_are_recognised_through_noise() {
        let values = [1.0 / 3.0 + 1e-11, -2.5, 0.999_999_999_9, 22.0 / 7.0, -1e-12];
        assert_eq!(super::whole_multiple(&values), Some(vec![14, -105, 42, 132, 0]));
    }
}
