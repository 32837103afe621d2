//! Leading wires through the gap between two columns. Each gets a vertical track, in such an order that no two wires
//! ever run along each other, and few cross.

use crate::graph::Pin;

/// Where a wire enters or leaves the channel.
#[derive(Clone, Copy)]
pub(super) struct Terminal {
    /// In half rows, which leaves room for a detour between two rows.
    level: i32,
    is_left: bool,
    feedback: bool,
}

impl Terminal {
    pub fn left(row: i32, feedback: bool) -> Self {
        Self { level: 2 * row, is_left: true, feedback }
    }

    pub fn right(row: i32, feedback: bool) -> Self {
        Self { is_left: false, ..Self::left(row, feedback) }
    }
}

/// Terminals to be joined.
#[derive(Default)]
pub(super) struct Net(Vec<Terminal>);

impl Net {
    /// A terminal that is there already stays as it is.
    pub fn add(&mut self, terminal: Terminal) {
        if !self.has(terminal.is_left, terminal.level) {
            self.0.push(terminal);
        }
    }

    fn has(&self, is_left: bool, level: i32) -> bool {
        self.0.iter().any(|terminal| (terminal.is_left, terminal.level) == (is_left, level))
    }

    fn side(&self, is_left: bool) -> impl Iterator<Item = i32> {
        self.0.iter().filter(move |terminal| terminal.is_left == is_left).map(|terminal| terminal.level)
    }

    fn span(&self) -> (i32, i32) {
        span(self.0.iter()).unwrap_or_default()
    }

    /// Whether its track must be left of the other's: it comes in on a row where the other goes out.
    fn precedes(&self, other: &Self) -> bool {
        self.side(true).any(|level| other.has(false, level))
    }

    /// How often the two cross if its track is left of the other's.
    fn crossings_before(&self, other: &Self) -> i32 {
        let within = |(low, high): (i32, i32)| move |level: &i32| (low..=high).contains(level);
        (self.side(false).filter(within(other.span())).count() + other.side(true).filter(within(self.span())).count())
            as i32
    }
}

fn span<'a>(terminals: impl Iterator<Item = &'a Terminal>) -> Option<(i32, i32)> {
    terminals.map(|terminal| (terminal.level, terminal.level)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// A point as a track and a level in half rows. Track 0 is the left edge, and one beyond the last is the right edge.
pub(crate) type Point = (usize, i32);

/// A level or upright piece of wire.
pub(crate) struct Stroke {
    pub net: Pin,
    pub ends: [Point; 2],
    pub feedback: bool,
}

#[derive(Default)]
pub(crate) struct Channel {
    pub tracks: usize,
    pub strokes: Vec<Stroke>,
    /// Where a wire branches.
    pub junctions: Vec<(Point, bool)>,
}

impl Channel {
    pub(super) fn route(nets: impl Iterator<Item = (Pin, Net)>) -> Self {
        let (straight, bent): (Vec<_>, Vec<_>) = nets.partition(|(_, net)| net.span().0 == net.span().1);
        let bent = left_to_right(bent);
        let mut tracks: Vec<usize> = Vec::new();
        for (_, net) in &bent {
            let (low, high) = net.span();
            let overlapping =
                bent.iter().zip(&tracks).filter(|((_, other), _)| other.span().0 <= high && low <= other.span().1);
            tracks.push(overlapping.map(|(_, track)| track + 1).max().unwrap_or(1));
        }
        let mut channel = Self { tracks: tracks.iter().copied().max().unwrap_or(0), ..Self::default() };
        for (net, Net(terminals)) in straight {
            let Terminal { level, feedback, .. } = terminals[0];
            channel.strokes.push(Stroke { net, ends: [(0, level), (channel.tracks + 1, level)], feedback });
        }
        for (number, ((pin, net), &track)) in bent.iter().zip(&tracks).enumerate() {
            let rest_of_detour =
                |level| (number..bent.len()).find(|&other| bent[other].1.has(true, level)).map(|other| tracks[other]);
            channel.draw(*pin, net, track, rest_of_detour);
        }
        channel
    }

    fn draw(&mut self, pin: Pin, net: &Net, track: usize, rest_of_detour: impl Fn(i32) -> Option<usize>) {
        let (low, high) = net.span();
        for &Terminal { level, is_left, feedback } in &net.0 {
            let far_end = match (level % 2 != 0, is_left) {
                (false, true) => Some(0),
                (false, false) => Some(self.tracks + 1),
                (true, false) => rest_of_detour(level),
                (true, true) => None,
            };
            self.strokes.extend(far_end.map(|end| Stroke { net: pin, ends: [(track, level), (end, level)], feedback }));
            if low < level && level < high || is_left && net.has(false, level) {
                self.junctions.push(((track, level), feedback));
            }
        }
        let (from, to) = span(net.0.iter().filter(|terminal| !terminal.feedback)).unwrap_or((low, low));
        for (from, to, feedback) in [(low, from, true), (from, to, false), (to, high, true)] {
            self.strokes.extend((from < to).then_some(Stroke {
                net: pin,
                ends: [(track, from), (track, to)],
                feedback,
            }));
        }
    }
}

fn left_to_right(mut pending: Vec<(Pin, Net)>) -> Vec<(Pin, Net)> {
    let mut ordered = Vec::new();
    while !pending.is_empty() {
        let others = |number: usize| {
            pending.iter().enumerate().filter(move |&(other, _)| other != number).map(|(_, (_, net))| net)
        };
        let is_free = |&number: &usize| !others(number).any(|other| other.precedes(&pending[number].1));
        let regret = |&number: &usize| -> i32 {
            let net = &pending[number].1;
            others(number).map(|other| net.crossings_before(other) - other.crossings_before(net)).sum()
        };
        if let Some(next) = (0..pending.len()).filter(is_free).min_by_key(regret) {
            ordered.push(pending.remove(next));
            continue;
        }
        // Wires that swap rows must each be left of the other. One of them steps aside between two rows, and so has
        // a track on the left to come in by and another on the right to go out by.
        let blocking = (0..pending.len()).find(|&number| others(number).any(|other| pending[number].1.precedes(other)));
        let (pin, Net(terminals)) = pending.remove(blocking.expect("some wire holds the others back"));
        let (mut left, mut right): (Vec<_>, Vec<_>) = terminals.into_iter().partition(|terminal| terminal.is_left);
        let feedback = right.iter().all(|terminal| terminal.feedback);
        // No other wire comes in on that row, so the level just under it is free.
        let level = left[0].level + 1;
        left.push(Terminal { level, is_left: false, feedback });
        right.push(Terminal { level, is_left: true, feedback });
        ordered.push((pin, Net(left)));
        pending.push((pin, Net(right)));
    }
    ordered
}
