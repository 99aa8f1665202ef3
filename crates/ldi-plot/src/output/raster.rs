//! Paints a scene: lines and text anti-aliased, cells sharp.

use anyhow::{Context, Result};
use tiny_skia::{
    Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use crate::draw::color::Rgb;
use crate::draw::{Bitmap, Item, Label, Pen, Point, Rect, Scene};

/// A picture of this many pixels takes about 1 GB to make.
const MAX_PIXELS: f64 = 1.2e8;

pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub pixels: Vec<Rgb>,
}

/// Paints with `scale` pixels to the point.
pub fn paint(scene: &Scene, scale: f64) -> Result<Picture> {
    let [width, height] = [scene.width, scene.height].map(|side| (side * scale).round().max(1.0));
    if width * height > MAX_PIXELS {
        return Err(ldi_cli::bad_input(format!(
            "a picture of {width} × {height} pixels is over the limit of {MAX_PIXELS}; \
             lower --pixels or --dpi, or show fewer times"
        )));
    }
    let mut pixmap = Pixmap::new(width as u32, height as u32).context("the picture is empty")?;
    pixmap.fill(Color::WHITE);
    let page = Transform::from_scale(scale as f32, scale as f32);
    for item in &scene.items {
        match item {
            Item::Line(points, pen) => {
                if let Some(path) = path(points) {
                    pixmap.stroke_path(&path, &ink(pen.color), &stroke(pen), page, None);
                }
            }
            Item::Fill(points, color) => {
                if let Some(path) = path(points) {
                    pixmap.fill_path(&path, &ink(*color), FillRule::Winding, page, None);
                }
            }
            Item::Label(label) => write(&mut pixmap, label, page),
            Item::Image(rect, bitmap) => copy_cells(&mut pixmap, rect, bitmap, scale),
        }
    }
    let pixels = pixmap.pixels().iter().map(|p| [p.red(), p.green(), p.blue()]).collect();
    Ok(Picture { width: pixmap.width(), height: pixmap.height(), pixels })
}

fn ink([red, green, blue]: Rgb) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn stroke(pen: &Pen) -> Stroke {
    Stroke {
        width: pen.width as f32,
        line_join: LineJoin::Round,
        dash: StrokeDash::new(Pen::DASH.to_vec(), 0.0).filter(|_| pen.dashed),
        ..Stroke::default()
    }
}

fn path(points: &[Point]) -> Option<Path> {
    let (first, rest) = points.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(first.0 as f32, first.1 as f32);
    rest.iter().for_each(|&(x, y)| path.line_to(x as f32, y as f32));
    path.finish()
}

/// Each pixel takes the colour of the cell under its centre.
fn copy_cells(pixmap: &mut Pixmap, rect: &Rect, bitmap: &Bitmap, scale: f64) {
    let cells_under = |start: f64, length: f64, cells: usize, limit: u32| {
        let (first, count) = ((start * scale).round() as usize, (length * scale).round() as usize);
        (0..count)
            .map(move |pixel| (first + pixel, (2 * pixel + 1) * cells / (2 * count)))
            .filter(move |(pixel, _)| *pixel < limit as usize)
    };
    let (width, palette) = (pixmap.width(), bitmap.colormap.palette());
    let columns: Vec<_> = cells_under(rect.left, rect.width, bitmap.width, width).collect();
    for (y, row) in cells_under(rect.top, rect.height, bitmap.height, pixmap.height()) {
        let line = &mut pixmap.data_mut()[4 * y * width as usize..];
        for &(x, column) in &columns {
            let level = bitmap.levels[row * bitmap.width + column];
            line[4 * x..4 * x + 3].copy_from_slice(&palette[usize::from(level)]);
        }
    }
}

fn write(pixmap: &mut Pixmap, label: &Label, page: Transform) {
    let line = page.pre_translate(label.origin.0 as f32, label.origin.1 as f32);
    let line = if label.upward { line.pre_rotate(-90.0) } else { line };
    for (mut pen, span) in label.text.placed(label.size) {
        let size = label.size * span.script.scale();
        let unit = (size * span.font.unit()) as f32;
        let rise = (label.size * span.script.rise()) as f32;
        for character in span.text.chars() {
            let mut outline = Outline(PathBuilder::new());
            span.font.face().outline_glyph(span.font.glyph(character), &mut outline);
            if let Some(path) = outline.0.finish() {
                let place = line.pre_translate(pen as f32, -rise).pre_scale(unit, -unit);
                pixmap.fill_path(&path, &ink([0; 3]), FillRule::Winding, place, None);
            }
            pen += size * span.font.advance(character);
        }
    }
}

struct Outline(PathBuilder);

impl ttf_parser::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
