//! How tools spell things. To read another tool, add its spellings here.

use crate::support::text::printable;

/// An element under a net or a page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Element {
    Page,
    Net,
    Name,
    ToolSpecific,
    FinalMarkings,
    Node(NodeKind),
    Reference(NodeKind),
    /// With the kind of arc that the element's name implies.
    Arc(ArcKind),
    /// TAPAAL's pair of arcs through one transition.
    TransportArc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeKind {
    Place,
    Transition,
}

impl NodeKind {
    pub(super) fn noun(self) -> &'static str {
        match self {
            NodeKind::Place => "place",
            NodeKind::Transition => "transition",
        }
    }
}

pub(super) fn element(name: &str) -> Option<Element> {
    Some(match name {
        "place" => Element::Node(NodeKind::Place),
        "transition" => Element::Node(NodeKind::Transition),
        "arc" | "inputArc" | "outputArc" => Element::Arc(ArcKind::Plain),
        "inhibitorArc" => Element::Arc(ArcKind::Inhibitor),
        "resetArc" => Element::Arc(ArcKind::Reset),
        "readArc" | "testArc" => Element::Arc(ArcKind::Read),
        "transportArc" => Element::TransportArc,
        "referencePlace" => Element::Reference(NodeKind::Place),
        "referenceTransition" => Element::Reference(NodeKind::Transition),
        "page" => Element::Page,
        "net" => Element::Net,
        "name" => Element::Name,
        "toolspecific" => Element::ToolSpecific,
        "finalmarkings" | "finalMarkings" => Element::FinalMarkings,
        _ => return None,
    })
}

/// What a piece of text inside a node or an arc tells us.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Id,
    Reference,
    Source,
    Target,
    Through,
    Name,
    /// The element's own text.
    Content,
    Tokens,
    FinalTokens,
    Capacity,
    Weight,
    /// Counts only if there is no `Weight`.
    ToolWeight,
    Kind,
    Silent,
    Coloured,
    /// Markup where a number belongs. It means colours unless the number is there too.
    Structured,
    Timed,
    Rate,
    Guard,
    /// Matters only where transitions differ in it.
    Priority,
    /// Our own extension, for what the standard spellings would lose. See `write.rs`.
    ExactName,
    ExactLabel,
    Classes,
}

/// The tool name on our own `<toolspecific>` elements.
pub(super) const OUR_TOOL: &str = "pnetc";
pub(super) const INVISIBLE: &str = "$invisible$";

pub(super) fn is_decoration(element: &str) -> bool {
    matches!(element, "graphics" | "arcpath")
}

/// The meaning of an attribute of the element at `path` below a node or an arc.
pub(super) fn attribute_field(path: &[&str], attribute: &str, value: &str) -> Option<Field> {
    Some(match (path, attribute) {
        ([], "id") => Field::Id,
        ([], "source") => Field::Source,
        ([], "target") => Field::Target,
        ([], "transition") => Field::Through,
        ([], "ref" | "idref") => Field::Reference,
        ([], "name") => Field::Name,
        ([], "initialMarking") | (["initialMarking"], "value") => Field::Tokens,
        ([], "weight") | (["inscription"], "value") => Field::Weight,
        ([], "type") | (["type" | "arctype" | "arcType"], "value") => Field::Kind,
        (["toolspecific", "type"], "value") if arc_kind(value) != ArcKind::Unknown => Field::Kind,
        ([], "invisible") if is_true(value) => Field::Silent,
        (["toolspecific"], "activity") if value == INVISIBLE => Field::Silent,
        ([], "capacity") | (["toolspecific", "placeCapacity"], "capacity") => Field::Capacity,
        // TAPAAL: a weight or a time interval.
        ([], "inscription") if value.parse::<u64>().is_ok() => Field::ToolWeight,
        ([], "inscription") if !value.is_empty() && !value.starts_with("[0,inf)") => Field::Timed,
        ([], "invariant") if !matches!(value, "" | "< inf") => Field::Timed,
        ([], "urgent") if is_true(value) => Field::Timed,
        ([], "priority") => Field::Priority,
        ([], "guard") if restricts(value) => Field::Guard,
        _ => return None,
    })
}

/// The meaning of the text of the element at `path` below a node or an arc. The `<text>` or
/// `<value>` around it is not part of the path, and `<property key="k">` counts as `<k>`.
pub(super) fn text_field(path: &[&str], value: &str) -> Option<Field> {
    Some(match path {
        [] => Field::Content,
        ["name" | "placeName" | "transitionName"] => Field::Name,
        ["initialMarking"] => Field::Tokens,
        ["finalMarking"] => Field::FinalTokens,
        // ReConNet writes `undefined` here, and the weight under `<toolspecific>`.
        ["inscription"] if value == "undefined" => Field::Structured,
        ["inscription"] => Field::Weight,
        ["toolspecific", "weight"] => Field::ToolWeight,
        ["capacity"] | ["toolspecific", "capacity"] if !value.eq_ignore_ascii_case("unlimited") => Field::Capacity,
        ["type" | "arctype" | "arcType"] | ["toolspecific", "type"] => Field::Kind,
        ["toolspecific", "invisible"] | ["invisible"] if is_true(value) => Field::Silent,
        ["hlinitialMarking" | "hlinscription"] => Field::Coloured,
        ["initialMarking" | "inscription", inner] if *inner != "toolspecific" => Field::Structured,
        ["timed"] if is_true(value) => Field::Timed,
        ["delay"] => Field::Timed,
        ["toolspecific", "time"] if !matches!(value, "" | "0") => Field::Timed,
        ["rate"] if !matches!(value, "" | "1" | "1.0") => Field::Rate,
        ["toolspecific", "distributionType"] => Field::Rate,
        ["priority"] | ["toolspecific", "priority"] => Field::Priority,
        ["condition" | "guard"] | ["toolspecific", "condition"] if restricts(value) => Field::Guard,
        ["toolspecific", "pnetcName"] | ["pnetcName"] => Field::ExactName,
        ["toolspecific", "pnetcLabel"] => Field::ExactLabel,
        ["pnetcClasses"] => Field::Classes,
        _ => return None,
    })
}

pub(super) fn is_value_wrapper(element: &str) -> bool {
    matches!(element, "text" | "value")
}

pub(super) fn is_silent_name(name: &str) -> bool {
    matches!(name, "tau" | "τ")
}

/// Yasper's XOR transition takes from one input and gives to one output.
pub(super) fn is_choice_transition(kind: &str) -> bool {
    kind.eq_ignore_ascii_case("xor")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ArcKind {
    Plain,
    /// An arc each way.
    Read,
    Inhibitor,
    Reset,
    Unknown,
}

pub(super) fn arc_kind(spelling: &str) -> ArcKind {
    match spelling.to_ascii_lowercase().as_str() {
        "normal" | "ordinary" | "regular" | "timed" | "transport" => ArcKind::Plain,
        "read" | "test" | "biflow" => ArcKind::Read,
        "inhibitor" | "tapninhibitor" => ArcKind::Inhibitor,
        "reset" => ArcKind::Reset,
        _ => ArcKind::Unknown,
    }
}

/// Splits PIPE's `Default,2` into its colour and its number.
pub(super) fn split_colour(count: &str) -> (Option<&str>, &str) {
    match count.split_once(',') {
        Some((colour, number)) if !colour.starts_with(|c: char| c.is_ascii_digit()) => {
            (Some(colour.trim()), number.trim())
        }
        _ => (None, count),
    }
}

/// `text` with the characters that XML cannot hold, or would change, written as escapes.
pub(super) fn as_xml_text(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

fn is_true(value: &str) -> bool {
    value.eq_ignore_ascii_case("true")
}

fn restricts(guard: &str) -> bool {
    !guard.is_empty() && !is_true(guard)
}
