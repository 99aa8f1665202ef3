//! Lines of text with italics, subscripts and superscripts.

use std::ops::Add;

use super::font::Font;

/// How far text reaches above and below its baseline, scripts included, in type sizes.
pub const ASCENT: f64 = 0.98;
pub const DESCENT: f64 = 0.34;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Script {
    Normal,
    Sub,
    Super,
}

impl Script {
    pub fn scale(self) -> f64 {
        if self == Self::Normal { 1.0 } else { 0.75 }
    }

    /// The height of its baseline, in type sizes.
    pub fn rise(self) -> f64 {
        match self {
            Self::Normal => 0.0,
            Self::Sub => -0.18,
            Self::Super => 0.38,
        }
    }
}

/// Characters of one style.
#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub text: String,
    pub font: Font,
    pub script: Script,
}

impl Span {
    pub fn width(&self, size: f64) -> f64 {
        size * self.script.scale() * self.text.chars().map(|c| self.font.advance(c)).sum::<f64>()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    pub spans: Vec<Span>,
}

/// Reads our own labels, in which `$r$` is italic, `_{cl}` a subscript and `^{2}` a superscript.
/// Users' words go through [`Text::plain`] instead.
pub fn math(markup: &str) -> Text {
    let (mut text, mut font, mut script) = (Text::default(), Font::Upright, Script::Normal);
    for character in markup.chars() {
        match character {
            '$' if font == Font::Upright => font = Font::Italic,
            '$' => font = Font::Upright,
            '_' => script = Script::Sub,
            '^' => script = Script::Super,
            '{' => {}
            '}' => script = Script::Normal,
            _ => text.push(character, font, script),
        }
    }
    text
}

impl Text {
    /// Words exactly as given, but for the characters that neither a line nor XML can hold.
    pub fn plain(words: &str) -> Self {
        let mut text = Self::default();
        for character in words.chars() {
            let unfit = character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
            text.push(if unfit { ' ' } else { character }, Font::Upright, Script::Normal);
        }
        text
    }

    fn push(&mut self, character: char, font: Font, script: Script) {
        match self.spans.last_mut() {
            Some(span) if (span.font, span.script) == (font, script) => span.text.push(character),
            _ => self.spans.push(Span { text: character.into(), font, script }),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn width(&self, size: f64) -> f64 {
        self.spans.iter().map(|span| span.width(size)).sum()
    }

    /// Each span with its distance from the start of the line.
    pub fn placed(&self, size: f64) -> impl Iterator<Item = (f64, &Span)> {
        self.spans.iter().scan(0.0, move |pen, span| {
            let start = *pen;
            *pen += span.width(size);
            Some((start, span))
        })
    }

    /// Lines of at most `width`, broken at spaces, or within a word that is too long by itself.
    pub fn wrapped(&self, size: f64, width: f64) -> Vec<Text> {
        let characters: Vec<(char, &Span)> = (self.spans.iter())
            .flat_map(|span| span.text.chars().map(move |character| (character, span)))
            .collect();
        let (mut lines, mut rest) = (Vec::new(), &characters[..]);
        while !rest.is_empty() {
            let mut used = 0.0;
            let overflow = rest.iter().position(|(character, span)| {
                used += size * span.script.scale() * span.font.advance(*character);
                used > width
            });
            let (end, next) = match overflow {
                None => (rest.len(), rest.len()),
                Some(at) => match rest[..=at].iter().rposition(|(c, _)| *c == ' ') {
                    Some(space) => (space, space + 1),
                    None => (at.max(1), at.max(1)),
                },
            };
            let mut line = Text::default();
            rest[..end].iter().for_each(|(c, span)| line.push(*c, span.font, span.script));
            lines.push(line);
            rest = &rest[next..];
        }
        lines
    }
}

impl Add for Text {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.spans.extend(other.spans);
        self
    }
}

impl std::fmt::Display for Text {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.spans.iter().try_for_each(|span| out.write_str(&span.text))
    }
}
