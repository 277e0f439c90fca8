//! The layouts that are worth a try.

use index_vec::IndexVec;

use super::forest::Level;
use super::layout::Layout;
use crate::analysis::{Concurrency, Effort, Threads, order};
use crate::budget::Limit;
use crate::net::{Net, PlaceId, TransitionId};
use crate::prove::task::Task;
use crate::support::rows::Rows;

/// The steps that the search for threads may take.
const EFFORT: usize = 1 << 24;
/// A level is a hub if so many times as many transitions touch it as touch the median one.
const HUB: usize = 3;

/// The most promising first.
pub(super) fn layouts(task: &Task<'_>) -> Result<Vec<Layout>, Limit> {
    let base = Layout::new(threads(task)?);
    let mut touched: Rows<TransitionId, Level> = Rows::default();
    for transition in task.net.transitions.indices() {
        touched.push_row(task.net.written_arcs(transition).map(|(_, arc)| base.home(arc.place).level));
    }
    let mut orders: Vec<Vec<Level>> = Vec::new();
    let is_hub = hubs(base.len(), &touched);
    for order in order::candidates(base.len(), &touched, &|work| task.pace.spend(work).is_ok()) {
        for mut order in [order.clone(), order.into_iter().rev().collect()] {
            let plain = order.clone();
            // Saturation works best where few transitions start near the root.
            if orders.len() < 4 {
                order.sort_by_key(|&level| is_hub[level]);
            }
            for order in [plain, order] {
                if !orders.contains(&order) {
                    orders.push(order);
                }
            }
        }
    }
    Ok(orders.into_iter().map(|order| base.reordered(order)).collect())
}

/// Each thread that the structure shows, and each other place alone.
fn threads(task: &Task<'_>) -> Result<Rows<Level, PlaceId>, Limit> {
    let net = task.net;
    task.pace.spend(64 * net.element_count())?;
    let (mut levels, mut is_alone) = (Rows::default(), tested_places(net));
    if let Ok(concurrency) = Concurrency::of_structure(net, &mut Effort::new(EFFORT, task.budget)) {
        let mut threads = Threads::new(&concurrency, |place| !is_alone[place] && !concurrency.is_crowded(place));
        threads.follow_tokens(net);
        let partition = threads.into_partition();
        is_alone = partition.part_of.iter().map(Option::is_none).collect();
        let members =
            partition.part_of.iter_enumerated().filter_map(|(place, part)| Some((Level::new((*part)?.index()), place)));
        levels = Rows::group(partition.is_thread.len(), members);
    } else {
        is_alone.iter_mut().for_each(|it| *it = true);
    }
    is_alone.indices().filter(|&place| is_alone[place]).for_each(|place| _ = levels.push_row([place]));
    // The author's order is a candidate too.
    let mut order: Vec<_> = levels.keys().collect();
    order.sort_by_key(|&level| levels[level][0]);
    Ok(Layout::new(levels).reordered(order).places)
}

/// Whether an inhibitor or reset arc touches each place.
fn tested_places(net: &Net) -> IndexVec<PlaceId, bool> {
    let mut is_tested: IndexVec<PlaceId, bool> = net.places.iter().map(|_| false).collect();
    net.extended_arcs().for_each(|(_, _, arc)| is_tested[arc.place] = true);
    is_tested
}

fn hubs(levels: usize, touched: &Rows<TransitionId, Level>) -> IndexVec<Level, bool> {
    let mut degrees: IndexVec<Level, usize> = (0..levels).map(|_| 0).collect();
    touched.items().iter().for_each(|&level| degrees[level] += 1);
    let median = *degrees.raw.clone().select_nth_unstable(levels / 2).1;
    degrees.iter().map(|&degree| degree > HUB * median).collect()
}
