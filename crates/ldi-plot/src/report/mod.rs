//! One self-contained HTML page. It has no scripts and loads nothing.

mod health;
mod observables;
mod results;
mod rows;

use anyhow::Result;

use crate::draw::page::Page;
use crate::draw::text::escape;
use crate::figures::FigureName;
use crate::input::Inputs;
use crate::layout::numbers::trimmed;
use crate::output::web_font::embedded_fonts;

pub fn page(inputs: &Inputs, pages: &[(FigureName, Page)]) -> Result<String> {
    let stats = inputs.only_stats().ok();
    let judged =
        stats.into_iter().chain(&inputs.obs).find(|summary| summary.has("healthy")).or(stats);
    let absent = || "<p>Give one <code>--stats</code> to include the results.</p>\n".to_owned();
    let sections = [
        ("Health", Some(health::section(judged))),
        ("Results", Some(stats.map(results::section).transpose()?.unwrap_or_else(absent))),
        ("Observables", inputs.obs.as_ref().map(observables::section)),
        ("Figures", Some(figures(inputs, pages))),
        ("Configuration", Some(format!("<pre>{}</pre>\n", escape(&inputs.config().to_toml())))),
        ("Provenance", Some(provenance(inputs))),
    ];
    let (mut links, mut body) = (String::new(), String::new());
    for (title, content) in sections.into_iter().filter_map(|(title, html)| Some((title, html?))) {
        links += &format!("<a href=\"#{title}\">{title}</a>\n");
        body += &format!("<h2 id=\"{title}\">{title}</h2>\n{content}");
    }
    let letters = pages.iter().flat_map(|(_, page)| page.letters.iter().copied()).collect();
    let (label, fonts) = (escape(&inputs.label), embedded_fonts(&letters)?);
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{label}: wind simulation</title>\n<style>\n{}{fonts}</style>\n</head>\n<body>\n\
         <h1>{label}</h1>\n{}<p>{}</p>\n<nav>{links}</nav>\n{body}</body>\n</html>\n",
        include_str!("style.css"),
        health::verdict(judged),
        overview(inputs),
    ))
}

fn figures(inputs: &Inputs, pages: &[(FigureName, Page)]) -> String {
    let (mut shown, mut left_out) = (String::new(), String::new());
    for figure in FigureName::each().filter(|figure| *figure != FigureName::Report) {
        let (name, caption) = (figure.name(), figure.caption());
        if let Some((_, page)) = pages.iter().find(|(drawn, _)| *drawn == figure) {
            let (drawing, caption) = (page.svg(&caption, ""), escape(&caption));
            let caption = format!("<figcaption><b>{name}.</b> {caption}.</figcaption>");
            shown += &format!("<figure id=\"{name}\">\n{caption}\n{drawing}</figure>\n");
        } else {
            let reason =
                figure.obstacle(inputs).map_or("it is a file of its own", |why| why.reason());
            left_out += &format!("<li><b>{name}</b>: {}</li>\n", escape(reason));
        }
    }
    format!("{shown}<p>Left out:</p>\n<ul>\n{left_out}</ul>\n")
}

fn provenance(inputs: &Inputs) -> String {
    let stage = |what: &str, source: &str, history: &str| {
        format!("<p>The {what}: {}</p>\n<pre>{}</pre>\n", escape(source), escape(history))
    };
    let mut html = String::new();
    if let Some(run) = &inputs.run {
        html +=
            &stage("snapshots", &run.files.provenance().source, &run.files.provenance().history);
    }
    for summary in inputs.stats.iter().chain(&inputs.obs) {
        let text = |key: &str| summary.text(key).unwrap_or_default();
        html += &stage(summary.stage.content(), text("source"), text("history"));
    }
    let ours = ldi_cli::provenance();
    html + &stage("page", &ours.source, &ours.history)
}

fn overview(inputs: &Inputs) -> String {
    let config = inputs.config();
    let grid = &config.grid;
    let dimensions = if grid.n_z > 1 { 3 } else { grid.shape()[1].min(2) };
    let cells: Vec<String> = grid.shape()[..dimensions].iter().map(usize::to_string).collect();
    let mut text = format!(
        "A {dimensions}D line-driven wind on {} cells, out to {} <i>R</i><sub>∗</sub>.",
        cells.join(" × "),
        trimmed(grid.r_rstar(grid.shape()[0] - 1), 4)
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
