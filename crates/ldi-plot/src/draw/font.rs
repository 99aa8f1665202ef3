//! DejaVu Sans, which is built in so that no system font is needed.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Font {
    Upright,
    Italic,
}

static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
    Font::ALL.map(|font| Face::parse(font.file(), 0).expect("the built-in font is valid"))
});

impl Font {
    pub const ALL: [Self; 2] = [Self::Upright, Self::Italic];

    pub fn file(self) -> &'static [u8] {
        match self {
            Self::Upright => dejavu::sans::regular(),
            Self::Italic => dejavu::sans::oblique(),
        }
    }

    pub fn face(self) -> &'static Face<'static> {
        &FACES[self as usize]
    }

    pub fn has(self, character: char) -> bool {
        self.face().glyph_index(character).is_some()
    }

    /// The glyph of a character; an empty box where the font has none.
    pub fn glyph(self, character: char) -> GlyphId {
        self.face().glyph_index(character).unwrap_or_default()
    }

    /// One design unit, as a fraction of the type size.
    pub fn unit(self) -> f64 {
        1.0 / f64::from(self.face().units_per_em())
    }

    /// How far a character moves the pen, as a fraction of the type size.
    pub fn advance(self, character: char) -> f64 {
        f64::from(self.face().glyph_hor_advance(self.glyph(character)).unwrap_or(0)) * self.unit()
    }
}
