/// The form in which names are compared. The keys of stored RETAIN values derive from it, so it never changes.
#[inline]
pub fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_uppercase)
}
