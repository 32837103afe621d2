//! FBD and ladder bodies: read into a graph (`sheet`), put in order (`order`), and written as networks (`write`).

mod block;
mod order;
mod power;
mod sheet;
mod write;

use roxmltree::Node;

use crate::context::Context;
use crate::text::Text;

/// `FBD ... END_FBD`. The BOOL variables that it needs are added to `flags`.
pub fn diagram<'a>(body: Node<'a, 'a>, flags: &mut Vec<String>, context: &mut Context<'a>) -> Option<Text> {
    let sheet = sheet::Sheet::read(body, context)?;
    write::write(&sheet, &order::Order::of(&sheet), flags, context)
}
