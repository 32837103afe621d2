//! Expressions as operator boxes, and as the variables and constants at pins.

use takt_syntax::ast::{ArgumentKind, BinaryOperator, Expression, ExpressionKind, UnaryOperator};

use super::{Builder, Source};
use crate::graph::{Input, Label, LabelKind, Output, Pin, Shape};

/// An expression with more operands, or deeper, reads better as text.
const MOST_OPERANDS: usize = 64;
const DEEPEST: usize = 8;

/// The name of an operator's box, and whether a chain of it is one box with more inputs.
fn function_name(operator: BinaryOperator) -> (&'static str, bool) {
    use BinaryOperator::*;
    match operator {
        Or | Xor | And => (operator.symbol(), true),
        Add => ("ADD", true),
        Multiply => ("MUL", true),
        Subtract => ("SUB", false),
        Divide => ("DIV", false),
        Modulo => ("MOD", false),
        Power => ("EXPT", false),
        Equal => ("EQ", false),
        NotEqual => ("NE", false),
        Less => ("LT", false),
        LessOrEqual => ("LE", false),
        Greater => ("GT", false),
        GreaterOrEqual => ("GE", false),
    }
}

fn is_constant(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Literal(_) | ExpressionKind::Enumerator { .. } => true,
        ExpressionKind::Unary { operand, .. } => is_constant(operand),
        ExpressionKind::Binary { left, right, .. } => is_constant(right) && is_constant(left),
        _ => false,
    }
}

/// The box for an expression's outermost operation.
struct Operation<'a> {
    title: String,
    /// Each with the name of its pin, which may be empty.
    operands: Vec<(&'a str, &'a Expression)>,
}

impl<'a> Builder<'a> {
    fn operation<'e>(&self, expression: &'e Expression) -> Option<Operation<'e>>
    where
        'a: 'e,
    {
        let (title, operands) = match &expression.kind {
            _ if is_constant(expression) => return None,
            ExpressionKind::Unary { operator: UnaryOperator::Negate, operand } => {
                ("NEG".into(), vec![("", &**operand)])
            }
            ExpressionKind::Binary { operator, left, right } => {
                let (name, chains) = function_name(*operator);
                let (mut operands, mut first) = (vec![("", &**right)], &**left);
                while let ExpressionKind::Binary { operator: inner, left, right } = &first.kind
                    && chains
                    && inner == operator
                {
                    operands.push(("", right));
                    first = left;
                }
                operands.push(("", first));
                operands.reverse();
                (name.into(), operands)
            }
            ExpressionKind::Call { callee, arguments } => {
                let title = self.written(callee.span);
                let pins = self.blocks.function_pins(&title);
                let operands = arguments.iter().enumerate().map(|(position, argument)| match &argument.kind {
                    ArgumentKind::Positional(value) => Some((pins.get(position).copied().unwrap_or_default(), value)),
                    ArgumentKind::Input { pin, value } => Some((pin.as_str(), value.as_ref()?)),
                    ArgumentKind::Output { .. } => None,
                });
                (title, operands.collect::<Option<_>>()?)
            }
            _ => return None,
        };
        (operands.len() <= MOST_OPERANDS).then_some(Operation { title, operands })
    }

    /// What to put at a pin for an expression, after adding the boxes that compute it.
    pub(super) fn source(&mut self, expression: &Expression) -> Source {
        self.nested_source(expression, 0)
    }

    fn nested_source(&mut self, expression: &Expression, depth: usize) -> Source {
        if let ExpressionKind::Unary { operator: operator @ (UnaryOperator::Not | UnaryOperator::Plus), operand } =
            &expression.kind
        {
            let mut source = self.nested_source(operand, depth);
            source.input.negated ^= *operator == UnaryOperator::Not;
            return source;
        }
        let mut result = self.terminal(expression);
        let Some(Operation { title, operands }) = self.operation(expression).filter(|_| depth < DEEPEST) else {
            return result;
        };
        let sources = operands.iter().map(|(pin, operand)| self.nested_source(operand, depth + 1).named(pin)).collect();
        let node = self.add_node(Shape::Operator(title), sources, false);
        let value = result.input.label.as_ref().and_then(|label| label.value.clone());
        self.nodes[node].outputs.push(Output { name: String::new(), value });
        result.input.wire = Some(Pin { node, output: 0 });
        result
    }

    /// An expression as the text at a pin.
    pub(super) fn terminal(&self, expression: &Expression) -> Source {
        let (mut kind, mut reads) =
            (if is_constant(expression) { LabelKind::Constant } else { LabelKind::Variable }, None);
        if let ExpressionKind::Member { base, name: pin } = &expression.kind
            && let ExpressionKind::Name(block) = &base.kind
        {
            reads = Some((block.clone(), pin.clone()));
            if self.blocks.is_feedback(block.span) {
                kind = LabelKind::Feedback;
            }
        }
        let text = self.written(expression.span);
        let values = self.values.filter(|_| kind != LabelKind::Constant);
        let value = values.and_then(|values| values.probed(expression.span).or_else(|| values.variable(&text)));
        Source {
            input: Input { name: String::new(), negated: false, label: Some(Label { text, kind, value }), wire: None },
            reads,
        }
    }
}
