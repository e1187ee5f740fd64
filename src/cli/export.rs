//! `wavefold export`: the problem as an answer-set program.

use clap::ArgMatches;

use super::{destination, task};
use crate::error::Result;
use crate::output::asp;

pub fn run(arguments: &ArgMatches) -> Result<()> {
    task::run(arguments, |task| {
        asp::check(&task.generator)?;
        destination::write(
            destination::path(arguments).as_deref(),
            &task.files,
            |out| asp::write(&task.generator, out),
        )
    })
}
