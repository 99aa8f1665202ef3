//! A plotters back end that draws into a [`Scene`], so that one chart serves every file format.

use std::convert::Infallible;
use std::f64::consts::TAU;

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, DrawingBackend, DrawingErrorKind,
};

use super::color::Rgb;
use super::{Item, Pen, Point, Rect, Scene};

/// Plotters counts in whole pixels. With this many to the point, its rounding cannot be seen.
pub const PIXELS_PER_POINT: f64 = 100.0;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

/// Shows plotters one rectangle of a scene.
pub struct Recorder<'a> {
    pub scene: &'a mut Scene,
    pub area: Rect,
    /// Plotters' styles have no dashes, and real ones stay editable in vector files.
    pub dashed: bool,
}

impl Recorder<'_> {
    fn point(&self, (x, y): BackendCoord) -> Point {
        (
            self.area.left + f64::from(x) / PIXELS_PER_POINT,
            self.area.top + f64::from(y) / PIXELS_PER_POINT,
        )
    }

    fn pen(&self, style: &impl BackendStyle) -> Pen {
        let width = f64::from(style.stroke_width()) / PIXELS_PER_POINT;
        Pen { color: rgb(style.color()), width, dashed: self.dashed }
    }
}

fn rgb(color: BackendColor) -> Rgb {
    color.rgb.into()
}

impl DrawingBackend for Recorder<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let pixels = |length: f64| (length * PIXELS_PER_POINT).round() as u32 + 1;
        (pixels(self.area.width), pixels(self.area.height))
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, color: BackendColor) -> Drawn {
        self.fill_polygon([(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)], &color)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let points = path.into_iter().map(|at| self.point(at)).collect();
        self.scene.line(points, self.pen(style));
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let points = corners.into_iter().map(|at| self.point(at)).collect();
        self.scene.items.push(Item::Fill(points, rgb(style.color())));
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        let points = circle(self.point(centre), f64::from(radius) / PIXELS_PER_POINT);
        self.scene.items.push(match fill {
            true => Item::Fill(points, rgb(style.color())),
            false => Item::Line(points, self.pen(style)),
        });
        Ok(())
    }
}

/// A closed polygon that passes for a circle at the size of a marker.
pub fn circle((x, y): Point, radius: f64) -> Vec<Point> {
    let turns = (0..=20).map(|corner| (TAU * f64::from(corner) / 20.0).sin_cos());
    turns.map(|(sin, cos)| (x + radius * cos, y + radius * sin)).collect()
}
