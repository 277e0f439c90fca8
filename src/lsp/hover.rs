//! What a name or a word of a claim stands for.

use gen_lsp_types::{Contents, Hover, HoverParams, MarkupContent, MarkupKind};

use super::document::Document;
use super::outline::{Family, Mention, Role, Subject};
use crate::net::{ArcKind, Label, Net, PlaceId, TransitionId};
use crate::pnet::keyword;
use crate::pnet::lexer::tokens;
use crate::pnet::name::{self, spelling};
use crate::pnet::token::Token;
use crate::source::Span;
use crate::support::text::{abridge, counted, grouped, list};

pub(super) fn hover(document: &Document, request: HoverParams) -> Option<Hover> {
    let offset = document.offset(request.text_document_position_params.position);
    let (span, value) = match document.outline().mention_at(offset) {
        Some(mention) => (mention.token, describe(document, mention)?),
        None => meaning(document, offset)?,
    };
    // Plain text, so that no name is read as markup.
    let contents = Contents::MarkupContent(MarkupContent { kind: MarkupKind::PlainText, value });
    Some(Hover { contents, range: Some(document.range(span)) })
}

fn meaning(document: &Document, offset: usize) -> Option<(Span, String)> {
    let before = tokens(document.source.text()).take_while(|(_, span)| span.start() <= offset);
    match before.last()? {
        (Token::Word(word), span) if span.touches(offset) => Some((span, word.meaning()?.to_owned())),
        _ => None,
    }
}

fn describe(document: &Document, mention: &Mention) -> Option<String> {
    let (net, at) = (&document.outline().net, mention.token.start());
    let rest = &document.source.text()[at..];
    // A claim leaves no spans in the net, so a member is known there only by how it is written.
    let is_written = |name: &str| rest.starts_with(name) || name::value(&document.source[mention.token]) == name;
    Some(match &mention.subject {
        Subject::Place(family) => {
            let members: Vec<_> = net.places.indices().filter(|&place| family.has(net.place_name(place))).collect();
            let arcs = net.transitions.indices().flat_map(|id| net.written_arcs(id)).map(|(_, arc)| arc);
            let mut arcs = arcs.chain(net.finals.iter().flatten().copied());
            let place = match mention.role {
                Role::Declaration => *members.iter().find(|&&place| net.places[place].origin.span.start() == at)?,
                Role::Use => arcs.find(|arc| arc.span.range().contains(&at))?.place,
                Role::InClaim => {
                    *members.iter().find(|&&place| is_written(net.place_name(place))).or(members.first())?
                }
            };
            describe_place(net, place) + &one_of(members.len())
        }
        Subject::Transition(family) => {
            let members: Vec<_> = net.transitions.indices().filter(|&id| family.has(net.transition_name(id))).collect();
            let is_meant = |&&id: &&TransitionId| match mention.role {
                Role::Declaration => net.transitions[id].origin.span.start() == at,
                Role::Use | Role::InClaim => is_written(net.transition_name(id)),
            };
            describe_transition(net, *members.iter().find(is_meant).or(members.first())?) + &one_of(members.len())
        }
        Subject::Label(family) => describe_label(net, family),
        Subject::Constant(declaration) => {
            let rest = &document.source.text()[declaration.start()..];
            abridge(rest.split([';', '{', '\n', '\r']).next()?.trim_end(), 100)
        }
    })
}

fn one_of(members: usize) -> String {
    if members > 1 { format!("\none of a family of {}", grouped(members)) } else { String::new() }
}

fn describe_place(net: &Net, place: PlaceId) -> String {
    let side = |gives: bool| {
        let arcs =
            net.transitions.indices().flat_map(|id| net.written_arcs(id).map(move |(kind, arc)| (id, kind, arc)));
        let arcs = arcs.filter(|&(_, kind, arc)| arc.place == place && (kind == ArcKind::Output) == gives);
        listed(arcs.map(|(id, kind, arc)| neighbour(kind, arc.weight, net.transition_name(id))))
    };
    let (name, tokens) = (spelling(net.place_name(place)), net.places[place].tokens);
    let room = net.complements.iter().find(|(full, _)| *full == place).map(|&(_, room)| net.places[room].tokens);
    let capacity = room.map(|room| format!(", at most {}", grouped(tokens.saturating_add(room)))).unwrap_or_default();
    format!(
        "place {name}, with {}{capacity}\ninputs: {}\noutputs: {}",
        counted(tokens, "token"),
        side(true),
        side(false)
    )
}

fn describe_transition(net: &Net, transition: TransitionId) -> String {
    let is_room = net.room_places();
    let side = |gives: bool| {
        let arcs = net.written_arcs(transition);
        let arcs = arcs.filter(|&(kind, arc)| !is_room[arc.place] && (kind == ArcKind::Output) == gives);
        listed(arcs.map(|(kind, arc)| neighbour(kind, arc.weight, net.place_name(arc.place))))
    };
    let label = match net.transitions[transition].label {
        Label::Silent => " as tau".to_owned(),
        Label::Visible(label) if label == net.transitions[transition].name => String::new(),
        Label::Visible(label) => format!(" as {}", spelling(&net.symbols[label])),
    };
    let name = spelling(net.transition_name(transition));
    format!("transition {name}{label}\ninputs: {}\noutputs: {}", side(false), side(true))
}

fn describe_label(net: &Net, family: &Family) -> String {
    let bears =
        |&id: &TransitionId| matches!(net.transitions[id].label, Label::Visible(it) if family.has(&net.symbols[it]));
    let bearers = net.transitions.indices().filter(bears).map(|id| spelling(net.transition_name(id)).into_owned());
    format!("label {}\ntransitions: {}", spelling(&family.stem), listed(bearers))
}

fn neighbour(kind: ArcKind, weight: u32, name: &str) -> String {
    let weight = if weight > 1 { format!("{weight}*") } else { String::new() };
    format!("{}{weight}{}", keyword(kind), spelling(name))
}

fn listed(items: impl Iterator<Item = String>) -> String {
    Some(list(items, "and", 12)).filter(|text| !text.is_empty()).unwrap_or("none".into())
}
