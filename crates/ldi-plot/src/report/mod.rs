//! One self-contained HTML page. It has no scripts and loads nothing.

mod results;

use std::fmt::Write;

use anyhow::Result;

use crate::draw::Scene;
use crate::figures::Figure;
use crate::input::Inputs;
use crate::layout::numbers::trimmed;
use crate::output::svg::{self, escape};

pub fn page(inputs: &Inputs, scenes: &[(Figure, Scene)]) -> Result<String> {
    let label = escape(&inputs.label);
    let fonts = svg::style(scenes.iter().flat_map(|(_, scene)| scene.labels()))?;
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{label}: wind simulation</title>\n<style>\n{}{fonts}</style>\n</head>\n<body>\n\
         <h1>{label}</h1>\n<p>{}</p>\n<nav>",
        include_str!("style.css"),
        overview(inputs),
    );
    for section in ["Results", "Figures", "Configuration", "Provenance"] {
        writeln!(html, "<a href=\"#{section}\">{section}</a>")?;
    }
    html += "</nav>\n<h2 id=\"Results\">Results</h2>\n";
    match inputs.only_stats() {
        Ok(stats) => results::write(&mut html, stats)?,
        Err(_) => html += "<p>Give one <code>--stats</code> to include the results.</p>\n",
    }

    html += "<h2 id=\"Figures\">Figures</h2>\n";
    for (figure, scene) in scenes {
        let (name, caption) = (figure.name(), figure.caption());
        let (drawing, caption) = (svg::element(scene, &caption, "")?, escape(&caption));
        let caption = format!("<figcaption><b>{name}.</b> {caption}.</figcaption>");
        writeln!(html, "<figure id=\"{name}\">\n{caption}\n{drawing}</figure>")?;
    }
    let shown = |figure: &Figure| scenes.iter().any(|(drawn, _)| drawn == figure);
    html += "<p>Left out:</p>\n<ul>\n";
    for figure in Figure::each().filter(|figure| *figure != Figure::Report && !shown(figure)) {
        let reason = figure.obstacle(inputs).map_or("it is a file of its own", |why| why.reason());
        writeln!(html, "<li><b>{}</b>: {}</li>", figure.name(), escape(reason))?;
    }

    let config = escape(&inputs.config().to_toml());
    writeln!(html, "</ul>\n<h2 id=\"Configuration\">Configuration</h2>\n<pre>{config}</pre>")?;
    html += "<h2 id=\"Provenance\">Provenance</h2>\n";
    let mut stage = |title: &str, source: &str, history: &str| {
        writeln!(html, "<p>{title}: {}</p>\n<pre>{}</pre>", escape(source), escape(history))
    };
    if let Some(run) = &inputs.run {
        stage("Snapshots", &run.provenance.source, &run.provenance.history)?;
    }
    for stats in &inputs.stats {
        let text = |key: &str| stats.summary[key].as_str().unwrap_or_default();
        stage("Statistics", text("source"), text("history"))?;
    }
    let ours = ldi_cli::provenance();
    stage("This page", &ours.source, &ours.history)?;
    Ok(html + "</body>\n</html>\n")
}

fn overview(inputs: &Inputs) -> String {
    let config = inputs.config();
    let grid = &config.grid;
    let dimensions = if grid.n_z > 1 { 3 } else { grid.n_y.min(2) };
    let cells: Vec<String> = grid.shape()[..dimensions].iter().map(usize::to_string).collect();
    let mut text = format!(
        "A {dimensions}D line-driven wind on {} cells, out to {} <i>R</i><sub>∗</sub>.",
        cells.join(" × "),
        trimmed(grid.r_rstar(grid.n_r - 1), 4)
    );
    if let Some(run) = &inputs.run {
        let [first, last] = [0, run.times_ks.len() - 1].map(|at| trimmed(run.times_ks[at], 4));
        let end = config.time.end_ks;
        text += &match run.times_ks.len() {
            1 => format!(" One snapshot, at {last} ks, of a run set to end at {end} ks."),
            count => format!(
                " {count} snapshots, from {first} to {last} ks, of a run set to end at {end} ks."
            ),
        };
    }
    text
}
