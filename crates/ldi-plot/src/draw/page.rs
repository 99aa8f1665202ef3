//! A white page of SVG that grows downward as a figure adds to it. Every file is made from it.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::text::{ASCENT, LEADING, Letter, TITLE_SIZE, Text, escape};

pub type Point = (f64, f64);

pub const POINTS_PER_MM: f64 = 72.0 / 25.4;
/// The clear border round a page.
pub const MARGIN: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub width: f64,
    pub height: f64,
    /// The side of the smallest grid cell shown, from which a PNG takes its resolution.
    pub cell: Option<f64>,
    /// The letters used so far, for the fonts to embed.
    pub letters: BTreeSet<Letter>,
    /// The SVG elements, in the order of drawing.
    pub body: String,
}

impl Page {
    pub fn new(width: f64, heading: &Text) -> Self {
        Self { width, height: MARGIN, ..Self::default() }.with_paragraph(heading)
    }

    pub fn with_paragraph(mut self, text: &Text) -> Self {
        for line in text.wrapped(TITLE_SIZE, self.width - 2.0 * MARGIN) {
            self.write(
                &line,
                TITLE_SIZE,
                (self.width / 2.0, self.height + ASCENT * TITLE_SIZE),
                0.5,
            );
            self.height += LEADING * TITLE_SIZE;
        }
        self.height += 2.0;
        self
    }

    /// Writes on the baseline through a point, with the fraction `align` of the text to its left.
    pub fn write(&mut self, text: &Text, size: f64, (x, y): Point, align: f64) {
        self.text(text, size, (x - align * text.width(size), y), "");
    }

    /// Writes upward, centred on a point of the baseline.
    pub fn write_upward(&mut self, text: &Text, size: f64, (x, y): Point) {
        self.text(text, size, (x, y + text.width(size) / 2.0), " rotate(-90)");
    }

    fn text(&mut self, text: &Text, size: f64, (x, y): Point, turn: &str) {
        let (mut spans, mut pen) = (String::new(), 0.0);
        for (first, span) in text.spans() {
            let drop = size * [0.18, 0.0, -0.38][(first.level + 1) as usize];
            let style = if first.italic { r#" font-style="italic""# } else { "" };
            let (font, words) = (size * first.scale(), escape(&span.to_string()));
            spans += &format!(
                r#"<tspan x="{pen:.2}" y="{drop:.2}" font-size="{font}"{style}>{words}</tspan>"#
            );
            pen += span.width(size);
        }
        if !spans.is_empty() {
            self.body +=
                &format!("<text transform=\"translate({x:.2} {y:.2}){turn}\">{spans}</text>\n");
            self.letters.extend(&text.0);
        }
    }

    /// Fills `area` with a PNG image. Editors know the attribute and browsers the style; each
    /// turns smoothing off.
    pub fn image(&mut self, Rect { left, top, width, height }: Rect, png: &[u8]) {
        self.body += &format!(
            "<image x=\"{left:.3}\" y=\"{top:.3}\" width=\"{width:.3}\" height=\"{height:.3}\" \
             preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\" \
             style=\"image-rendering:pixelated\" xlink:href=\"data:image/png;base64,{}\"/>\n",
            STANDARD.encode(png)
        );
    }

    /// The `<svg>` element, with the CSS of its `fonts` unless the reader has those already.
    pub fn svg(&self, title: &str, fonts: &str) -> String {
        let (Self { width, height, body, .. }, title) = (self, escape(title));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width:.2}pt\" height=\"{height:.2}pt\" viewBox=\"0 0 {width:.2} {height:.2}\" \
             font-family=\"'DejaVu Sans', Verdana, sans-serif\" stroke-linejoin=\"round\" \
             xml:space=\"preserve\">\n<title>{title}</title>\n<style>\n{fonts}\
             text {{ font-kerning: none; white-space: pre; text-rendering: geometricPrecision }}\n\
             </style>\n<rect width=\"{width:.2}\" height=\"{height:.2}\" fill=\"white\"/>\n{body}</svg>\n"
        )
    }
}
