//! A picture for Graphviz to lay out.

use std::io::{self, Write};

use super::caption::Caption;
use super::{LONGEST_TITLE, MOST_DOTS, Picture, Role, Shape};
use crate::net::ArcKind;
use crate::support::text::abridge;

pub(crate) fn write(picture: &Picture<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph \"{}\" {{", escape(&abridge(picture.name, LONGEST_TITLE)))?;
    writeln!(out, "  rankdir=LR;")?;
    writeln!(out, "  node [fontname=\"sans-serif\", fontsize=11, style=filled, fillcolor=white];")?;
    writeln!(out, "  edge [fontname=\"sans-serif\", fontsize=11, arrowsize=0.7];")?;
    for (id, node) in picture.nodes.iter_enumerated() {
        let caption = label(&node.caption);
        write!(out, "  n{} [", id.index())?;
        match node.shape {
            Shape::Circle(tokens) => {
                let marking = if tokens > MOST_DOTS { tokens.to_string() } else { "•".repeat(tokens as usize) };
                let width = f64::max(0.45, 0.1 * (marking.chars().count() + 1) as f64);
                // Graphviz keeps no room for an `xlabel`. Blank lines put this label's caption under the circle.
                let gap = " \\n".repeat((width / 0.28) as usize);
                let above = " \\n".repeat(node.caption.lines().count().max(1));
                let label = format!("{above}{gap} {marking} \\n{gap}{caption}");
                write!(out, "shape=circle, fixedsize=shape, width={width:.2}, margin=0, label=\"{label}\"")?;
            }
            Shape::Box => write!(out, "shape=box, label=\"{caption}\"")?,
            Shape::Bar => write!(out, "shape=box, width=0.12, label=\"\", fillcolor=\"{}\"", node.role.ink())?,
        }
        match node.role {
            Role::Plain => {}
            role if node.shape == Shape::Bar => write!(out, ", color=\"{}\"", role.ink())?,
            role => write!(out, ", color=\"{}\", fillcolor=\"{}\"", role.ink(), role.paper())?,
        }
        if let Some(tooltip) = &node.tooltip {
            write!(out, ", tooltip=\"{}\"", escape(tooltip))?;
        }
        writeln!(out, "];")?;
    }
    for arrow in &picture.arrows {
        let head = match arrow.kind {
            ArcKind::Input | ArcKind::Output => None,
            ArcKind::Read => Some("none"),
            ArcKind::Inhibitor => Some("odot, arrowsize=1"),
            ArcKind::Reset => Some("normalnormal"),
        };
        let attributes = [
            head.map(|head| format!("arrowhead={head}")),
            (arrow.weight > 1).then(|| format!("label=\"{}\"", arrow.weight)),
            (arrow.role != Role::Plain).then(|| format!("color=\"{}\"", arrow.role.ink())),
            (arrow.role == Role::Misfit).then(|| "style=dashed, penwidth=2".to_owned()),
        ];
        let attributes = attributes.into_iter().flatten().collect::<Vec<_>>().join(", ");
        write!(out, "  n{} -> n{}", arrow.from.index(), arrow.to.index())?;
        if attributes.is_empty() { writeln!(out, ";")? } else { writeln!(out, " [{attributes}];")? }
    }
    let meaning = |(role, meaning): (Role, &str)| format!("<font color=\"{}\">■ {meaning}</font>", role.ink());
    let legend: Vec<String> = picture.legend().into_iter().map(meaning).collect();
    if !legend.is_empty() {
        writeln!(out, "  graph [fontname=\"sans-serif\", fontsize=11, label=<{}>];", legend.join("<br/>"))?;
    }
    writeln!(out, "}}")
}

fn label(caption: &Caption) -> String {
    caption.lines().map(escape).collect::<Vec<_>>().join("\\n")
}

/// Graphviz reads escapes such as `\N`, and entities such as `&lt;`, even inside quotes.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
