//! One call of the tool: choose the figures, draw them, write them.

use anyhow::Result;
use ldi_cli::{Outcome, bad_input, note, warn};
use rayon::prelude::*;

use crate::args::Args;
use crate::draw::page::Page;
use crate::figures::needs::Obstacle;
use crate::figures::{FigureName, Product};
use crate::input::{Inputs, Summary};
use crate::report;

pub fn run(args: Args) -> Result<Outcome> {
    let inputs = Inputs::open(args.run.as_deref(), &args.stats, args.obs.as_deref(), &args.label)?;
    let chosen = choose(&args.figures, &inputs)?;
    ldi_cli::start_few_threads()?;

    // Nothing is written until all is drawn, so a bad option or snapshot leaves no mixed set.
    let figures: Vec<_> = FigureName::each().collect();
    let drawn =
        figures.par_iter().with_max_len(1).map(|&figure| draw(figure, &chosen, &inputs, &args));
    let (mut files, mut pages) = (Vec::new(), Vec::new());
    for (figure, drawn) in figures.iter().zip(drawn.collect::<Vec<_>>()) {
        let Drawn { page, files: its_files } = drawn?;
        if let Some(page) = page.as_ref().filter(|_| !its_files.is_empty()) {
            warn_of_missing_glyphs(&figure.name(), page);
        }
        files.extend(its_files);
        pages.extend(page.map(|page| (*figure, page)));
    }
    if chosen.contains(&FigureName::Report) {
        let page = report::page(&inputs, &args.options, &pages)?;
        files.push(("report.html".into(), page.into_bytes()));
    }
    if args.no_heading && inputs.stats.iter().chain(&inputs.obs).any(Summary::is_sick) {
        warn!("the run is NOT healthy, and with --no-heading the figures do not say so");
    }
    for (name, bytes) in files {
        let path = args.output.join(name);
        ldi_io::write_atomically(&path, &bytes)?;
        note!("wrote {} ({})", path.display(), ldi_cli::format_bytes(bytes.len() as u64));
    }
    Ok(Outcome::Done)
}

#[derive(Default)]
struct Drawn {
    /// For the report.
    page: Option<Page>,
    /// Names and contents.
    files: Vec<(String, Vec<u8>)>,
}

/// Draws a figure if it was chosen, or if the report shows it.
fn draw(figure: FigureName, chosen: &[FigureName], inputs: &Inputs, args: &Args) -> Result<Drawn> {
    let (name, wanted, options) = (figure.name(), chosen.contains(&figure), &args.options);
    let reported = chosen.contains(&FigureName::Report) && figure.obstacle(inputs).is_none();
    let mut drawn = Drawn::default();
    match figure.product() {
        Product::Still(draw) if wanted || reported => {
            let page = drawn.page.insert(draw(inputs, options)?);
            for format in args.format.iter().filter(|_| wanted) {
                let mut page = page.clone();
                if args.no_heading {
                    page.drop_heading();
                }
                if args.letters {
                    page.letter_panels();
                }
                let (extension, bytes) =
                    format.encode(&page, &figure.caption(), options.resolution())?;
                drawn.files.push((format!("{name}.{extension}"), bytes));
            }
        }
        Product::Movie(encode) if wanted => {
            drawn.files.push((format!("{name}.gif"), encode(inputs, options)?));
        }
        Product::Still(_) | Product::Movie(_) | Product::Report | Product::Everything => {}
    }
    Ok(drawn)
}

/// The named figures, which must be possible, and with `all` the others that apply.
fn choose(asked: &[FigureName], inputs: &Inputs) -> Result<Vec<FigureName>> {
    let mut chosen = Vec::new();
    for figure in
        FigureName::each().filter(|f| asked.contains(f) || asked.contains(&FigureName::All))
    {
        let name = figure.name();
        match (figure.obstacle(inputs), asked.contains(&figure)) {
            (Some(Obstacle::Impossible(reason)), true) => {
                return Err(bad_input(format!("cannot draw `{name}`: {reason}")));
            }
            (Some(obstacle), false) => note!("left out {name}: {}", obstacle.reason()),
            (Some(Obstacle::Pointless(_)), true) | (None, _) => chosen.push(figure),
        }
    }
    Ok(chosen)
}

fn warn_of_missing_glyphs(name: &str, page: &Page) {
    let missing = page.letters.iter().filter(|letter| !letter.is_in_font());
    let missing: String = missing.map(|letter| letter.character).collect();
    if !missing.is_empty() {
        warn!(
            "{name}: the built-in font lacks the characters \"{missing}\", which PNG and PDF show \
             as boxes; use --format svg or another --label"
        );
    }
}
