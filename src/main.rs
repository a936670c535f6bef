//! The `swfgeom` command: arguments and output around the library.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
