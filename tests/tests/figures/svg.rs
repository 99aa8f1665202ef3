//! Reads a figure back from its SVG file, through a strict XML parser.

use base64::Engine;
use ldi_tests::Sandbox;
use roxmltree::{Document, Node};
use ttf_parser::Face;

/// The ends and the middle of d3's smooth version of ColorBrewer's RdBu.
pub const RED: [u8; 3] = [0x67, 0x00, 0x1f];
pub const BLUE: [u8; 3] = [0x05, 0x30, 0x61];
pub const NEUTRAL: [u8; 3] = [0xf2, 0xef, 0xee];

/// Left, top, right and bottom, in points.
pub type Bounds = [f64; 4];

pub struct Drawing {
    pub size: [f64; 2],
    /// With the bounds of their ink.
    pub texts: Vec<(String, Bounds)>,
    pub images: Vec<(Bounds, Picture)>,
    /// With their colours.
    pub lines: Vec<(String, Vec<[f64; 2]>)>,
    /// The colour, centre and filling of each circle.
    pub circles: Vec<(String, [f64; 2], bool)>,
    /// The colour and opacity of each filled area.
    pub areas: Vec<(String, f64)>,
}

pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn decode(bytes: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let mut buffer = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut buffer).unwrap();
        let pixels = buffer.as_chunks().0.to_vec();
        Self { width: info.width as usize, height: info.height as usize, pixels }
    }

    /// The (column, row from the top) of each pixel of a colour, to rounding.
    pub fn find(&self, color: [u8; 3]) -> Vec<(usize, usize)> {
        let alike = |pixel: [u8; 3]| (0..3).all(|c| pixel[c].abs_diff(color[c]) <= 1);
        let places = (0..self.pixels.len()).filter(|&place| alike(self.pixels[place]));
        places.map(|place| (place % self.width, place / self.width)).collect()
    }
}

impl Drawing {
    pub fn read(sandbox: &Sandbox, file: &str) -> Self {
        let source = std::fs::read_to_string(sandbox.path(&format!("out/{file}"))).unwrap();
        let document = Document::parse(&source).unwrap();
        let root = document.root_element();
        let all = |tag| root.children().filter(move |node| node.has_tag_name(tag));
        let view = numbers(root, "viewBox");
        let line = |node: Node| {
            (
                node.attribute("stroke").unwrap().into(),
                numbers(node, "points").as_chunks().0.to_vec(),
            )
        };
        let circle = |node: Node| {
            let color = node.attribute("stroke").or(node.attribute("fill")).unwrap();
            (
                color.into(),
                ["cx", "cy"].map(|name| numbers(node, name)[0]),
                !node.has_attribute("stroke"),
            )
        };
        let area = |node: Node| {
            let opacity = node.attribute("fill-opacity").map_or(1.0, |text| text.parse().unwrap());
            (node.attribute("fill").unwrap().into(), opacity)
        };
        Self {
            circles: all("circle").map(circle).collect(),
            areas: all("polygon").map(area).collect(),
            size: [view[2], view[3]],
            texts: all("text").map(text).collect(),
            images: all("image").map(image).collect(),
            lines: all("polyline").map(line).collect(),
        }
    }

    pub fn words(&self) -> Vec<&str> {
        self.texts.iter().map(|(text, _)| text.as_str()).collect()
    }

    pub fn says(&self, part: &str) -> bool {
        self.words().join(" ").contains(part)
    }

    /// Turns a place on the page into a value, from two labels of one axis (0 for x, 1 for y).
    pub fn scale(&self, axis: usize, labels: [&str; 2]) -> impl Fn(f64) -> f64 + use<> {
        let [a, b] = labels.map(|label| {
            (self.centre(label)[axis], label.replace('−', "-").parse::<f64>().unwrap())
        });
        move |place| a.1 + (place - a.0) * (b.1 - a.1) / (b.0 - a.0)
    }

    /// The titles of the panels of a sequence.
    pub fn times(&self) -> Vec<f64> {
        self.words().iter().filter_map(|text| text.strip_suffix(" ks")?.parse().ok()).collect()
    }

    /// The middle of the first text that reads so.
    pub fn centre(&self, words: &str) -> [f64; 2] {
        let found = self.texts.iter().find(|(text, _)| text == words);
        let [left, top, right, bottom] = found.unwrap_or_else(|| panic!("no {words}")).1;
        [(left + right) / 2.0, (top + bottom) / 2.0]
    }
}

fn numbers(node: Node, attribute: &str) -> Vec<f64> {
    let words = node.attribute(attribute).unwrap().split([' ', ',', '(', ')']);
    let numbers: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
    assert!(numbers.iter().all(|number| number.is_finite()), "{node:?}");
    numbers
}

fn image(node: Node) -> (Bounds, Picture) {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| numbers(node, name)[0]);
    let link = node.attribute(("http://www.w3.org/1999/xlink", "href")).unwrap();
    let data = link.strip_prefix("data:image/png;base64,").unwrap();
    let bytes = base64::engine::general_purpose::STANDARD.decode(data).unwrap();
    ([x, y, x + width, y + height], Picture::decode(&bytes))
}

fn text(node: Node) -> (String, Bounds) {
    let mut words = String::new();
    let mut ink = [f64::MAX, f64::MAX, f64::MIN, f64::MIN];
    for span in node.children() {
        let italic = span.has_attribute("font-style");
        let file = if italic { dejavu::sans::oblique() } else { dejavu::sans::regular() };
        let face = Face::parse(file, 0).unwrap();
        let [mut x, y, size] = ["x", "y", "font-size"].map(|name| numbers(span, name)[0]);
        let scaled = |units: f64| units * size / f64::from(face.units_per_em());
        for character in span.text().unwrap().chars() {
            words.push(character);
            let glyph = face.glyph_index(character).unwrap_or_default();
            if let Some(b) = face.glyph_bounding_box(glyph) {
                let [left, top, right, bottom] =
                    [b.x_min, b.y_max, b.x_max, b.y_min].map(|units| scaled(units.into()));
                ink[..2].iter_mut().zip([x + left, y - top]).for_each(|(a, b)| *a = a.min(b));
                ink[2..].iter_mut().zip([x + right, y - bottom]).for_each(|(a, b)| *a = a.max(b));
            }
            x += scaled(face.glyph_hor_advance(glyph).unwrap().into());
        }
    }
    match numbers(node, "transform")[..] {
        [x, y] => (words, [x + ink[0], y + ink[1], x + ink[2], y + ink[3]]),
        [x, y, -90.0] => (words, [x + ink[1], y - ink[2], x + ink[3], y - ink[0]]),
        _ => panic!("unknown transform in {node:?}"),
    }
}
