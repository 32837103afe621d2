//! Large programs for measuring the compiler: plant code in a few typical shapes, with no two blocks alike. Each block
//! takes `x` and gives `y`, and `main` folds every `y` into `checksum`, so none of it is dead code.

use fastrand::Rng;

/// Appends formatted lines to a `String`.
macro_rules! emit {
    ($text:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $text.push_str(&line);
        $text.push('\n');
    }};
}

/// The parts of one block, and any types and functions that it alone uses.
#[derive(Default)]
struct Block {
    before: String,
    variables: String,
    body: String,
}

const SHAPES: [fn(&mut Rng, usize) -> Block; 6] = [interlock, sequencer, conditioner, history, dosing, frame];

/// What each instance adds to `main`.
const LINES_PER_INSTANCE: usize = 4;

/// A program of at least this many lines, with one instance of each of its blocks.
pub fn many_lines(lines: usize) -> String {
    let (mut rng, mut text, mut blocks, mut written) = (Rng::with_seed(1), String::new(), 0, 0);
    while written < lines.max(1) {
        let block = block(&mut rng, blocks);
        written += block.lines().count() + LINES_PER_INSTANCE;
        text += &block;
        blocks += 1;
    }
    text + &main(blocks, blocks)
}

/// A program with this many instances, each declared and called by name, of one block of each shape.
pub fn many_instances(instances: usize) -> String {
    let mut rng = Rng::with_seed(1);
    (0..SHAPES.len()).map(|number| block(&mut rng, number)).collect::<String>() + &main(instances, SHAPES.len())
}

fn block(rng: &mut Rng, number: usize) -> String {
    let Block { before, variables, body } = SHAPES[number % SHAPES.len()](rng, number);
    let pins = "VAR_INPUT x : DINT; END_VAR\nVAR_OUTPUT y : DINT; END_VAR";
    format!("{before}FUNCTION_BLOCK Unit{number}\n{pins}\nVAR\n{variables}END_VAR\n{body}END_FUNCTION_BLOCK\n\n")
}

fn main(instances: usize, blocks: usize) -> String {
    let mut text = String::from("PROGRAM main\nVAR\n  checksum : DINT;\n  noise : DINT := 77;\n");
    (0..instances).for_each(|number| emit!(text, "  part{number} : Unit{};", number % blocks));
    emit!(text, "END_VAR");
    for number in 0..instances {
        emit!(text, "noise := (noise * 75 + 74) MOD 65537;\npart{number}(x := noise);");
        emit!(text, "checksum := (checksum * 17 + part{number}.y) MOD 999983;");
    }
    text + "END_PROGRAM\n"
}

fn list(stem: &str, count: usize) -> String {
    (0..count).map(|number| format!("{stem}{number}")).collect::<Vec<_>>().join(", ")
}

/// Permissives and latches.
fn interlock(rng: &mut Rng, _: usize) -> Block {
    let (mut block, relays) = (Block::default(), rng.usize(14..30));
    emit!(block.variables, "  {} : BOOL;", list("k", relays));
    (0..4).for_each(|relay| emit!(block.body, "k{relay} := x MOD {} > {};", rng.u32(5..40), rng.u32(0..4)));
    emit!(block.body, "y := 1;");
    for relay in 4..relays {
        let [a, b, c] =
            [(); 3].map(|()| format!("{}k{}", if rng.u32(0..3) == 0 { "NOT " } else { "" }, rng.usize(0..relays)));
        match rng.u32(0..3) {
            0 => emit!(block.body, "k{relay} := (k{relay} OR {a}) AND {b} AND {c};"),
            1 => emit!(block.body, "k{relay} := {a} AND {b} OR k{} AND {c};", relay - 1),
            _ => emit!(
                block.body,
                "k{relay} := ({a} XOR {b}) OR {c};\nIF k{relay} THEN y := y + {}; END_IF;",
                rng.u32(1..500)
            ),
        }
    }
    block
}

/// A state machine over a timer and an edge.
fn sequencer(rng: &mut Rng, _: usize) -> Block {
    let (mut block, phases) = (Block::default(), rng.u32(4..10));
    emit!(block.variables, "  phase, seen : INT;\n  dwell : TON;\n  button : R_TRIG;");
    emit!(block.body, "button(CLK := x MOD {} = 1);", rng.u32(2..7));
    emit!(block.body, "dwell(IN := phase = seen, PT := T#{}0ms);\nseen := phase;\nCASE phase OF", rng.u32(1..15));
    for phase in 0..phases {
        let exit = ["dwell.Q", "button.Q", "dwell.Q OR x MOD 11 = 0", "button.Q AND x > 9000"][rng.usize(0..4)];
        emit!(block.body, "  {phase}:\n    IF {exit} THEN\n      phase := {};", (phase + 1) % phases);
        emit!(block.body, "      y := (y * 3 + x MOD {}) MOD {};", rng.u32(20..900), rng.u32(2000..9000));
        if rng.bool() {
            emit!(block.body, "    ELSIF x MOD {} = 3 THEN\n      phase := {};", rng.u32(25..70), rng.u32(0..phases));
        }
        emit!(block.body, "    END_IF;");
    }
    emit!(block.body, "END_CASE;");
    block
}

/// A chain of filters and limiters.
fn conditioner(rng: &mut Rng, _: usize) -> Block {
    let (mut block, stages) = (Block::default(), rng.usize(7..15));
    emit!(block.variables, "  {} : REAL;\n  gain : REAL := 0.{};", list("f", stages), rng.u32(11..70));
    emit!(block.body, "f0 := DINT_TO_REAL(x MOD {}) * 0.5;", rng.u32(200..2000));
    for stage in 1..stages {
        let (from, level) = (rng.usize(0..stage), rng.u32(100..800));
        emit!(block.body, "f{stage} := f{stage} * (1.0 - gain) + f{} * gain;", stage - 1);
        match rng.u32(0..3) {
            0 => emit!(block.body, "f{stage} := LIMIT(2.5, f{stage} + f{from} * 0.125, {level}.0);"),
            1 => emit!(block.body, "IF ABS(f{stage} - f{from}) > {level}.0 THEN\n  f{stage} := f{from};\nEND_IF;"),
            _ => emit!(block.body, "f{stage} := MIN(f{stage} + 0.25, MAX(f{from}, {level}.0));"),
        }
    }
    emit!(block.body, "y := REAL_TO_DINT(f{} * 10.0 + f1);", stages - 1);
    block
}

/// A ring of records, with loops over it.
fn history(rng: &mut Rng, number: usize) -> Block {
    let (mut block, length) = (Block::default(), rng.u32(5..14));
    emit!(block.before, "TYPE Entry{number} : STRUCT\n  level : DINT;\n  alarm : BOOL;\nEND_STRUCT END_TYPE\n");
    emit!(block.variables, "  ring : ARRAY[1..{length}] OF Entry{number};\n  newest, i : DINT;");
    emit!(block.body, "newest := newest MOD {length} + 1;\nring[newest].level := x MOD {};", rng.u32(300..8000));
    emit!(block.body, "ring[newest].alarm := x MOD {} = 0;\ny := 0;", rng.u32(2..6));
    for _ in 0..rng.u32(1..4) {
        emit!(block.body, "FOR i := 1 TO {length} DO\n  IF ring[i].alarm OR ring[i].level < {} THEN", rng.u32(10..200));
        emit!(block.body, "    ring[i].level := (ring[i].level + {} * i) MOD 9000;\n  ELSE", rng.u32(1..40));
        emit!(block.body, "    y := y + ring[i].level / {};\n  END_IF;\nEND_FOR;", rng.u32(2..12));
    }
    block
}

/// Integer arithmetic through a function.
fn dosing(rng: &mut Rng, number: usize) -> Block {
    let (mut block, amounts) = (Block::default(), rng.usize(8..18));
    emit!(block.before, "FUNCTION Share{number} : DINT\nVAR_INPUT total, taken : DINT; END_VAR");
    emit!(block.before, "IF taken < total THEN\n  Share{number} := (total - taken) * {} / 64;", rng.u32(3..60));
    emit!(block.before, "ELSE\n  Share{number} := (taken * {}) MOD {};", rng.u32(2..80), rng.u32(900..7000));
    emit!(block.before, "END_IF;\nEND_FUNCTION\n");
    emit!(block.variables, "  {} : DINT;", list("m", amounts));
    emit!(block.body, "m0 := x MOD {};", rng.u32(900..7000));
    for amount in 1..amounts {
        let (last, other) = (amount - 1, rng.usize(0..amounts));
        match rng.u32(0..3) {
            0 => emit!(block.body, "m{amount} := Share{number}(m{last}, m{other});"),
            1 => emit!(block.body, "m{amount} := (3 * m{last} + m{other}) / {};", rng.u32(4..8)),
            _ => {
                emit!(block.body, "m{amount} := (m{last} + m{other} * {}) MOD {};", rng.u32(2..90), rng.u32(900..7000))
            }
        }
    }
    emit!(block.body, "y := m{};", amounts - 1);
    block
}

/// Shifts and masks on a status word.
fn frame(rng: &mut Rng, _: usize) -> Block {
    let mut block = Block::default();
    emit!(block.variables, "  status : DWORD;");
    emit!(block.body, "status := status XOR DINT_TO_DWORD(x);");
    for _ in 0..rng.u32(8..18) {
        let (mask, places) = (rng.u32(1..1 << 28), rng.u32(1..20));
        match rng.u32(0..3) {
            0 => emit!(block.body, "status := ROR(status, {places}) XOR 16#{mask:X};"),
            1 => emit!(block.body, "status := status XOR (SHR(status, {places}) AND 16#{mask:X});"),
            _ => emit!(block.body, "IF status.{places} THEN status := SHL(status, 1) XOR 16#{mask:X}; END_IF;"),
        }
    }
    emit!(block.body, "y := DWORD_TO_DINT(SHR(status, 14));");
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_has_about_the_lines_asked_for_and_is_the_same_each_time() {
        let program = many_lines(10_000);
        assert!((10_000..10_100).contains(&program.lines().count()));
        assert_eq!(program, many_lines(10_000));
    }
}
