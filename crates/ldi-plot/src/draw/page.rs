//! A white page of SVG that grows downward as a figure adds to it. Every file is made from it.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::text::{ASCENT, LEADING, Letter, SMALL_SIZE, TITLE_SIZE, Text, escape};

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

/// Where a chart or a map stands.
#[derive(Clone, Copy, Debug)]
pub enum PanelFrame {
    Chart(Rect),
    Map(Rect),
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub width: f64,
    pub height: f64,
    /// The side of the smallest grid cell shown, from which a PNG takes its resolution.
    pub cell: Option<f64>,
    /// The characters used so far, which decide the glyphs to embed.
    pub letters: BTreeSet<Letter>,
    /// The SVG elements, in the order of drawing.
    pub body: String,
    /// The frames of the charts and maps, in the order of reading.
    pub panels: Vec<PanelFrame>,
    /// Where the opening paragraphs end: in `body`, and on the page.
    heading_end: (usize, f64),
    /// The page is cut off above this height.
    top: f64,
}

impl Page {
    pub fn new(width: f64, heading: &Text) -> Self {
        Self { width, height: MARGIN, ..Self::default() }.with_paragraph(heading)
    }

    pub fn with_paragraph(mut self, text: &Text) -> Self {
        let is_heading = self.body.len() == self.heading_end.0;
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
        if is_heading {
            self.heading_end = (self.body.len(), self.height);
        }
        self
    }

    /// The width and the height of what is shown.
    pub fn size(&self) -> [f64; 2] {
        [self.width, self.height - self.top]
    }

    /// Removes the opening paragraphs, and the room that they took.
    pub fn drop_heading(&mut self) {
        let (bytes, height) = std::mem::take(&mut self.heading_end);
        self.body.drain(..bytes);
        self.top = self.top.max(height - MARGIN);
    }

    /// Writes (a), (b), … in each panel's upper left corner, if there are several panels.
    pub fn letter_panels(&mut self) {
        let panels = if self.panels.len() > 1 { self.panels.clone() } else { Vec::new() };
        for (index, panel) in panels.into_iter().enumerate() {
            // After z come aa, bb, and so on.
            let letter = char::from(b'a' + (index % 26) as u8).to_string().repeat(1 + index / 26);
            let text = Text::plain(&format!("({letter})"));
            let (left, top) = match panel {
                PanelFrame::Chart(frame) => (frame.left + 7.0, frame.top + 1.0),
                // A letter could not be read on a map's colours, so it gets a white patch.
                PanelFrame::Map(frame) => {
                    let (left, top) = (frame.left + 1.0, frame.top + 1.0);
                    let (width, height) = (text.width(SMALL_SIZE), LEADING * SMALL_SIZE);
                    self.body += &format!(
                        "<rect x=\"{left:.2}\" y=\"{top:.2}\" width=\"{width:.2}\" \
                         height=\"{height:.2}\" fill=\"white\"/>\n"
                    );
                    (left, top)
                }
            };
            self.write(&text, SMALL_SIZE, (left, top + ASCENT * SMALL_SIZE), 0.0);
        }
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
        let (Self { top, body, .. }, [width, height], title) = (self, self.size(), escape(title));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width:.2}pt\" height=\"{height:.2}pt\" viewBox=\"0 {top:.2} {width:.2} {height:.2}\" \
             font-family=\"'DejaVu Sans', Verdana, sans-serif\" stroke-linejoin=\"round\" \
             xml:space=\"preserve\">\n<title>{title}</title>\n<style>\n{fonts}\
             text {{ font-kerning: none; white-space: pre; text-rendering: geometricPrecision }}\n\
             </style>\n<rect y=\"{top:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" fill=\"white\"/>\n{body}</svg>\n"
        )
    }
}
