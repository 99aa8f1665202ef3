//! One self-contained HTML page. It has no scripts and loads nothing.

mod headlines;
mod health;
mod laws;
mod model;
mod observables;
mod results;
mod rows;

use std::collections::BTreeSet;

use anyhow::Result;

use crate::draw::page::Page;
use crate::draw::text::escape;
use crate::figures::{FigureName, portrait};
use crate::input::Inputs;
use crate::options::FigureOptions;
use crate::output::web_font::embedded_fonts;

/// The picture is drawn for a wide screen and for a phone, so that its type can be read on both.
const PORTRAITS: [(&str, f64); 2] = [("wide", 180.0), ("narrow", 88.0)];

pub fn page(
    inputs: &Inputs,
    options: &FigureOptions,
    pages: &[(FigureName, Page)],
) -> Result<String> {
    let stats = inputs.only_stats().ok();
    let judged = health::Judged::new(stats, inputs.obs.as_ref());
    let mut letters: BTreeSet<_> =
        pages.iter().flat_map(|(_, page)| &page.letters).copied().collect();
    let mut body = String::new();
    for (class, width_mm) in PORTRAITS.into_iter().filter(|_| inputs.run.is_some()) {
        let picture = portrait::draw(inputs, &options.at_width(width_mm))?;
        body += &format!("<div class=\"portrait {class}\">{}</div>\n", picture.svg("The wind", ""));
        letters.extend(picture.letters);
    }
    body += &model::description(inputs);
    body += &judged.verdict();
    body += &stats.map_or_else(
        || "<p>Give one <code>--stats</code> to include the results.</p>\n".into(),
        headlines::section,
    );
    let sections = [
        ("Checks", "what each measured", Some(judged.section())),
        ("Results", "every statistic", stats.map(results::section).transpose()?),
        ("Laws", "for atmosphere codes", stats.and_then(laws::section)),
        ("Observables", "spectra and columns", inputs.obs.as_ref().map(observables::section)),
        ("Figures", "maps, profiles and spectra", Some(figures(inputs, pages))),
        (
            "Configuration",
            "every key",
            Some(format!("<pre>{}</pre>\n", escape(&inputs.config().to_toml()))),
        ),
        ("Provenance", "versions and commands", Some(provenance(inputs))),
    ];
    for (title, hint, html) in sections {
        body.extend(html.map(|html| {
            format!("<details>\n<summary><h2 id=\"{title}\">{title}</h2> {hint}</summary>\n{html}</details>\n")
        }));
    }
    let (label, fonts) = (escape(&inputs.label), embedded_fonts(&letters)?);
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{label}: wind simulation</title>\n<style>\n{}{fonts}</style>\n</head>\n<body>\n\
         <h1>{label}</h1>\n{body}</body>\n</html>\n",
        include_str!("style.css"),
    ))
}

fn figures(inputs: &Inputs, pages: &[(FigureName, Page)]) -> String {
    let (mut shown, mut left_out) = (String::new(), String::new());
    for figure in FigureName::each().filter(|figure| *figure != FigureName::Report) {
        let (name, caption) = (figure.name(), figure.caption());
        if let Some((_, page)) = pages.iter().find(|(drawn, _)| *drawn == figure) {
            let (drawing, caption) = (page.svg(&caption, ""), escape(&caption));
            let caption = format!("<figcaption><b>{name}.</b> {caption}.</figcaption>");
            shown += &format!("<figure id=\"{name}\">\n{caption}\n<div>{drawing}</div></figure>\n");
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
