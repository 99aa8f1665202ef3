//! Finds where a run began in a file's `history`, which has one line for each command.

use std::path::{Component, Path, PathBuf};

/// What a call of `ldi-evolve` read and wrote.
#[derive(Default)]
struct Call {
    input: PathBuf,
    output: PathBuf,
    force: bool,
}

impl Call {
    /// None if the command is another tool's.
    fn parse(command: &str) -> Option<Self> {
        let mut words = shlex::Shlex::new(command);
        words.next().filter(|tool| tool.starts_with("ldi-evolve"))?;
        let mut call = Self::default();
        while let Some(word) = words.next() {
            match word.as_str() {
                "-o" | "--output" => call.output = words.next()?.into(),
                "--set" | "--threads" | "--max-wall" => drop(words.next()),
                "--force" => call.force = true,
                _ => {
                    match ["--output=", "-o=", "-o"].iter().find_map(|flag| word.strip_prefix(flag))
                    {
                        Some(output) => call.output = output.into(),
                        None if word.starts_with('-') => {}
                        None => call.input = word.into(),
                    }
                }
            }
        }
        Some(call)
    }

    /// Whether this call certainly began another run than `earlier` did, and whether it may have.
    /// A resume repeats its input, although the input and the folder may have been moved.
    fn begins_anew(&self, earlier: &Self) -> [bool; 2] {
        let (has_other_input, has_other_output) =
            (!may_be_one(&self.input, &earlier.input), !may_be_one(&self.output, &earlier.output));
        let name = self.input.file_name().unwrap_or_default().to_string_lossy();
        let is_output_of_a_run = name.starts_with("checkpoint.")
            || name
                .strip_suffix(".nc")
                .is_some_and(|stem| stem.bytes().all(|b| b.is_ascii_digit()));
        let has_other_name = self.input.file_name() != earlier.input.file_name();
        let is_certain =
            is_output_of_a_run && (has_other_name || (has_other_input && has_other_output));
        let is_possible = has_other_input && (is_output_of_a_run || has_other_output);
        [self.force || is_certain, self.force || is_possible]
    }
}

/// Whether two paths can name one file from two working folders.
fn may_be_one(one: &Path, other: &Path) -> bool {
    fn names(path: &Path) -> impl Iterator<Item = Component<'_>> {
        path.components().rev().take_while(|part| matches!(part, Component::Normal(_)))
    }
    names(one).zip(names(other)).all(|(ours, theirs)| ours == theirs)
}

/// The command in a line such as `2026-01-31T12:00:00Z: ldi-init …`. NCO and others add lines too.
fn command(line: &str) -> Option<&str> {
    let (time, command) = line.split_once("Z: ")?;
    (time.len() == "2026-01-31T12:00:00".len() && command.starts_with("ldi-")).then_some(command)
}

/// Returns two prefixes of ldi's lines in `history`: up to the last command that certainly began a
/// run, and up to the last that may have. Both are empty unless the file was written by a run.
pub(super) fn beginnings(history: &str) -> [Vec<&str>; 2] {
    let (mut lines, mut ends, mut earlier) = (Vec::new(), [0; 2], None);
    for line in history.lines() {
        let Some(command) = command(line) else { continue };
        lines.push(line);
        let call = Call::parse(command);
        ends = match (&call, &earlier) {
            (None, _) => [0; 2],
            (Some(_), None) => [lines.len(); 2],
            (Some(call), Some(earlier)) => {
                let anew = call.begins_anew(earlier);
                [0, 1].map(|kind| if anew[kind] { lines.len() } else { ends[kind] })
            }
        };
        earlier = call;
    }
    ends.map(|end| lines[..end].to_vec())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_resume_is_told_from_a_sequel() {
        let first = "ldi-evolve 'my init.nc' -o a --set time.end_ks=1";
        for (second, lengths) in [
            ("ldi-evolve --threads 2 --output=/scratch/a '/scratch/my init.nc'", [2, 2]),
            ("ldi-evolve moved.nc -o a", [2, 2]),
            ("ldi-evolve moved.nc -o b", [2, 3]),
            ("ldi-evolve a/checkpoint.nc -o b", [3, 3]),
            ("ldi-evolve ../x/a/snapshots/000016.nc -o a", [3, 3]),
            ("ldi-evolve kept.nc -o a --force", [3, 3]),
            ("ldi-init --from a/checkpoint.nc -o wide.nc", [0, 0]),
        ] {
            let lines = ["ldi-init", first, second].map(|c| format!("2026-01-31T12:00:00Z: {c}\n"));
            let history =
                format!("Sat Jan 31 13:00:00 2026: ncks -L 4 a.nc b.nc\n{}", lines.concat());
            assert_eq!(super::beginnings(&history).map(|lines| lines.len()), lengths, "{second}");
        }
    }
}
