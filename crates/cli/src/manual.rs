//! Shell completions and man pages, made from the command's own declaration.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Command;
use crate::failure::Failure;

pub(crate) fn completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "spanwright", &mut script);
    Ok(std::io::Write::write_all(&mut std::io::stdout(), &script)?)
}

pub(crate) fn man_pages(folder: &Path) -> Result<(), Failure> {
    Ok(clap_mangen::generate_to(Command::command(), folder)?)
}
