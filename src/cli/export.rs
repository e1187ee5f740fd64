//! `wavefold export`: the problem as an answer-set program.

use clap::ArgMatches;

use super::{destination, session};
use crate::error::Result;
use crate::output::asp;

pub fn run(arguments: &ArgMatches) -> Result<()> {
    session::run(arguments, |session| {
        asp::check(&session.generator)?;
        destination::write(destination::path(arguments).as_deref(), &session.files, |out| {
            asp::write(&session.generator, out)
        })
    })
}
