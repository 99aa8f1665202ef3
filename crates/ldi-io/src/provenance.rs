/// What made a file: its `source` and `history` attributes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    /// The tool, its version and its commit.
    pub source: String,
    /// One line for each command that led to the file, oldest first.
    pub history: String,
}

impl Provenance {
    /// The provenance with these two attributes.
    pub fn new(source: impl Into<String>, history: impl Into<String>) -> Self {
        Self { source: source.into(), history: history.into() }
    }

    /// This provenance, with the history of the file that it was made from in front.
    pub fn after(&self, earlier: &Self) -> Self {
        let history = format!("{}\n{}", earlier.history, self.history);
        Self::new(&self.source, history.trim())
    }
}
