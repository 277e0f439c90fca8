//! Explores the processes side by side, to learn which of their moves are ever made.
//!
//! A process that has tokens to send accepts none. Threads cannot wait for each other in a circle that way: the
//! last of them to fire would have had two tokens. Where others do, one of them becomes *eager*, and always accepts.

use index_vec::{IndexVec, index_vec};

use super::machines::{Act, LocalId, Machines, MoveId, Used};
use crate::analysis::{Effort, GaveUp, PartId};
use crate::limits;
use crate::lts::StateId;
use crate::support::store::Store;

/// `None` if there are more than `most` states.
pub(super) fn explore(
    machines: &mut Machines<'_>,
    most: usize,
    effort: &mut Effort<'_>,
) -> Result<Option<Used>, GaveUp> {
    let start = machines.start(effort)?;
    let mut is_eager = index_vec![false; start.len()];
    'anew: loop {
        let (states, is_used, successor) = Default::default();
        let mut whole = Whole { machines, is_eager: &is_eager, states, is_used, successor };
        whole.states.intern(&start);
        let (mut next, mut current) = (StateId::new(0), IndexVec::new());
        while next < whole.states.len() {
            whole.states[next].clone_into(&mut current.raw);
            if let Some(waiting) = whole.in_a_circle(&current) {
                is_eager[waiting] = true;
                continue 'anew;
            }
            whole.expand(&current, effort)?;
            if whole.states.len() > most {
                return Ok(None);
            }
            if whole.machines.moves.len() > limits::OPTIMISER_PREFIXES {
                return Err(GaveUp);
            }
            next += 1;
        }
        let moves = whole.is_used.indices().filter(|&id| whole.is_used[id]).collect();
        return Ok(Some(Used { start, moves }));
    }
}

type Global = IndexVec<PartId, LocalId>;

struct Whole<'a, 'm> {
    machines: &'a mut Machines<'m>,
    is_eager: &'a IndexVec<PartId, bool>,
    states: Store<StateId, LocalId>,
    is_used: IndexVec<MoveId, bool>,
    successor: Global,
}

impl Whole<'_, '_> {
    fn expand(&mut self, current: &Global, effort: &mut Effort<'_>) -> Result<(), GaveUp> {
        let roles = self.machines.roles;
        effort.spend(4 * current.len())?;
        for (part, &state) in current.iter_enumerated() {
            for id in self.machines.offers(state, effort)? {
                match self.machines.moves[id].act {
                    Act::Own(_) => self.step(current, &[(part, id)], effort)?,
                    Act::Put(place) => {
                        let receiver = roles.part_of(place);
                        if self.accepts(current, receiver) {
                            let answer = self.machines.accept(current[receiver], place, effort)?;
                            self.step(current, &[(part, id), (receiver, answer)], effort)?;
                        }
                    }
                    Act::Await(join) => {
                        let partner = roles.actors[join].partner.unwrap_or(part);
                        let mut offers = self.machines.offers(current[partner], effort)?;
                        effort.spend(offers.size_hint().0)?;
                        if let Some(answer) = offers.find(|&offer| self.machines.moves[offer].act == Act::Signal(join))
                        {
                            self.step(current, &[(part, id), (partner, answer)], effort)?;
                        }
                    }
                    Act::Accept(_) | Act::Signal(_) => {}
                }
            }
        }
        Ok(())
    }

    fn step(&mut self, current: &Global, moves: &[(PartId, MoveId)], effort: &mut Effort<'_>) -> Result<(), GaveUp> {
        self.successor.clone_from(current);
        self.is_used.resize(self.machines.moves.len(), false);
        for &(part, id) in moves {
            self.successor[part] = self.machines.moves[id].target;
            self.is_used[id] = true;
        }
        self.states.intern(&self.successor.raw);
        effort.spend(20 + current.len())
    }

    fn accepts(&self, current: &Global, part: PartId) -> bool {
        self.is_eager[part] || !self.machines.is_busy(current[part])
    }

    /// One of the processes that wait for each other to accept a token, if any do.
    fn in_a_circle(&self, current: &Global) -> Option<PartId> {
        let roles = self.machines.roles;
        let awaited = |&part: &PartId| {
            let (place, _) = self.machines.outbox(current[part]).next()?;
            Some(roles.part_of(place)).filter(|&receiver| !self.accepts(current, receiver))
        };
        let chain = |part| std::iter::successors(Some(part), awaited);
        // A chain that is longer than there are processes has entered a circle.
        let member = current.indices().find_map(|part| chain(part).nth(current.len()))?;
        chain(member).take(current.len()).find(|&part| !roles.is_thread(part)).or(Some(member))
    }
}
