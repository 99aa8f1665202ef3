//! A drawing that knows no file format: shapes, text and cell images, in points from the top left.

pub mod color;
pub mod font;
pub mod recorder;
pub mod text;

use color::{Colormap, Rgb};
use text::Text;

pub type Point = (f64, f64);

pub const POINTS_PER_INCH: f64 = 72.0;
pub const POINTS_PER_MM: f64 = POINTS_PER_INCH / 25.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn right(&self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub fn centre(&self) -> Point {
        (self.left + self.width / 2.0, self.top + self.height / 2.0)
    }
}

/// Steps along a colour map, one for each cell, row by row from the top.
#[derive(Clone, Debug)]
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    pub levels: Vec<u8>,
    pub colormap: Colormap,
}

/// One line of text. It starts at `origin`, on its baseline.
#[derive(Clone, Debug)]
pub struct Label {
    pub text: Text,
    pub size: f64,
    pub origin: Point,
    /// Whether it reads upward, as beside a vertical axis.
    pub upward: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub color: Rgb,
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    /// The lengths of a dash and of the gap after it.
    pub const DASH: [f32; 2] = [3.5, 2.0];
    pub const FRAME: Self = Self { color: color::BLACK, width: 0.5, dashed: false };

    pub const fn solid(color: Rgb) -> Self {
        Self { color, width: 0.9, dashed: false }
    }

    pub const fn dashed(color: Rgb) -> Self {
        Self { color, width: 0.9, dashed: true }
    }

    pub const fn width(self, width: f64) -> Self {
        Self { width, ..self }
    }
}

#[derive(Clone, Debug)]
pub enum Item {
    Line(Vec<Point>, Pen),
    Fill(Vec<Point>, Rgb),
    Label(Label),
    /// Drawn without interpolation.
    Image(Rect, Bitmap),
}

/// A white page that grows downward as figures add to it.
#[derive(Clone, Debug)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub items: Vec<Item>,
    /// The side of the smallest grid cell shown, from which a PNG takes its resolution.
    pub cell: Option<f64>,
}

impl Scene {
    /// The clear border round a page.
    pub const MARGIN: f64 = 3.0;

    pub fn new(width: f64) -> Self {
        Self { width, height: Self::MARGIN, items: Vec::new(), cell: None }
    }

    pub fn line(&mut self, points: Vec<Point>, pen: Pen) {
        self.items.push(Item::Line(points, pen));
    }

    pub fn frame(&mut self, rect: Rect) {
        let (left, top, right, bottom) = (rect.left, rect.top, rect.right(), rect.bottom());
        // Starting in the middle of a side leaves no corner without a joint.
        let start = (rect.centre().0, top);
        let corners = [(right, top), (right, bottom), (left, bottom), (left, top)];
        self.line([&[start], &corners[..], &[start]].concat(), Pen::FRAME);
    }

    /// Writes on the baseline through `at`, with the fraction `align` of the text to its left.
    pub fn write(&mut self, text: &Text, size: f64, at: Point, align: f64) {
        let origin = (at.0 - align * text.width(size), at.1);
        self.label(Label { text: text.clone(), size, origin, upward: false });
    }

    /// Writes upward, centred on `at`, which lies on the baseline.
    pub fn write_upward(&mut self, text: &Text, size: f64, at: Point) {
        let origin = (at.0, at.1 + text.width(size) / 2.0);
        self.label(Label { text: text.clone(), size, origin, upward: true });
    }

    fn label(&mut self, label: Label) {
        if !label.text.is_empty() {
            self.items.push(Item::Label(label));
        }
    }

    pub fn labels(&self) -> impl Iterator<Item = &Label> + Clone {
        self.items.iter().filter_map(|item| match item {
            Item::Label(label) => Some(label),
            _ => None,
        })
    }
}
