//! Which build this is, and how it was called.

use std::path::Path;
use std::sync::LazyLock;
use std::time::SystemTime;

use ldi_io::Provenance;
use ldi_simd::InstructionSet;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const COMMIT: &str = env!("LDI_COMMIT");

/// What follows the tool's name in `--version`.
pub(crate) fn version() -> &'static str {
    static TEXT: LazyLock<String> = LazyLock::new(|| {
        let netcdf = if ldi_io::STATIC_NETCDF { "built in" } else { "the system's" };
        let simd = InstructionSet::chosen().map_or_else(|fault| fault, |set| set.name().to_owned());
        format!("{VERSION} (commit {COMMIT}; instruction set: {simd}; NetCDF: {netcdf})")
    });
    &TEXT
}

/// The `source` of the files that this process writes, and its line of their `history`.
pub fn provenance() -> Provenance {
    let mut words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
    let program = words.next().unwrap_or_default();
    let tool = Path::new(&program).file_stem().unwrap_or_default().to_string_lossy();
    let arguments: String = words.map(|word| format!(" {}", shell_word(&word))).collect();
    let now = humantime::format_rfc3339_seconds(SystemTime::now());
    Provenance::new(
        format!("{tool} {VERSION} (commit {COMMIT})"),
        format!("{now}: {tool}{arguments}"),
    )
}

/// Quoted so that the command can be pasted into a shell.
fn shell_word(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./=:,+@".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    #[test]
    fn a_shell_reads_quoted_words_back() {
        for word in ["", "a b", "it's", "$HOME `x` *", "rays=[{ weight = 1 }]", "звезда.toml"]
        {
            let script = format!("printf '<%s>' {}", super::shell_word(word));
            let output = Command::new("sh").args(["-c", &script]).output().unwrap();
            assert_eq!(String::from_utf8_lossy(&output.stdout), format!("<{word}>"));
        }
    }
}
