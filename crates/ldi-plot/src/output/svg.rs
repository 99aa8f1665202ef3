//! SVG files: real text in an embedded font, and cells as embedded PNG images.

use std::fmt::Write;

use anyhow::Result;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::png;
use super::subset::Subset;
use crate::draw::color::Rgb;
use crate::draw::font::Font;
use crate::draw::{Item, Label, Pen, Point, Rect, Scene};

pub fn page(scene: &Scene, title: &str) -> Result<String> {
    element(scene, title, &format!("<style>\n{}</style>\n", style(scene.labels())?))
}

/// The CSS that drawings with these labels need, fonts included.
pub fn style<'a>(labels: impl Iterator<Item = &'a Label> + Clone) -> Result<String> {
    let mut css = String::new();
    for subset in Subset::all_of(labels)? {
        let style = if subset.font == Font::Italic { "italic" } else { "normal" };
        let source = data_url("font/ttf", &subset.web_font()?);
        writeln!(
            css,
            "@font-face {{ font-family: 'DejaVu Sans'; font-style: {style}; src: url({source}) }}"
        )?;
    }
    Ok(css + "text { font-kerning: none; white-space: pre; text-rendering: geometricPrecision }\n")
}

/// An `<svg>` element that begins with the markup `head`.
pub fn element(scene: &Scene, title: &str, head: &str) -> Result<String> {
    let Scene { width, height, .. } = scene;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{width:.2}pt\" height=\"{height:.2}pt\" viewBox=\"0 0 {width:.2} {height:.2}\" \
         font-family=\"'DejaVu Sans', Verdana, sans-serif\" stroke-linejoin=\"round\" \
         xml:space=\"preserve\">\n<title>{}</title>\n{head}",
        escape(title)
    );
    writeln!(svg, r#"<rect width="{width:.2}" height="{height:.2}" fill="white"/>"#)?;
    for item in &scene.items {
        match item {
            Item::Line(points, pen) => {
                let (points, color) = (list(points), hex(pen.color));
                write!(svg, r#"<polyline points="{points}" fill="none" stroke="{color}""#)?;
                if pen.dashed {
                    write!(svg, r#" stroke-dasharray="{} {}""#, Pen::DASH[0], Pen::DASH[1])?;
                }
                writeln!(svg, r#" stroke-width="{:.2}"/>"#, pen.width)?;
            }
            Item::Fill(points, color) => {
                writeln!(svg, r#"<polygon points="{}" fill="{}"/>"#, list(points), hex(*color))?;
            }
            Item::Label(label) => write_label(&mut svg, label)?,
            // Editors know the attribute and browsers the style; each turns smoothing off.
            Item::Image(Rect { left, top, width, height }, bitmap) => writeln!(
                svg,
                "<image x=\"{left:.3}\" y=\"{top:.3}\" width=\"{width:.3}\" height=\"{height:.3}\" \
                 preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\" \
                 style=\"image-rendering:pixelated\" xlink:href=\"{}\"/>",
                data_url("image/png", &png::cells(bitmap)?)
            )?,
        }
    }
    Ok(svg + "</svg>\n")
}

fn write_label(svg: &mut String, label: &Label) -> std::fmt::Result {
    let ((x, y), turn) = (label.origin, if label.upward { " rotate(-90)" } else { "" });
    write!(svg, r#"<text transform="translate({x:.2} {y:.2}){turn}">"#)?;
    for (start, span) in label.text.placed(label.size) {
        let (size, drop) =
            (label.size * span.script.scale(), 0.0 - label.size * span.script.rise());
        let style = if span.font == Font::Italic { r#" font-style="italic""# } else { "" };
        let text = escape(&span.text);
        write!(
            svg,
            r#"<tspan x="{start:.2}" y="{drop:.2}" font-size="{size}"{style}>{text}</tspan>"#
        )?;
    }
    writeln!(svg, "</text>")
}

fn list(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn data_url(media_type: &str, bytes: &[u8]) -> String {
    format!("data:{media_type};base64,{}", STANDARD.encode(bytes))
}

/// Makes any text safe in XML and HTML, as content or as a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            '\n' | '\t' => escaped.push(character),
            _ if character.is_control() => escaped.push(' '),
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}
