//! Drawing a plot as SVG.

use plotters::coord::Shift;
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use takt_picture::{FONT_FAMILY, Weight, label, text_width};
use takt_symbols::time;

use super::Plot;
use super::panels::{self, MAX_PER_PANEL, Panel};
use super::signal::{Nature, Signal};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// Plotters rounds to whole units, which makes curves jagged, so it is given this many units to a pixel.
const FINE: f64 = 8.0;

const WIDTH: f64 = 1100.0;
const MARGIN: f64 = 18.0;
const TITLE_HEIGHT: f64 = 44.0;
const LEGEND_ROW: f64 = 20.0;
const GAP: f64 = 12.0;
const LANE_HEIGHT: f64 = 28.0;
const AXIS_HEIGHT: f64 = 48.0;
const FONT_SIZE: f64 = 12.0;
const LONGEST_NAME: usize = 40;
/// With fewer scans than this, each is wide enough to show as a step.
const STEPS_BELOW: u64 = 200;

const INK: RGBColor = RGBColor(0x24, 0x29, 0x2F);
const FAINT_INK: RGBColor = RGBColor(0x65, 0x6D, 0x76);
const FRAME: RGBColor = RGBColor(0xAF, 0xB8, 0xC1);
const GRID: RGBColor = RGBColor(0xE8, 0xEB, 0xEF);
/// Hues that stay distinct to the colour-blind.
const COLOURS: [RGBColor; MAX_PER_PANEL] = [
    RGBColor(0x00, 0x72, 0xB2),
    RGBColor(0xD5, 0x5E, 0x00),
    RGBColor(0x00, 0x9E, 0x73),
    RGBColor(0xCC, 0x79, 0xA7),
    RGBColor(0xE6, 0x9F, 0x00),
    RGBColor(0x56, 0xB4, 0xE9),
    RGBColor(0x6A, 0x3D, 0x9A),
    RGBColor(0x44, 0x44, 0x44),
];

fn fine((x, y): (f64, f64)) -> (i32, i32) {
    ((x * FINE).round() as i32, (y * FINE).round() as i32)
}

fn stroke(colour: impl Color, width: f64) -> ShapeStyle {
    colour.stroke_width((width * FINE) as u32)
}

fn width_of(text: &str) -> f64 {
    text_width(text, FONT_SIZE, Weight::Regular)
}

/// Round values within a range, each with its label.
fn ticks((low, high): (f64, f64), most: usize) -> Vec<(f64, String)> {
    // Plotters looks for round values by repeated division, which is safe only near 1.
    let scale = 10_f64.powf((high - low).log10().floor());
    let values: Vec<f64> = RangedCoordf64::from(low / scale..high / scale).key_points(most);
    let step = if let [first, second, ..] = values[..] { (second - first) * scale } else { scale };
    let (size, power) = (low.abs().max(high.abs()), (step * 1.001).log10().floor());
    let text = |value: f64| match size {
        _ if value.abs() < step / 2.0 => "0".to_owned(),
        1e-4..1e10 => format!("{value:.0$}", (-power).max(0.0) as usize),
        _ => format!("{value:.0$e}", (size.log10().floor() - power).max(0.0) as usize),
    };
    values.into_iter().map(|value| (value * scale, text(value * scale))).collect()
}

fn value_ticks(panel: &Panel, height: f64) -> Vec<(f64, String)> {
    let (axis, room) = (panel.axis(), (height / 22.0) as usize);
    let mut ticks = ticks(axis, room.min(10));
    match panel.nature() {
        Nature::States(states) => {
            let shown = states.iter().filter(|(_, value)| (axis.0..axis.1).contains(&(*value as f64)));
            let named: Vec<_> = shown.map(|(name, value)| (*value as f64, label(name, 24))).collect();
            if !named.is_empty() && named.len() <= (height / FONT_SIZE) as usize {
                return named;
            }
        }
        Nature::Seconds => ticks.iter_mut().for_each(|(_, text)| text.push_str(" s")),
        _ if panel.signals.iter().all(|signal| !signal.is_real) => {
            ticks.retain(|(value, _)| (value - value.round()).abs() < 1e-6);
            ticks
                .iter_mut()
                .filter(|(value, _)| value.abs() < 1e10)
                .for_each(|(value, text)| *text = (value.round() as i64).to_string());
        }
        _ => {}
    }
    ticks
}

fn legend_entry(signal: &Signal) -> String {
    let name = label(&signal.variable.name, LONGEST_NAME);
    if signal.spans.iter().any(|span| span.broken) { format!("{name} (shaded: NaN or infinite)") } else { name }
}

/// Where each entry of a legend goes: its row, and its distance from the left.
fn legend_places(panel: &Panel, room: f64) -> Vec<(f64, f64)> {
    let (mut row, mut x) = (0.0, 0.0);
    let place = |signal: &&Signal| {
        let width = 44.0 + width_of(&legend_entry(signal));
        if x > 0.0 && x + width > room {
            (row, x) = (row + 1.0, 0.0);
        }
        x += width;
        (row, x - width)
    };
    panel.signals.iter().map(place).collect()
}

fn legend_height(panel: &Panel, room: f64) -> f64 {
    legend_places(panel, room).last().map_or(0.0, |(row, _)| (row + 1.0) * LEGEND_ROW)
}

pub(super) fn svg(plot: &Plot, title: &str) -> Result<String, DrawingAreaErrorKind<std::io::Error>> {
    let panels = panels::group(&plot.signals);
    let lanes: Vec<&Signal> = plot.signals.iter().filter(|signal| signal.nature == Nature::Boolean).collect();
    let panel_height = [340.0, 340.0, 230.0, 180.0].get(panels.len()).copied().unwrap_or(140.0);
    let tick_labels = panels.iter().flat_map(|panel| value_ticks(panel, panel_height)).map(|(_, text)| text);
    let lane_names = lanes.iter().map(|signal| label(&signal.variable.name, LONGEST_NAME));
    let left = (MARGIN + 8.0 + tick_labels.chain(lane_names).map(|text| width_of(&text)).fold(24.0, f64::max)).ceil();
    let right = WIDTH - MARGIN - 10.0;
    let panels_height: f64 = panels.iter().map(|panel| legend_height(panel, right - left) + panel_height + GAP).sum();
    let lanes_height = if lanes.is_empty() { 0.0 } else { lanes.len() as f64 * LANE_HEIGHT + 2.0 * GAP };
    let height = TITLE_HEIGHT + panels_height + lanes_height + AXIS_HEIGHT - GAP;

    let mut svg = String::new();
    let size = fine((WIDTH, height));
    {
        let area = SVGBackend::with_string(&mut svg, (size.0 as u32, size.1 as u32)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut sheet =
            Sheet { area, plot, axis: TimeAxis::new(plot), left, right, top: TITLE_HEIGHT, colours_used: 0 };
        sheet.title(title)?;
        panels.iter().try_for_each(|panel| sheet.panel(panel, panel_height))?;
        sheet.lanes(&lanes)?;
        sheet.time_labels()?;
        sheet.area.present()?;
    }
    let in_pixels = format!(r#"width="{WIDTH}" height="{height}" stroke-linejoin="round""#);
    Ok(svg.replacen(&format!(r#"width="{}" height="{}""#, size.0, size.1), &in_pixels, 1))
}

struct TimeAxis {
    unit: &'static str,
    /// The length of the run, in that unit.
    end: f64,
}

impl TimeAxis {
    fn new(plot: &Plot) -> Self {
        let seconds = plot.scans.max(1) as f64 * plot.cycle_us as f64 / 1e6;
        let (unit, length) = match seconds {
            ..1.0 => ("ms", 1e-3),
            ..=1200.0 => ("s", 1.0),
            ..=18_000.0 => ("min", 60.0),
            ..=432_000.0 => ("h", 3600.0),
            _ => ("days", 86_400.0),
        };
        Self { unit, end: seconds / length }
    }

    /// Each tick as a part of the axis's length, with its label.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        ticks((0.0, self.end * (1.0 + 1e-9)), 16).into_iter().map(|(at, text)| (at / self.end, text))
    }
}

/// The picture as it is filled from the top. Positions are in pixels.
struct Sheet<'a> {
    area: Area<'a>,
    plot: &'a Plot,
    axis: TimeAxis,
    left: f64,
    right: f64,
    top: f64,
    colours_used: usize,
}

impl Sheet<'_> {
    fn text(&self, text: &str, at: (f64, f64), align: HPos, colour: RGBColor) -> Drawn {
        self.styled_text(text, at, align, font(FONT_SIZE).color(&colour))
    }

    fn styled_text(&self, text: &str, at: (f64, f64), align: HPos, style: TextStyle) -> Drawn {
        self.area.draw_text(text, &style.pos(Pos::new(align, VPos::Center)), fine(at))
    }

    fn line(&self, points: impl IntoIterator<Item = (f64, f64)>, style: ShapeStyle) -> Drawn {
        self.area.draw(&PathElement::new(points.into_iter().map(fine).collect::<Vec<_>>(), style))
    }

    fn x_of_part(&self, part: f64) -> f64 {
        self.left + part.min(1.0) * (self.right - self.left)
    }

    fn x_of_span(&self, span: f64) -> f64 {
        self.x_of_part(span * self.plot.scans_per_span as f64 / self.plot.scans.max(1) as f64)
    }

    fn title(&self, title: &str) -> Drawn {
        let style = font(15.0).style(FontStyle::Bold).color(&INK);
        self.styled_text(&label(title, 60), (self.left, 22.0), HPos::Left, style)?;
        let cycle = time::format_microseconds(self.plot.cycle_us);
        let scans = format!("{} scan{} of {cycle}", self.plot.scans, if self.plot.scans == 1 { "" } else { "s" });
        self.text(&scans, (self.right, 22.0), HPos::Right, FAINT_INK)
    }

    /// The time grid and the border of the next `height` pixels.
    fn frame(&self, height: f64) -> Drawn {
        let (top, bottom) = (self.top, self.top + height);
        for (part, _) in self.axis.ticks() {
            self.line([(self.x_of_part(part), top), (self.x_of_part(part), bottom)], stroke(GRID, 1.0))?;
        }
        let corners =
            [(self.left, top), (self.right, top), (self.right, bottom), (self.left, bottom), (self.left, top)];
        self.line(corners, stroke(FRAME, 1.0))
    }

    fn panel(&mut self, panel: &Panel, height: f64) -> Drawn {
        let first_colour = self.colours_used;
        let colours = || COLOURS.into_iter().cycle().skip(first_colour);
        self.colours_used += panel.signals.len();
        let room = self.right - self.left;
        for ((signal, (row, x)), colour) in panel.signals.iter().zip(legend_places(panel, room)).zip(colours()) {
            let (x, y) = (self.left + x, self.top + (row + 0.45) * LEGEND_ROW);
            self.line([(x, y), (x + 20.0, y)], stroke(colour, 3.0))?;
            self.text(&legend_entry(signal), (x + 26.0, y), HPos::Left, INK)?;
        }
        self.top += legend_height(panel, room);

        let ((low, high), bottom) = (panel.axis(), self.top + height);
        let y_of = |value: f64| bottom - (value - low) / (high - low) * height;
        for (value, text) in value_ticks(panel, height) {
            self.line([(self.left, y_of(value)), (self.right, y_of(value))], stroke(GRID, 1.0))?;
            self.text(&text, (self.left - 8.0, y_of(value)), HPos::Right, FAINT_INK)?;
        }
        self.frame(height)?;
        for (signal, colour) in panel.signals.iter().zip(colours()) {
            self.shade_gaps(signal, bottom, colour)?;
            let steps = self.plot.scans < STEPS_BELOW || !signal.is_real && signal.nature != Nature::Seconds;
            for line in signal.lines(self.plot.scans_per_span, steps) {
                self.line(
                    line.into_iter().map(|(span, value)| (self.x_of_span(span), y_of(value))),
                    stroke(colour, 1.75),
                )?;
            }
        }
        self.top = bottom + GAP;
        Ok(())
    }

    fn shade_gaps(&self, signal: &Signal, bottom: f64, colour: RGBColor) -> Drawn {
        let mut start = 0;
        for run in signal.spans.chunk_by(|a, b| a.broken == b.broken) {
            let (from, to) = (self.x_of_span(start as f64), self.x_of_span((start + run.len()) as f64));
            if run[0].broken {
                let corners = [fine((from, self.top)), fine((to.max(from + 1.5), bottom))];
                self.area.draw(&Rectangle::new(corners, colour.mix(0.15).filled()))?;
            }
            start += run.len();
        }
        Ok(())
    }

    fn lanes(&mut self, lanes: &[&Signal]) -> Drawn {
        if lanes.is_empty() {
            return Ok(());
        }
        let height = lanes.len() as f64 * LANE_HEIGHT + GAP;
        self.frame(height)?;
        for (number, (signal, colour)) in
            lanes.iter().zip(COLOURS.into_iter().cycle().skip(self.colours_used)).enumerate()
        {
            let (off, rise) = (self.top + (number + 1) as f64 * LANE_HEIGHT, LANE_HEIGHT - GAP);
            self.text(
                &label(&signal.variable.name, LONGEST_NAME),
                (self.left - 8.0, off - rise / 2.0),
                HPos::Right,
                INK,
            )?;
            for line in signal.lines(self.plot.scans_per_span, true) {
                let points: Vec<_> =
                    line.into_iter().map(|(span, on)| (self.x_of_span(span), off - on * rise)).collect();
                let outline = [(self.left, off)].into_iter().chain(points.iter().copied()).chain([(self.right, off)]);
                self.area.draw(&Polygon::new(outline.map(fine).collect::<Vec<_>>(), colour.mix(0.2)))?;
                self.line(points, stroke(colour, 1.5))?;
            }
        }
        self.top += height + GAP;
        Ok(())
    }

    fn time_labels(&self) -> Drawn {
        for (part, text) in self.axis.ticks() {
            self.text(&text, (self.x_of_part(part), self.top), HPos::Center, FAINT_INK)?;
        }
        self.text(&format!("time ({})", self.axis.unit), (self.x_of_part(0.5), self.top + 20.0), HPos::Center, INK)
    }
}

fn font(size: f64) -> FontDesc<'static> {
    // Plotters divides every font size by this.
    const PLOTTERS_SHRINKAGE: f64 = 1.24;
    (FONT_FAMILY, size * FINE * PLOTTERS_SHRINKAGE).into_font()
}
