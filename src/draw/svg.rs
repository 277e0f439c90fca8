//! A picture as SVG. Each node is a group; the classes are for a style sheet to go by.

use std::fmt;
use std::io::{self, Write};

use quick_xml::escape::escape;

use super::caption::{Caption, FONT_SIZE, LINE_HEIGHT, text_width};
use super::geometry::{Geometry, Spot};
use super::plane::{Curve, Point, Rectangle};
use super::{LONGEST_TITLE, MOST_DOTS, Node, Picture, Role, Shape};
use crate::net::ArcKind;
use crate::support::text::abridge;

const MARGIN: f64 = 12.0;
const DOTS: [&[(f64, f64)]; MOST_DOTS as usize + 1] = [
    &[],
    &[(0.0, 0.0)],
    &[(-5.0, 0.0), (5.0, 0.0)],
    &[(0.0, -5.5), (-5.0, 3.5), (5.0, 3.5)],
    &[(-5.0, -5.0), (5.0, -5.0), (-5.0, 5.0), (5.0, 5.0)],
];

pub(crate) fn write(picture: &Picture<'_>, geometry: &Geometry, out: &mut dyn Write) -> io::Result<()> {
    let drawing = geometry.frame(picture, picture.nodes.indices(), picture.arrows.indices());
    let drawing = Rectangle::enclosing(geometry.weights.iter().map(|&(_, room)| room).chain([drawing]));
    let legend = legend(picture, Point::new(drawing.least.x, drawing.most.y + 2.0 * MARGIN));
    let frame = Rectangle::enclosing(legend.iter().map(|entry| entry.room).chain([drawing])).grown(MARGIN);
    let (Point { x: left, y: top }, Point { x: width, y: height }) = (frame.least, frame.size());
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}""#)?;
    write!(out, r#" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}""#)?;
    writeln!(out, r#" font-family="sans-serif" font-size="{FONT_SIZE}" text-anchor="middle">"#)?;
    writeln!(out, "<title>{}</title>", escape(abridge(picture.name, LONGEST_TITLE)))?;
    let paper = Role::Plain.paper();
    writeln!(out, r#"<rect class="paper" x="{left:.0}" y="{top:.0}" width="100%" height="100%" fill="{paper}"/>"#)?;
    legend.iter().try_for_each(|entry| entry.write(out))?;
    for (arrow, route) in picture.arrows.iter().zip(&geometry.routes) {
        write_arrow(arrow.kind, arrow.role, route, out)?;
    }
    for &(id, room) in &geometry.weights {
        let arrow = &picture.arrows[id];
        writeln!(out, r#"<rect class="weight" {room} rx="4" fill="{paper}"/>"#)?;
        write_caption(&Caption::new(&arrow.weight.to_string()), "weight", room.centre(), arrow.role, out)?;
        writeln!(out)?;
    }
    picture.nodes.iter().zip(&geometry.spots).try_for_each(|(node, &spot)| write_node(node, spot, out))?;
    writeln!(out, "</svg>")
}

fn class(role: Role) -> &'static str {
    match role {
        Role::Plain => "plain",
        Role::Added => "added",
        Role::Misfit => "misfit",
    }
}

/// Dashed too, for print and for the colour-blind.
fn stroke(role: Role) -> String {
    let style = if role == Role::Misfit { r#"1.6" stroke-dasharray="5 3"# } else { "1.1" };
    format!(r#"fill="none" stroke="{}" stroke-width="{style}""#, role.ink())
}

fn write_arrow(kind: ArcKind, role: Role, route: &[Curve], out: &mut dyn Write) -> io::Result<()> {
    let (Some(first), Some(last)) = (route.first(), route.last()) else { return Ok(()) };
    let (tip, back) = (last.0[3], last.heading() * -1.0);
    let name = match kind {
        ArcKind::Input | ArcKind::Output => "",
        ArcKind::Read => " read",
        ArcKind::Inhibitor => " inhibitor",
        ArcKind::Reset => " reset",
    };
    write!(out, r#"<path class="arc {}{name}" d="M{}"#, class(role), first.0[0])?;
    for (index, leg) in route.iter().enumerate() {
        // The line stops inside the head, whose tip it would blunt.
        let has_head = index + 1 == route.len() && kind != ArcKind::Read;
        let end = if has_head { tip + back * 3.0 } else { leg.0[3] };
        if leg.is_line() { write!(out, "L{end}")? } else { write!(out, "C{} {} {end}", leg.0[1], leg.0[2])? }
    }
    write!(out, r#"" {}/>"#, stroke(role))?;

    let triangle = |tip: Point| {
        let (base, wing) = (tip + back * 9.0, back.across() * 3.4);
        format!("M{tip}L{}L{}z", base + wing, base - wing)
    };
    let ink = role.ink();
    match kind {
        ArcKind::Read => {}
        ArcKind::Input | ArcKind::Output => write!(out, r#"<path class="head" d="{}" fill="{ink}"/>"#, triangle(tip))?,
        ArcKind::Reset => {
            write!(out, r#"<path class="head" d="{}{}" fill="{ink}"/>"#, triangle(tip), triangle(tip + back * 8.0))?;
        }
        ArcKind::Inhibitor => {
            let (Point { x, y }, paper) = (tip + back * 5.0, Role::Plain.paper());
            write!(out, r#"<circle class="head" cx="{x:.1}" cy="{y:.1}" r="4.2" fill="{paper}" stroke="{ink}""#)?;
            write!(out, r#" stroke-width="1.3"/>"#)?;
        }
    }
    writeln!(out)
}

fn write_node(node: &Node, spot: Spot, out: &mut dyn Write) -> io::Result<()> {
    let (kind, fill) = match node.shape {
        Shape::Circle(_) => ("place", node.role.paper()),
        Shape::Box => ("transition", node.role.paper()),
        Shape::Bar => ("silent transition", node.role.ink()),
    };
    let ink = node.role.ink();
    let paint = format!(r#"fill="{fill}" stroke="{ink}" stroke-width="1.4""#);
    write!(out, r#"<g class="{kind} {}">"#, class(node.role))?;
    if let Some(tooltip) = &node.tooltip {
        write!(out, "<title>{}</title>", escape(tooltip))?;
    }
    if let Shape::Circle(tokens) = node.shape {
        let Point { x, y } = spot.centre;
        write!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{:.1}" {paint}/>"#, node.radii().x)?;
        match DOTS.get(tokens as usize) {
            Some(dots) => dots.iter().try_for_each(|(right, down)| {
                write!(
                    out,
                    r#"<circle class="token" cx="{:.1}" cy="{:.1}" r="3.6" fill="{ink}"/>"#,
                    x + right,
                    y + down
                )
            })?,
            None => write_caption(&Caption::new(&tokens.to_string()), "token", spot.centre, node.role, out)?,
        }
    } else {
        write!(out, "<rect {} {paint}/>", node.outline(spot))?;
    }
    write_caption(&node.caption, "caption", node.caption_room(spot).centre(), node.role, out)?;
    writeln!(out, "</g>")
}

fn write_caption(caption: &Caption, class: &str, centre: Point, role: Role, out: &mut dyn Write) -> io::Result<()> {
    let mut baseline = centre.y - caption.height() / 2.0 + 0.78 * LINE_HEIGHT;
    for line in caption.lines() {
        let (x, ink) = (centre.x, role.ink());
        write!(out, r#"<text class="{class}" x="{x:.1}" y="{baseline:.1}" fill="{ink}">{}</text>"#, escape(line))?;
        baseline += LINE_HEIGHT;
    }
    Ok(())
}

/// A line of the legend: a stroke, and what it means.
struct Meaning {
    role: Role,
    text: &'static str,
    room: Rectangle,
}

const SAMPLE_LENGTH: f64 = 29.0;
const INDENT: f64 = SAMPLE_LENGTH + 8.0;

fn legend(picture: &Picture<'_>, corner: Point) -> Vec<Meaning> {
    let entry = |(index, (role, text)): (usize, (Role, &'static str))| {
        let least = corner + Point::new(0.0, index as f64 * (LINE_HEIGHT + 4.0));
        Meaning {
            role,
            text,
            room: Rectangle { least, most: least + Point::new(INDENT + text_width(text), LINE_HEIGHT) },
        }
    };
    picture.legend().into_iter().enumerate().map(entry).collect()
}

impl Meaning {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let start = Point::new(self.room.least.x, self.room.centre().y);
        write!(out, r#"<path class="legend" d="M{start}h{SAMPLE_LENGTH}" {}/>"#, stroke(self.role))?;
        let Point { x, y } = start + Point::new(INDENT, 0.28 * LINE_HEIGHT);
        let (ink, text) = (self.role.ink(), self.text);
        writeln!(out, r#"<text class="legend" x="{x:.1}" y="{y:.1}" text-anchor="start" fill="{ink}">{text}</text>"#)
    }
}

/// As a path has it.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}

/// As the attributes of a `rect`.
impl fmt::Display for Rectangle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Point { x, y }, size) = (self.least, self.size());
        write!(f, r#"x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}""#, size.x, size.y)
    }
}
