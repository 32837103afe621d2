use std::cell::Cell;

/// Room for the deepest nesting that the parser admits, even in a debug build. Only what is used is ever mapped.
const STACK_SIZE: usize = 256 << 20;

thread_local! {
    static ON_BIG_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` on a thread whose stack suits the compiler, which recurses over trees. Dropping a tree recurses too,
/// so whoever keeps one should stay in here. A call from such a thread costs nothing.
pub fn on_big_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if ON_BIG_STACK.get() {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("takt".into()).stack_size(STACK_SIZE).spawn_scoped(scope, || {
            ON_BIG_STACK.set(true);
            work()
        });
        let thread = thread.expect("the system has no room for the compiler's stack");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
