//! How tools spell things. To read another tool, add its spellings here.
//!
//! A path names an element below a node or an arc, in lower case, as in `/toolspecific/weight`.

use crate::net::ArcKind;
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
    /// With the type that the element's name implies.
    Arc(ArcType),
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
        "arc" | "inputarc" | "outputarc" => Element::Arc(ArcType::Plain),
        "inhibitorarc" => Element::Arc(ArcType::Special(ArcKind::Inhibitor)),
        "resetarc" => Element::Arc(ArcType::Special(ArcKind::Reset)),
        "readarc" | "testarc" => Element::Arc(ArcType::Special(ArcKind::Read)),
        "transportarc" => Element::TransportArc,
        "referenceplace" => Element::Reference(NodeKind::Place),
        "referencetransition" => Element::Reference(NodeKind::Transition),
        "page" => Element::Page,
        "net" => Element::Net,
        "name" => Element::Name,
        "toolspecific" => Element::ToolSpecific,
        "finalmarkings" => Element::FinalMarkings,
        _ if name.bytes().any(|byte| byte.is_ascii_uppercase()) => return element(&name.to_ascii_lowercase()),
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
    X,
    Y,
    Tokens,
    FinalTokens,
    Capacity,
    Weight,
    /// Counts only if there is no `Weight`.
    ToolWeight,
    Kind,
    Silent,
    /// WoPeD's operator that a transition is part of.
    OperatorId,
    OperatorType,
    Coloured,
    /// Markup where a number belongs. It means colours unless the number is there too.
    Structured,
    Timed,
    Rate,
    Guard,
    /// A message to or from another module.
    Channel,
    /// Matters only where transitions differ in it.
    Priority,
    /// These look like the fields above, but are in no spelling or of no tool that we know. See `hints.rs`.
    OddTokens,
    OddCapacity,
    OddWeight,
    OddKind,
    /// A node or an arc inside this one.
    Nested,
    /// Our own extension, for what the standard spellings would lose. See `own.rs`.
    ExactName,
    ExactLabel,
    Classes,
    Encoding,
    Assertion,
    RoomOf,
    Read,
    Taken,
    Empty,
}

/// The tool name on our own `<toolspecific>` elements.
pub(super) const OUR_TOOL: &str = "pnetc";
pub(super) const INVISIBLE: &str = "$invisible$";

/// The meaning of an attribute of the element at `path`.
pub(super) fn attribute_field(path: &str, attribute: &str, value: &str) -> Option<Field> {
    Some(match (path, attribute) {
        ("", "id") => Field::Id,
        ("", "source") => Field::Source,
        ("", "target") => Field::Target,
        ("", "transition") => Field::Through,
        ("", "ref" | "idref") => Field::Reference,
        ("", "name") => Field::Name,
        ("", "positionX") => Field::X,
        ("", "positionY") => Field::Y,
        ("", "initialMarking" | "initialmarking") | ("/initialmarking", "value") => Field::Tokens,
        ("", "weight") | ("/inscription", "value") => Field::Weight,
        ("", "type") | ("/type" | "/arctype", "value") => Field::Kind,
        ("/toolspecific/type" | "/toolspecific/arctype", "value") if arc_type(value) != ArcType::Unknown => Field::Kind,
        ("" | "/toolspecific", flag) if is_true(value) && is_silence(flag) => Field::Silent,
        (_, "value") if is_true(value) && is_silence_at(path) => Field::Silent,
        ("/toolspecific", "activity") if value.contains(INVISIBLE) => Field::Silent,
        ("/toolspecific/operator", "id") => Field::OperatorId,
        ("/toolspecific/operator", "type") => Field::OperatorType,
        ("", "capacity") | ("/capacity", "value") | ("/toolspecific/placecapacity", "capacity") if limits(value) => {
            Field::Capacity
        }
        // TAPAAL: a weight or a time interval.
        ("", "inscription") if value.parse::<u64>().is_ok() => Field::ToolWeight,
        ("", "inscription") if !value.is_empty() && !value.starts_with("[0,inf)") => Field::Timed,
        ("", "invariant") if !matches!(value, "" | "< inf") => Field::Timed,
        ("", "urgent") if is_true(value) => Field::Timed,
        ("" | "/toolspecific", "priority") | ("/priority", "value") => Field::Priority,
        ("/send" | "/receive" | "/synchronize", "idref") => Field::Channel,
        _ => return None,
    })
}

/// The meaning of the text of the element at `path`. The `<text>` or `<value>` around it is not part
/// of the path, and `<property key="k">` counts as `<k>`.
pub(super) fn text_field(path: &str, value: &str) -> Option<Field> {
    Some(match path {
        "" => Field::Content,
        "/name" | "/placename" | "/transitionname" => Field::Name,
        "/initialmarking" | "/initialmarking/valuetokens" | "/initialmarking/tokens" => Field::Tokens,
        "/finalmarking" => Field::FinalTokens,
        // ReConNet writes `undefined` here, and the weight under `<toolspecific>`.
        "/inscription" if value == "undefined" => Field::Structured,
        "/inscription" => Field::Weight,
        "/toolspecific/weight" => Field::ToolWeight,
        "/capacity" | "/toolspecific/capacity" if limits(value) => Field::Capacity,
        "/type" | "/arctype" | "/toolspecific/type" => Field::Kind,
        "/toolspecific/logevent/name" | "/toolspecific/logevent/type" if value.contains(INVISIBLE) => Field::Silent,
        "/hlinitialmarking" | "/hlinscription" => Field::Coloured,
        "/timed" if is_true(value) => Field::Timed,
        "/delay" => Field::Timed,
        "/rate" | "/toolspecific/rate" if !matches!(value, "" | "1" | "1.0") => Field::Rate,
        "/toolspecific/distributiontype" => Field::Rate,
        "/priority" | "/toolspecific/priority" => Field::Priority,
        "/toolspecific/pnetcname" | "/pnetcname" => Field::ExactName,
        "/toolspecific/pnetclabel" => Field::ExactLabel,
        "/toolspecific/pnetcroomof" => Field::RoomOf,
        "/toolspecific/pnetcread" => Field::Read,
        "/toolspecific/pnetctaken" => Field::Taken,
        "/pnetcclasses" => Field::Classes,
        "/pnetcencoding" => Field::Encoding,
        "/pnetcassertion" => Field::Assertion,
        "/pnetcempty" => Field::Empty,
        _ if is_true(value) && is_silence_at(path) => Field::Silent,
        _ => {
            let inner = path.strip_prefix("/initialmarking/").or_else(|| path.strip_prefix("/inscription/"))?;
            return (inner != "toolspecific" && !inner.contains('/')).then_some(Field::Structured);
        }
    })
}

/// What `field` counts as under the `<toolspecific>` of `tool`. Any tool may use these words for its own ends.
pub(super) fn field_of_tool(field: Field, tool: &str) -> Field {
    let (tools, otherwise): (&[&str], _) = match field {
        Field::ToolWeight => (&["Petri.NET", "ReConNet"], Field::OddWeight),
        Field::Capacity => (&["Petri.NET", "petrinet"], Field::OddCapacity),
        Field::Kind => (&["Petri.NET", "petrinet", "PIPE", "Yasper"], Field::OddKind),
        _ => return field,
    };
    if tool.is_empty() || tools.iter().any(|known| known.eq_ignore_ascii_case(tool)) { field } else { otherwise }
}

/// Whether the element at `path` marks silence, by a true value or by standing empty.
pub(super) fn is_silence_at(path: &str) -> bool {
    path.strip_prefix("/toolspecific").unwrap_or(path).strip_prefix('/').is_some_and(is_silence)
}

fn is_silence(flag: &str) -> bool {
    ["invisible", "silent", "tau", "isInvisible", "isSilent", "isTau"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(flag))
}

/// Yasper's XOR transition takes from one input and gives to one output.
pub(super) fn is_choice_transition(kind: &str) -> bool {
    kind.eq_ignore_ascii_case("xor")
}

/// WoPeD's XOR join and split, AND join with XOR split, and XOR join with AND split.
pub(super) fn is_combined_operator(kind: &str) -> bool {
    matches!(kind, "106" | "108" | "109")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ArcType {
    Plain,
    Special(ArcKind),
    Unknown,
}

pub(super) fn arc_type(spelling: &str) -> ArcType {
    match spelling.to_ascii_lowercase().as_str() {
        "normal" | "ordinary" | "regular" | "timed" | "transport" => ArcType::Plain,
        "read" | "test" | "biflow" => ArcType::Special(ArcKind::Read),
        "inhibitor" | "tapninhibitor" => ArcType::Special(ArcKind::Inhibitor),
        "reset" => ArcType::Special(ArcKind::Reset),
        _ => ArcType::Unknown,
    }
}

pub(super) fn is_special(spelling: &str) -> bool {
    matches!(arc_type(spelling), ArcType::Special(_))
}

/// `text` with the characters that XML cannot hold, or would change, written as escapes.
pub(super) fn as_xml_text(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

pub(super) fn is_true(value: &str) -> bool {
    value.eq_ignore_ascii_case("true") || value == "1"
}

fn limits(capacity: &str) -> bool {
    !["unlimited", "inf", "infinity", "∞"].iter().any(|word| word.eq_ignore_ascii_case(capacity))
}
