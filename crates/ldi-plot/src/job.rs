//! One call of the tool: choose the figures, draw them, write them.

use anyhow::Result;
use ldi_cli::{Outcome, bad_input, note, warn};

use crate::args::Args;
use crate::draw::Scene;
use crate::draw::font::Font;
use crate::figures::{Figure, Obstacle, movie};
use crate::input::Inputs;
use crate::report;

pub fn run(args: Args) -> Result<Outcome> {
    let inputs = Inputs::open(&args)?;
    let figures = choose(&args.figures, &inputs)?;
    let wanted = |figure: &Figure| figures.contains(figure);
    let reported = |figure: &Figure| wanted(&Figure::Report) && figure.obstacle(&inputs).is_none();

    // Nothing is written until all is drawn, so a bad option or snapshot leaves no mixed set.
    let mut files = Vec::new();
    let mut scenes = Vec::new();
    for figure in Figure::each().filter(|f| f.is_still() && (wanted(f) || reported(f))) {
        let (name, scene) = (figure.name(), figure.draw(&inputs, &args.style)?);
        if wanted(&figure) {
            warn_of_missing_glyphs(&name, &scene);
            for format in &args.format {
                let bytes = format.encode(&scene, &figure.caption(), args.style.resolution())?;
                files.push((format!("{name}.{}", format.extension()), bytes));
            }
        }
        scenes.push((figure, scene));
    }
    if wanted(&Figure::Movie) {
        files.push(("movie.gif".into(), movie::encode(inputs.run()?, &args.style)?));
    }
    if wanted(&Figure::Report) {
        files.push(("report.html".into(), report::page(&inputs, &scenes)?.into_bytes()));
    }
    for (name, bytes) in files {
        let path = args.output.join(name);
        ldi_io::write_atomically(&path, &bytes)?;
        note!("wrote {} ({})", path.display(), ldi_cli::format_bytes(bytes.len() as u64));
    }
    Ok(Outcome::Done)
}

/// The named figures, which must be possible, and with `all` the others that apply.
fn choose(asked: &[Figure], inputs: &Inputs) -> Result<Vec<Figure>> {
    let mut chosen = Vec::new();
    for figure in Figure::each().filter(|f| asked.contains(f) || asked.contains(&Figure::All)) {
        let name = figure.name();
        match (figure.obstacle(inputs), asked.contains(&figure)) {
            (Some(Obstacle::Impossible(reason)), true) => {
                return Err(bad_input(format!("cannot draw `{name}`: {reason}")));
            }
            (Some(obstacle), false) => note!("left out {name}: {}", obstacle.reason()),
            _ => chosen.push(figure),
        }
    }
    Ok(chosen)
}

fn warn_of_missing_glyphs(name: &str, scene: &Scene) {
    let texts = scene.labels().map(|label| label.text.to_string());
    for text in texts.filter(|text| !text.chars().all(|character| Font::Upright.has(character))) {
        warn!(
            "{name}: the built-in font lacks characters of \"{text}\", which PNG and PDF show as \
             boxes; use --format svg or another --label"
        );
    }
}
