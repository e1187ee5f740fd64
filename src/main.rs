//! The `wavefold` command.

fn main() -> std::process::ExitCode {
    wavefold::__main()
}
