//! Every limit that `docs/limits.md` states.

/// Bytes in an input file, and in a `.pnet` file with its loops written out.
pub(crate) const FILE_BYTES: u64 = 1 << 30;
/// Places, transitions and arcs together.
pub(crate) const ELEMENTS: u64 = 50_000_000;
/// A fuzzer would spend all its time in long loops.
pub(crate) const LOOP_ITERATIONS: u64 = if cfg!(fuzzing) { 2_000 } else { 50_000_000 };
/// Depth of XML elements, loops and parentheses. It bounds every recursion over the input.
pub(crate) const NESTING: usize = 1_000;
/// Parallel copies written out for one count or weight.
pub(crate) const COPIES: u32 = 1_000_000;
pub(crate) const COPIES_IN_ALL: u64 = 50_000_000;
pub(crate) const ARBITER_STATES: u32 = 4_096;
pub(crate) const EXPLORED_STATES: u32 = 10_000_000;
pub(crate) const EXPLORED_BYTES: u64 = 4 << 30;
/// Markings that the optimiser explores, and those that it explores before it tries the structure of the net.
pub(crate) const OPTIMISER_MARKINGS: u32 = 100_000;
pub(crate) const CHEAP_MARKINGS: u32 = 25_000;
/// Prefixes that the optimiser makes from an explored net.
pub(crate) const OPTIMISER_PREFIXES: usize = 2_000_000;
/// States of one process that is no thread, in a net that the optimiser has not explored.
pub(crate) const PROCESS_STATES: usize = 20_000;
/// Silent steps that branching bisimilarity may trace back, or so many for each state if that is more.
pub(crate) const RETRACED_STEPS: usize = 100_000_000;
pub(crate) const RETRACED_STEPS_PER_STATE: usize = 100;
/// What all the methods of the prover store together.
pub(crate) const PROVER_BYTES: u64 = 4 << 30;
/// Transitions of the system that weak bisimilarity is decided on.
pub(crate) const WEAK_STEPS: usize = 100_000_000;
/// Decision diagrams recurse once for each place.
pub(crate) const DIAGRAM_PLACES: usize = 50_000;
pub(crate) const DIAGRAM_ELEMENTS: usize = 500_000;
pub(crate) const EQUATION_ELEMENTS: usize = 2_000_000;
/// Places and arcs in one linear programme. The solver cannot be interrupted at once.
pub(crate) const EQUATION_TERMS: usize = 50_000;
/// Decision diagrams and the state equation recurse once for each operand of an operand.
pub(crate) const FORMULA_DEPTH: usize = 20_000;
/// Places, transitions and arcs in an SVG picture.
pub(crate) const PICTURE_ELEMENTS: usize = 20_000;
/// Columns that the arcs of an SVG picture cross, in all.
pub(crate) const PICTURE_ARC_LENGTH: usize = 2_000_000;
/// Steps of a run on the page.
pub(crate) const PLAYED_STEPS: usize = 10_000;
/// Rows of the source on the page.
pub(crate) const LISTED_ROWS: usize = 200_000;
/// Names, prefixes and signs of the equations on the page.
pub(crate) const LISTED_PIECES: usize = 30_000;
/// Terms in all the states that the page searches to match one firing.
pub(crate) const FOLLOWING_WORK: usize = 2_000_000;
/// The body of a request to the page's server, and its head.
pub(crate) const REQUEST_BYTES: usize = 128 << 10;
pub(crate) const REQUEST_HEAD_BYTES: usize = 64 << 10;
pub(crate) const DIAGNOSTICS: usize = 100;
/// Reading stops after so many.
pub(crate) const SYNTAX_ERRORS: usize = 1_000;
