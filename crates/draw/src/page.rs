//! The whole picture: headings, networks, and each connected part with its wires.

use std::collections::BTreeMap;

use takt_picture::label;

use crate::Diagram;
use crate::graph::{Graph, Node, Pin};
use crate::layout::{self, Channel, Column, Part, Stroke};
use crate::shapes::{ROW, Size};
use crate::svg::{Align, FAINT, FEEDBACK, Font, INK, Point, RULE, Svg};

const MARGIN: f64 = 20.0;
const TRACK: f64 = 10.0;
/// The room between two parts of a network.
const PART_GAP: f64 = 14.0;
const NETWORK_HEIGHT: f64 = 24.0;

const HEADING: Font = Font::bold(16.0, INK);
const NETWORK: Font = Font::bold(12.0, INK);
const SUBDUED: Font = Font::regular(12.0, FAINT);
const LANE_NOTE: Font = Font::regular(10.0, FEEDBACK);

#[derive(Default)]
pub(crate) struct Page {
    drawing: Svg,
    /// The tops of the networks' title bars, which can be drawn only once the width is known.
    bars: Vec<f64>,
    right: f64,
    bottom: f64,
}

impl Page {
    /// Adds a diagram under what is there.
    pub fn add(&mut self, diagram: &Diagram, remark: &str, mut graph: Graph) {
        self.bottom += MARGIN + 10.0;
        let words = [(diagram.keyword, SUBDUED), (&label(&diagram.name, 100), HEADING), (&label(remark, 200), SUBDUED)];
        self.words(&words, MARGIN, self.bottom);
        self.bottom += 20.0;

        let mut parts = layout::parts(&mut graph).into_iter().peekable();
        let sizes: Vec<Size> = graph.nodes.iter().map(Node::size).collect();
        for (number, network) in diagram.networks.iter().enumerate() {
            let name = network.label.as_ref().map(|name| label(name.as_str(), 100)).unwrap_or_default();
            self.bars.push(self.bottom);
            let words = [(&*format!("Network {}", number + 1), SUBDUED), (&name, NETWORK)];
            self.words(&words, MARGIN + 8.0, self.bottom + NETWORK_HEIGHT / 2.0);
            self.bottom += NETWORK_HEIGHT + PART_GAP;
            while let Some(part) = parts.next_if(|part| graph.nodes[part[0].0].network == number) {
                self.part(&graph, &part, &sizes);
            }
        }
    }

    fn words(&mut self, words: &[(&str, Font)], mut x: f64, y: f64) {
        for &(text, font) in words {
            self.drawing.text(text, (x, y), Align::Start, font);
            x += font.width(text) + 10.0;
        }
        self.right = self.right.max(x);
    }

    fn part(&mut self, graph: &Graph, part: &Part, sizes: &[Size]) {
        let layout = layout::arrange(graph, part, sizes);
        let mut pen =
            Pen { graph, sizes, x: MARGIN + 8.0, top: self.bottom, wires: BTreeMap::new(), rest: Svg::default() };
        for (number, channel) in layout.channels.iter().enumerate() {
            pen.channel(channel);
            layout.columns.get(number).into_iter().for_each(|column| pen.column(column));
        }
        for (&(_, feedback), strokes) in &pen.wires {
            let (class, colour, dashes) = match feedback {
                true => ("wire feedback", FEEDBACK, r#"stroke-dasharray="5 3""#),
                false => ("wire", INK, r#"stroke-linecap="square""#),
            };
            let mut wire = Svg::default();
            joined(strokes).into_iter().for_each(|[from, to]| wire.line(from, to, ""));
            self.drawing.group(&format!(r#"class="{class}" stroke="{colour}" stroke-width="1.2" {dashes}"#), &wire);
            if feedback {
                pen.rest.text("previous scan", lane_middle(strokes), Align::Middle, LANE_NOTE);
            }
        }
        self.drawing.append(&pen.rest);
        self.right = self.right.max(pen.x);
        self.bottom += f64::from(layout.rows) * ROW + PART_GAP;
    }

    pub fn finish(self) -> String {
        let (width, height) = (self.right.max(320.0).ceil() + MARGIN, self.bottom + MARGIN - PART_GAP);
        let mut svg = Svg::default();
        for &top in &self.bars {
            svg.rectangle(
                (MARGIN, top),
                (width - 2.0 * MARGIN, NETWORK_HEIGHT),
                &format!(r#"rx="3" fill="{RULE}" opacity="0.4""#),
            );
        }
        svg.append(&self.drawing);
        svg.document((width, height))
    }
}

/// The strokes of one wire, with those that continue each other made one, so that dashes keep their rhythm.
fn joined(strokes: &[[Point; 2]]) -> Vec<[Point; 2]> {
    let is_level = |[from, to]: &[Point; 2]| from.1 == to.1;
    let ordered = |&[from, to]: &[Point; 2]| if from <= to { [from, to] } else { [to, from] };
    let (mut level, upright): (Vec<_>, Vec<_>) =
        strokes.iter().map(ordered).filter(|[from, to]| from != to).partition(is_level);
    level.sort_by(|[a, _], [b, _]| a.1.total_cmp(&b.1).then(a.0.total_cmp(&b.0)));
    level.dedup_by(|next, last| {
        let continues = last[1] == next[0];
        if continues {
            last[1] = next[1];
        }
        continues
    });
    [level, upright].concat()
}

/// Where a feedback wire's note goes: under the middle of its lowest stretch.
fn lane_middle(strokes: &[[Point; 2]]) -> Point {
    let level = joined(strokes).into_iter().filter(|[from, to]| from.1 == to.1);
    let lane = level.max_by(|[a, a_end], [b, b_end]| (a_end.0 - a.0).total_cmp(&(b_end.0 - b.0)));
    lane.map(|[from, to]| (((from.0 + to.0) / 2.0).round(), from.1 + 9.0)).unwrap_or_default()
}

/// Draws one part from left to right.
struct Pen<'a> {
    graph: &'a Graph,
    sizes: &'a [Size],
    x: f64,
    top: f64,
    /// The strokes of each net, with its feedback apart.
    wires: BTreeMap<(Pin, bool), Vec<[Point; 2]>>,
    /// What goes over the wires.
    rest: Svg,
}

impl Pen<'_> {
    fn y(&self, half_rows: i32) -> f64 {
        self.top + f64::from(half_rows + 1) * ROW / 2.0
    }

    fn run(&mut self, net: Pin, feedback: bool, row: i32, (from, to): (f64, f64)) {
        let y = self.y(2 * row);
        self.wires.entry((net, feedback)).or_default().push([(from, y), (to, y)]);
    }

    fn channel(&mut self, channel: &Channel) {
        let point = |pen: &Self, (track, level): (usize, i32)| (pen.x + track as f64 * TRACK, pen.y(level));
        for &Stroke { net, ends, feedback } in &channel.strokes {
            let ends = ends.map(|end| point(self, end));
            self.wires.entry((net, feedback)).or_default().push(ends);
        }
        for &(at, feedback) in &channel.junctions {
            self.rest.circle(point(self, at), 2.6, &format!(r#"fill="{}""#, if feedback { FEEDBACK } else { INK }));
        }
        if !channel.strokes.is_empty() {
            self.x += (channel.tracks + 1) as f64 * TRACK;
        }
    }

    fn column(&mut self, column: &Column) {
        let sizes = column.nodes.iter().map(|&(node, _)| &self.sizes[node]);
        let boxes = self.x + sizes.clone().map(|size| size.left).fold(0.0, f64::max);
        let end = boxes + sizes.map(|size| size.body + size.right).fold(0.0, f64::max);
        for &(number, top) in &column.nodes {
            let (node, size) = (&self.graph.nodes[number], &self.sizes[number]);
            let is_wired = |output| column.leaving.iter().any(|wire| wire.net == Pin { node: number, output });
            node.draw(&mut self.rest, size, (boxes, self.top + f64::from(top) * ROW), is_wired);
            for (row, input) in (top + size.first_pin..).zip(&node.inputs) {
                input.wire.into_iter().for_each(|net| self.run(net, input.is_feedback(), row, (self.x, boxes)));
            }
        }
        column.leaving.iter().for_each(|wire| {
            self.run(wire.net, wire.feedback, wire.row, (boxes + self.sizes[wire.net.node].body, end))
        });
        column.passing.iter().for_each(|wire| self.run(wire.net, wire.feedback, wire.row, (self.x, end)));
        self.x = end;
    }
}
