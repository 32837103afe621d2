//! The subcommands, a file each. Each file has its `Args`, whose documentation is its help, and a `run`.

use crate::failure::Outcome;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub fn run(self) -> Outcome {
                match self {
                    $(Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

mod blocks;
mod build;
mod check;
mod completions;
mod deploy;
mod dis;
mod draw;
mod import;
mod lsp;
mod run;
mod serve;
mod set;
mod start;
mod status;
mod stop;
mod test;
mod watch;

// In the order of `takt --help`.
commands! {
    Check => check,
    Run => run,
    Build => build,
    Dis => dis,
    Blocks => blocks,
    Test => test,
    Draw => draw,
    Import => import,
    Serve => serve,
    Deploy => deploy,
    Status => status,
    Start => start,
    Stop => stop,
    Watch => watch,
    Set => set,
    Lsp => lsp,
    Completions => completions,
}
