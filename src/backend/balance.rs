//! Parenthesises a long sum or parallel composition as a balanced tree. mCRL2's parser is slow on a
//! long flat one, and its lineariser runs out of stack.

const LONGEST_FLAT: usize = 32;

/// How many parentheses open before item `index` of `length`, and how many close after it.
pub(super) fn parentheses(index: usize, length: usize) -> (usize, usize) {
    let (mut group, mut opening, mut closing) = (0..length, 0, 0);
    while group.len() > LONGEST_FLAT {
        let middle = group.start + group.len() / 2;
        group = if index < middle { group.start..middle } else { middle..group.end };
        opening += usize::from(index == group.start);
        closing += usize::from(index + 1 == group.end);
    }
    (opening, closing)
}

/// The items with `operator` between them, balanced. `None` if there are none.
pub(super) fn joined(items: impl Iterator<Item = String>, operator: &str) -> Option<String> {
    let items: Vec<String> = items.collect();
    let bracketed = items.iter().enumerate().map(|(index, item)| {
        let (opening, closing) = parentheses(index, items.len());
        ["(".repeat(opening), item.clone(), ")".repeat(closing)].concat()
    });
    (!items.is_empty()).then(|| bracketed.collect::<Vec<_>>().join(operator))
}
