//! Lets plotters draw on a [`Page`]. Its own SVG back end has neither subscripts nor dashes.

use std::convert::Infallible;

use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, IntoDrawingArea};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};

use super::page::{Page, Point, Rect};
use super::text::{ASCENT, LEADING, math};

/// Plotters counts in whole pixels. With this many to the point, its rounding cannot be seen.
const PIXELS_PER_POINT: f64 = 100.0;

pub fn pixels(points: f64) -> u32 {
    (points * PIXELS_PER_POINT).round() as u32
}

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

pub struct Backend<'a> {
    page: &'a mut Page,
    area: Rect,
    dashes: &'a [f64],
}

/// A rectangle of a page, on which lines have these dashes and gaps, and text is [`math`] markup.
pub fn area<'a>(
    page: &'a mut Page,
    area: Rect,
    dashes: &'a [f64],
) -> DrawingArea<Backend<'a>, Shift> {
    Backend { page, area, dashes }.into_drawing_area()
}

impl Backend<'_> {
    fn point(&self, (x, y): BackendCoord) -> Point {
        let [x, y] = [x, y].map(|pixels| f64::from(pixels) / PIXELS_PER_POINT);
        (self.area.left + x, self.area.top + y)
    }

    fn list(&self, points: impl IntoIterator<Item = BackendCoord>) -> String {
        let points = points.into_iter().map(|at| self.point(at));
        points.map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
    }

    /// Adds an element that is either filled or stroked.
    fn add(&mut self, element: String, style: &impl BackendStyle, filled: bool) -> Drawn {
        let BackendColor { rgb: (red, green, blue), alpha } = style.color();
        let color = format!("#{red:02x}{green:02x}{blue:02x}");
        let width = f64::from(style.stroke_width()) / PIXELS_PER_POINT;
        let paint = match self.dashes {
            _ if filled && alpha < 1.0 => format!(r#"fill="{color}" fill-opacity="{alpha}""#),
            _ if filled => format!(r#"fill="{color}""#),
            [dash, gap] => format!(
                r#"fill="none" stroke="{color}" stroke-width="{width}" stroke-dasharray="{dash} {gap}""#
            ),
            _ => format!(r#"fill="none" stroke="{color}" stroke-width="{width}""#),
        };
        self.page.body += &format!("<{element} {paint}/>\n");
        Ok(())
    }
}

impl DrawingBackend for Backend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (pixels(self.area.width) + 1, pixels(self.area.height) + 1)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, at: BackendCoord, color: BackendColor) -> Drawn {
        self.draw_circle(at, 1, &color, true)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.add(format!(r#"polyline points="{}""#, self.list(path)), style, false)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.add(format!(r#"polygon points="{}""#, self.list(corners)), style, true)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        at: BackendCoord,
        radius: u32,
        style: &S,
        filled: bool,
    ) -> Drawn {
        let ((x, y), radius) = (self.point(at), f64::from(radius) / PIXELS_PER_POINT);
        self.add(format!(r#"circle cx="{x:.2}" cy="{y:.2}" r="{radius}""#), style, filled)
    }

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        markup: &str,
        style: &S,
    ) -> Drawn<(u32, u32)> {
        Ok((math(markup).width(style.size()) as u32, (LEADING * style.size()) as u32))
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        markup: &str,
        style: &S,
        at: BackendCoord,
    ) -> Drawn {
        let (text, size, (x, y)) = (math(markup), style.size() / PIXELS_PER_POINT, self.point(at));
        let align = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let drop = size
            * match style.anchor().v_pos {
                VPos::Top => ASCENT,
                VPos::Center => 0.36,
                VPos::Bottom => ASCENT - LEADING,
            };
        match style.transform() {
            FontTransform::Rotate270 => self.page.write_upward(&text, size, (x + drop, y)),
            // A title on the right reads upward too.
            FontTransform::Rotate90 => {
                self.page.write_upward(&text, size, (x + drop - LEADING * size, y))
            }
            _ => self.page.write(&text, size, (x, y + drop), align),
        }
        Ok(())
    }
}
