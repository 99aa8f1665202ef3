//! The start-up and the exit that all tools share.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Arg, ArgAction, ArgMatches, Command, Parser, value_parser};
use clap_complete::Shell;
use signal_hook::consts::SIGXFSZ;

use crate::exit::{BAD_INPUT, FAILURE, Outcome, exit_code};
use crate::messages::{output_failure, record_output, write_log, write_out};
use crate::provenance::version;

/// Parses the command line, runs `tool`, reports its error and gives the exit code.
/// Adds `--version`, `--completions` and `--man-page` to `Args`.
pub fn run<Args: Parser>(tool: impl FnOnce(Args) -> anyhow::Result<Outcome>) -> ExitCode {
    // With SIGXFSZ caught, a file beyond `ulimit -f` gives a write error that names the file. If the
    // handler cannot be installed, the signal ends the tool, which loses no data either.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    let command = with_shared_options(Args::command());
    let code = match command.clone().try_get_matches() {
        Ok(matches) if print_description(command, &matches) => 0,
        Ok(matches) => match parse(&matches).map(tool) {
            Ok(Ok(outcome)) => outcome.exit_code(),
            Ok(Err(error)) => {
                write_log(format_args!("error: {}", describe(&error)));
                exit_code(&error)
            }
            Err(usage) => print_usage(&usage),
        },
        Err(usage) => print_usage(&usage),
    };
    match output_failure() {
        Some(error) if code == 0 => {
            write_log(format_args!("error: cannot write to standard output: {error}"));
            FAILURE.into()
        }
        _ => code.into(),
    }
}

/// Parses the arguments, and restarts the program if a path among them needs HDF5's locks turned off.
fn parse<Args: Parser>(matches: &ArgMatches) -> Result<Args, clap::Error> {
    let args = Args::from_arg_matches(matches)?;
    let paths = matches.ids().filter_map(|id| matches.try_get_many::<PathBuf>(id.as_str()).ok()?);
    tolerate_missing_locks(paths.flatten());
    if let Some(warning) = ldi_io::missing_locks_warning() {
        write_log(format_args!("warning: {warning}"));
    }
    Ok(args)
}

/// Starts the program afresh, with HDF5's locks off, if one of `paths` or the temporary folder lies
/// on a file system without locks. [`run`] does this; a tool that starts MPI must do it first.
pub fn tolerate_missing_locks<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) {
    paths.into_iter().for_each(|path| ldi_io::tolerate_missing_locks(path));
    // Gzipped files are unpacked there.
    ldi_io::tolerate_missing_locks(&std::env::temp_dir());
}

fn with_shared_options(command: Command) -> Command {
    let alone = |name| Arg::new(name).long(name).exclusive(true).help_heading("Installation");
    command
        .version(version())
        .arg(
            alone("completions")
                .value_name("SHELL")
                .value_parser(value_parser!(Shell))
                .help("Print the completion script for a shell"),
        )
        .arg(alone("man-page").action(ArgAction::SetTrue).help("Print the manual page"))
}

/// Prints the completions or the manual page, if either was asked for.
fn print_description(mut command: Command, matches: &ArgMatches) -> bool {
    let mut text = Vec::new();
    if let Some(&shell) = matches.get_one::<Shell>("completions") {
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut text);
    } else if matches.get_flag("man-page") {
        // Omit this machine's CPU from the version, since the manual page is read on other machines.
        let command = command.version(env!("CARGO_PKG_VERSION"));
        record_output(clap_mangen::Man::new(command).render(&mut text));
    } else {
        return false;
    }
    write_out(format_args!("{}", String::from_utf8_lossy(&text).trim_end()));
    true
}

/// clap delivers `--help` and `--version` as errors too.
fn print_usage(usage: &clap::Error) -> u8 {
    let printed: io::Result<()> = usage.print();
    if usage.use_stderr() {
        return BAD_INPUT;
    }
    record_output(printed);
    0
}

/// The error and its causes, less those that an outer message already quotes.
fn describe(error: &anyhow::Error) -> String {
    let mut text = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !text.contains(&cause) {
            text = format!("{text}: {cause}");
        }
    }
    text
}
