//! How large each kind of node is, and how it looks. Lengths are in pixels.

use crate::graph::{Input, Label, LabelKind, Node, Shape};
use crate::svg::{Align, FAINT, FEEDBACK, Font, INK, Point, Svg};

/// The distance between two pins.
pub(crate) const ROW: f64 = 22.0;
/// The bit of wire at a pin.
const STUB: f64 = 14.0;
const PADDING: f64 = 7.0;
const NEGATION_RADIUS: f64 = 4.0;
/// The depth of a jump's arrowhead.
const POINT: f64 = 9.0;

const TITLE: Font = Font::bold(12.0, INK);
const INSTANCE: Font = Font::regular(12.0, "#0550ae");
const PIN: Font = Font::regular(11.0, INK);
const NAME: Font = Font::regular(12.0, INK);
const CONSTANT: Font = Font::regular(12.0, "#8250df");
const REMARK: Font = Font::regular(10.0, FAINT);
const VALUE: Font = Font::bold(10.0, "#1a7f37");
const NUMBER: Font = Font::bold(9.0, "white");

const BLOCK_PAINT: &str = r##"class="box" rx="3" fill="#f1f6fd" stroke="#24292f" stroke-width="1.2""##;
const PLAIN_PAINT: &str = r##"class="box" rx="3" fill="#f6f8fa" stroke="#24292f" stroke-width="1.2""##;
const VARIABLE_PAINT: &str = r##"class="box" rx="2" fill="white" stroke="#8c959f""##;
const COMMAND_PAINT: &str = r##"class="box" fill="#fff8c5" stroke="#24292f" stroke-width="1.2""##;

/// What a feedback wire's name has after it when the wire itself is not drawn.
const PREVIOUS_SCAN: &str = " (previous scan)";

pub(crate) struct Size {
    pub rows: i32,
    /// The row, within the node, of its first input and its first output.
    pub first_pin: i32,
    pub is_thin: bool,
    /// The room for the labels at its inputs, for the box, and for the values at its outputs.
    pub left: f64,
    pub body: f64,
    pub right: f64,
}

fn widest(widths: impl Iterator<Item = f64>) -> f64 {
    widths.fold(0.0, f64::max)
}

/// The length of wire that has room for a value above it.
fn stub(value: Option<&String>) -> f64 {
    value.map_or(STUB, |value| VALUE.width(value) + STUB)
}

impl Label {
    fn caption(&self) -> (String, Font) {
        match self.kind {
            LabelKind::Constant => (self.text.clone(), CONSTANT),
            LabelKind::Variable => (self.text.clone(), NAME),
            LabelKind::Feedback => (format!("{}{PREVIOUS_SCAN}", self.text), Font { colour: FEEDBACK, ..NAME }),
        }
    }
}

impl Input {
    /// The value to show at this end. A wire's is shown where it starts, unless it has changed since it was read.
    fn value(&self) -> Option<&String> {
        self.label.as_ref()?.value.as_ref().filter(|_| self.wire.is_none() || self.is_feedback())
    }

    fn stub(&self) -> f64 {
        stub(self.value()) + if self.negated { NEGATION_RADIUS } else { 0.0 }
    }

    /// The text before its stub. A jump's condition is spelled out even when it is wired.
    fn caption(&self) -> Option<(String, Font)> {
        self.label.as_ref().filter(|_| self.wire.is_none()).map(Label::caption)
    }
}

impl Node {
    fn badge_width(&self) -> f64 {
        if self.numbered { NUMBER.width(&self.statement.to_string()) + 8.0 } else { 0.0 }
    }

    /// A command's text, with its condition if that is a wire and so is not written at the pin.
    fn command_text(&self, text: &str) -> String {
        let wired = self.inputs.first().filter(|input| input.wire.is_some()).and_then(|input| input.label.as_ref());
        wired.map_or_else(|| text.to_owned(), |condition| format!("{text} WHEN {}", condition.text))
    }

    pub fn size(&self) -> Size {
        let pins = self.inputs.len().max(self.outputs.len()) as i32;
        let beside = self.badge_width() + 4.0;
        let (rows, first_pin, body, beside) = match &self.shape {
            Shape::Block { title, instance, footer } => {
                let names = widest(self.inputs.iter().map(|pin| PIN.width(&pin.name)))
                    + widest(self.outputs.iter().map(|pin| PIN.width(&pin.name)))
                    + 2.0 * PADDING;
                let above = INSTANCE.width(instance) + 2.0 * self.badge_width() - PADDING;
                let inside = widest([names, TITLE.width(title), REMARK.width(footer), above, 50.0].into_iter());
                (2 + pins + i32::from(!footer.is_empty()), 2, inside + 2.0 * PADDING, 0.0)
            }
            Shape::Operator(title) => {
                let names = widest(self.inputs.iter().map(|pin| PIN.width(&pin.name)));
                let title_rows = i32::from(names > 0.0);
                (title_rows + pins, title_rows, TITLE.width(title).max(names).max(28.0) + 2.0 * PADDING, 0.0)
            }
            Shape::Variable(name) => (1, 0, NAME.width(name) + 2.0 * PADDING, beside),
            Shape::Command { text, .. } => (1, 0, NAME.width(&self.command_text(text)) + 2.0 * PADDING + POINT, beside),
            Shape::Text(lines) => {
                let width = widest(lines.iter().map(|line| NAME.width(line) + indentation(line)));
                ((lines.len() as f64 * LINE / ROW + 0.4).ceil() as i32, 0, width + 2.0 * PADDING, beside)
            }
        };
        let left = |input: &Input| input.stub() + input.caption().map_or(0.0, |(text, font)| font.width(&text) + 8.0);
        Size {
            rows,
            first_pin,
            is_thin: matches!(self.shape, Shape::Variable(_) | Shape::Command { .. }),
            left: widest(self.inputs.iter().map(left)),
            body: (body / 2.0).ceil() * 2.0,
            right: widest(self.outputs.iter().map(|output| stub(output.value.as_ref()))).max(beside),
        }
    }

    /// Draws it with its box's left edge at `x` and its first row's top at `y`. Wires are drawn by the caller, up to
    /// the box; `is_wired` says which outputs have one.
    pub fn draw(&self, svg: &mut Svg, size: &Size, (x, y): Point, is_wired: impl Fn(usize) -> bool) {
        let (width, height) = (size.body, f64::from(size.rows) * ROW);
        let (middle, first_row) = (x + width / 2.0, y + ROW / 2.0);
        let mut badge = (x + width + 4.0, first_row);
        match &self.shape {
            Shape::Block { title, instance, footer } => {
                svg.rectangle((x, y + ROW), (width, height - ROW), BLOCK_PAINT);
                svg.text(instance, (middle, first_row + 2.0), Align::Middle, INSTANCE);
                svg.text(title, (middle, first_row + ROW + 1.0), Align::Middle, TITLE);
                svg.text(footer, (middle, y + height - ROW / 2.0), Align::Middle, REMARK);
                badge = (x + width - self.badge_width(), first_row + 2.0);
            }
            Shape::Operator(title) => {
                svg.rectangle((x, y), (width, height), PLAIN_PAINT);
                svg.text(title, (middle, first_row), Align::Middle, TITLE);
            }
            Shape::Variable(name) => {
                svg.rectangle((x, y + 2.0), (width, ROW - 4.0), VARIABLE_PAINT);
                svg.text(name, (middle, first_row), Align::Middle, NAME);
            }
            Shape::Command { text, leaves } => {
                let (top, bottom, end) = (y + 2.0, y + ROW - 2.0, x + width);
                let shoulder = if *leaves { end - POINT } else { end };
                svg.polygon(
                    &[(x, top), (shoulder, top), (end, first_row), (shoulder, bottom), (x, bottom)],
                    COMMAND_PAINT,
                );
                svg.text(&self.command_text(text), ((x + shoulder) / 2.0, first_row), Align::Middle, NAME);
            }
            Shape::Text(lines) => {
                svg.rectangle((x, y), (width, height), PLAIN_PAINT);
                let first = y + (height - (lines.len() - 1) as f64 * LINE) / 2.0;
                for (number, line) in lines.iter().enumerate() {
                    svg.text(
                        line.trim_start(),
                        (x + PADDING + indentation(line), first + number as f64 * LINE),
                        Align::Start,
                        NAME,
                    );
                }
            }
        }
        if self.numbered {
            svg.rectangle(
                (badge.0, badge.1 - 6.5),
                (self.badge_width(), 13.0),
                r##"class="order" rx="6.5" fill="#6e7781""##,
            );
            svg.text(&self.statement.to_string(), (badge.0 + self.badge_width() / 2.0, badge.1), Align::Middle, NUMBER);
        }
        self.draw_pins(svg, (x, first_row + f64::from(size.first_pin) * ROW), width, is_wired);
    }

    fn draw_pins(&self, svg: &mut Svg, (x, first): Point, width: f64, is_wired: impl Fn(usize) -> bool) {
        let rows = || (0..).map(|number| first + f64::from(number) * ROW);
        let pin_paint = format!(r#"class="pin" stroke="{INK}" stroke-width="1.2""#);
        for (input, y) in self.inputs.iter().zip(rows()) {
            if input.wire.is_none() {
                let length = if input.label.is_some() { input.stub() } else { STUB / 2.0 };
                svg.line((x - length, y), (x, y), &pin_paint);
            }
            if let Some((text, font)) = input.caption() {
                svg.text(&text, (x - input.stub() - 4.0, y), Align::End, font);
            }
            let clear = if input.negated { 2.0 * NEGATION_RADIUS } else { 0.0 };
            if input.is_feedback() && input.wire.is_some() {
                let tip = x - clear;
                svg.polygon(&[(tip, y), (tip - 8.0, y - 3.5), (tip - 8.0, y + 3.5)], &format!(r#"fill="{FEEDBACK}""#));
            }
            if input.negated {
                let paint = format!(r#"class="negation" fill="white" stroke="{INK}" stroke-width="1.2""#);
                svg.circle((x - NEGATION_RADIUS, y), NEGATION_RADIUS, &paint);
            }
            svg.text(
                input.value().map_or("", String::as_str),
                (x - STUB / 2.0 - clear / 2.0, y - 8.0),
                Align::End,
                VALUE,
            );
            if matches!(self.shape, Shape::Block { .. } | Shape::Operator(_)) {
                let font = if input.label.is_some() { PIN } else { Font { colour: FAINT, ..PIN } };
                svg.text(&input.name, (x + PADDING - 2.0, y), Align::Start, font);
            }
        }
        for (number, (output, y)) in self.outputs.iter().zip(rows()).enumerate() {
            if !is_wired(number) {
                svg.line((x + width, y), (x + width + stub(output.value.as_ref()) - STUB / 2.0, y), &pin_paint);
            }
            svg.text(&output.name, (x + width - PADDING + 2.0, y), Align::End, PIN);
            svg.text(output.value.as_deref().unwrap_or_default(), (x + width + 5.0, y - 8.0), Align::Start, VALUE);
        }
    }
}

/// The distance between the lines of a statement that is shown as text.
const LINE: f64 = 16.0;

fn indentation(line: &str) -> f64 {
    (line.len() - line.trim_start().len()) as f64 * 6.0
}
