//! A LaTeX table that needs no package.

use super::latex_text::{beyond_pdflatex, text, units};
use crate::numbers::{Notation, with_error};

/// LaTeX does not break a table, but lets it run off the page.
const ROWS_ON_A_PAGE: usize = 48;

/// A quantity, with a value and an error for each column.
#[derive(Clone, Debug)]
pub struct LatexRow {
    label: String,
    units: String,
    cells: Vec<(Option<f64>, Option<f64>)>,
}

impl LatexRow {
    pub fn new(label: &str, units: &str, cells: Vec<(Option<f64>, Option<f64>)>) -> Self {
        Self { label: label.into(), units: units.into(), cells }
    }

    /// A title for the rows that follow.
    pub fn title(label: &str) -> Self {
        Self::new(label, "", Vec::new())
    }

    fn latex(&self) -> String {
        if self.cells.is_empty() {
            return format!("\\textit{{{}}} \\\\\n", text(&self.label));
        }
        let cells = self.cells.iter().map(|&(value, error)| measurement(value, error));
        line([text(&self.label), units(&self.units)].into_iter().chain(cells))
    }
}

/// Page-wide tables, for `\input`: as many as the rows need. The caption, the headings and the labels
/// are plain text. It warns of characters that pdfLaTeX lacks.
pub fn latex_table(caption: &str, headings: &[&str], rows: &[LatexRow]) -> String {
    let head = line(["quantity", "unit"].iter().chain(headings).map(|heading| text(heading)));
    let table = |(page, rows): (usize, &[LatexRow])| {
        format!(
            "\\begin{{table*}}\n\\caption{{{}}}\n\\smallskip\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n\
             \\begin{{tabular}}{{ll{}}}\n\\hline\n{head}\\hline\n{}\\hline\n\\end{{tabular}}\n\\end{{table*}}\n",
            text(if page == 0 { caption } else { "Continued." }),
            "r".repeat(headings.len()),
            rows.iter().map(LatexRow::latex).collect::<String>()
        )
    };
    let pages = rows.len().div_ceil(ROWS_ON_A_PAGE).max(1);
    let latex: String =
        rows.chunks(rows.len().div_ceil(pages).max(1)).enumerate().map(table).collect();
    let lacking = beyond_pdflatex(&latex);
    if !lacking.is_empty() {
        crate::warn!(
            "the LaTeX table holds the characters \"{lacking}\", which pdfLaTeX lacks; use XeLaTeX or \
             LuaLaTeX, or another name for the run"
        );
    }
    latex
}

fn line(cells: impl Iterator<Item = String>) -> String {
    format!("{} \\\\\n", cells.collect::<Vec<_>>().join(" & "))
}

fn measurement(value: Option<f64>, error: Option<f64>) -> String {
    match value.filter(|value| value.is_finite()) {
        Some(value) => format!("${}$", with_error(value, error, Notation::Latex)),
        None => "--".into(),
    }
}
