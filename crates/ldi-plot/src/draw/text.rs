//! Lines of text with italics, subscripts and superscripts, measured in the built-in font.

use std::sync::LazyLock;

use ttf_parser::Face;

/// Type sizes in points, the same at any page width.
pub const TITLE_SIZE: f64 = 8.0;
pub const SMALL_SIZE: f64 = 7.0;
/// How far text reaches above its baseline, and from one baseline to the next, in type sizes.
pub const ASCENT: f64 = 0.98;
pub const LEADING: f64 = 1.32;

/// DejaVu Sans, which is built in so that no system font is needed.
pub fn font_file(italic: bool) -> &'static [u8] {
    if italic { dejavu::sans::oblique() } else { dejavu::sans::regular() }
}

static FACES: LazyLock<[Face; 2]> = LazyLock::new(|| {
    [false, true].map(|italic| Face::parse(font_file(italic), 0).expect("the font is valid"))
});

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Letter {
    pub character: char,
    pub italic: bool,
    /// −1 in a subscript, and 1 in a superscript.
    pub level: i8,
}

impl Letter {
    pub fn is_in_font(&self) -> bool {
        FACES[usize::from(self.italic)].glyph_index(self.character).is_some()
    }

    pub fn scale(&self) -> f64 {
        if self.level == 0 { 1.0 } else { 0.75 }
    }

    /// The glyph's advance width, in units of the font size.
    pub fn advance(&self) -> f64 {
        let face = &FACES[usize::from(self.italic)];
        let units = face.glyph_hor_advance(face.glyph_index(self.character).unwrap_or_default());
        self.scale() * f64::from(units.unwrap_or(0)) / f64::from(face.units_per_em())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text(pub Vec<Letter>);

/// Reads our own labels, in which `$r$` is italic, `_{cl}` a subscript and `^{2}` a superscript.
/// Users' words go through [`Text::plain`] instead.
pub fn math(markup: &str) -> Text {
    let (mut letters, mut next) = (Vec::new(), Letter::default());
    for character in markup.chars() {
        match character {
            '$' => next.italic = !next.italic,
            '_' => next.level = -1,
            '^' => next.level = 1,
            '{' | '}' => next.level *= i8::from(character == '{'),
            _ => letters.push(Letter { character, ..next }),
        }
    }
    Text(letters)
}

impl Text {
    /// Words exactly as given, on one line.
    pub fn plain(words: &str) -> Self {
        let characters = words.chars().map(|c| if c.is_control() { ' ' } else { c });
        Self(characters.map(|character| Letter { character, ..Letter::default() }).collect())
    }

    pub fn width(&self, size: f64) -> f64 {
        size * self.0.iter().map(Letter::advance).sum::<f64>()
    }

    /// The stretches of one style, each with its first letter.
    pub fn spans(&self) -> impl Iterator<Item = (Letter, Text)> {
        let spans = self.0.chunk_by(|a, b| (a.italic, a.level) == (b.italic, b.level));
        spans.map(|letters| (letters[0], Text(letters.to_vec())))
    }

    /// Lines of at most `width`, broken at spaces, or within a word that is too long by itself.
    pub fn wrapped(&self, size: f64, width: f64) -> Vec<Text> {
        let (mut lines, mut rest) = (Vec::new(), &self.0[..]);
        while !rest.is_empty() {
            let mut used = 0.0;
            let overflow = rest.iter().position(|letter| {
                used += size * letter.advance();
                used > width
            });
            let space =
                overflow.and_then(|at| rest[..=at].iter().rposition(|l| l.character == ' '));
            let end = space.or(overflow.map(|at| at.max(1))).unwrap_or(rest.len());
            lines.push(Text(rest[..end].to_vec()));
            rest = &rest[end + usize::from(space.is_some())..];
        }
        lines
    }
}

impl std::ops::Add for Text {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([self.0, other.0].concat())
    }
}

impl std::fmt::Display for Text {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.iter().try_for_each(|letter| write!(out, "{}", letter.character))
    }
}

/// Makes any text safe in XML and HTML, as content or as a quoted attribute.
pub fn escape(text: &str) -> String {
    let unfit = |c: char| c.is_control() && !"\n\t".contains(c) || "\u{fffe}\u{ffff}".contains(c);
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    entities.iter().fold(text.replace(unfit, " "), |text, (from, to)| text.replace(from, to))
}
