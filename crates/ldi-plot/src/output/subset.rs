//! The few glyphs of a font that one figure uses, as a font file to embed.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, anyhow};
use subsetter::GlyphRemapper;
use ttf_parser::{RawFace, Tag};

use crate::draw::Label;
use crate::draw::font::Font;

pub struct Subset {
    pub font: Font,
    /// The new number of each character's glyph; 0 where the font has none.
    pub glyphs: BTreeMap<char, u16>,
    /// TrueType without a character map, which is what PDF wants.
    pub file: Vec<u8>,
}

impl Subset {
    /// One for each font that the labels use.
    pub fn all_of<'a>(labels: impl Iterator<Item = &'a Label> + Clone) -> Result<Vec<Self>> {
        let mut subsets = Vec::new();
        for font in Font::ALL {
            let characters: BTreeSet<char> = (labels.clone().flat_map(|label| &label.text.spans))
                .filter(|span| span.font == font)
                .flat_map(|span| span.text.chars())
                .collect();
            if characters.is_empty() {
                continue;
            }
            let mut numbers = GlyphRemapper::new();
            let glyphs = characters.iter().map(|&c| (c, numbers.remap(font.glyph(c).0))).collect();
            let file = subsetter::subset(font.file(), 0, &numbers)
                .map_err(|error| anyhow!("cannot embed the font: {error}"))?;
            subsets.push(Self { font, glyphs, file });
        }
        Ok(subsets)
    }

    /// The file with the two further tables that browsers insist on.
    pub fn web_font(&self) -> Result<Vec<u8>> {
        let face = RawFace::parse(&self.file, 0)?;
        let mut tables: BTreeMap<Tag, &[u8]> = (face.table_records.into_iter())
            .filter_map(|record| Some((record.tag, face.table(record.tag)?)))
            .collect();
        let (metrics, character_map) = (Tag::from_bytes(b"OS/2"), self.character_map());
        let original = self.font.face().raw_face();
        tables.insert(metrics, original.table(metrics).context("the font has no OS/2 table")?);
        tables.insert(Tag::from_bytes(b"cmap"), &character_map);
        Ok(font_file(&tables))
    }

    /// A `cmap` table with one subtable, of format 12.
    fn character_map(&self) -> Vec<u8> {
        let groups: Vec<[u32; 3]> = (self.glyphs.iter().filter(|(_, glyph)| **glyph != 0))
            .map(|(&character, &glyph)| [character.into(), character.into(), glyph.into()])
            .collect();
        let count = groups.len() as u32;
        let (one_subtable, windows_unicode, offset, format) = (1, 3 << 16 | 10, 12, 12 << 16);
        let header = [one_subtable, windows_unicode, offset, format, 16 + 12 * count, 0, count];
        header.iter().chain(groups.as_flattened()).flat_map(|word| word.to_be_bytes()).collect()
    }
}

/// The OpenType container: a header, a directory, and the tables on four-byte boundaries.
fn font_file(tables: &BTreeMap<Tag, &[u8]>) -> Vec<u8> {
    let count = tables.len() as u16;
    let levels = count.ilog2() as u16;
    let header = [1, 0, count, 16 << levels, levels, 16 * count - (16 << levels)];
    let mut file: Vec<u8> = header.iter().flat_map(|word: &u16| word.to_be_bytes()).collect();
    let mut body = Vec::new();
    for (tag, table) in tables {
        let start = body.len();
        body.extend_from_slice(table);
        body.resize(body.len().next_multiple_of(4), 0);
        let words = body[start..].as_chunks().0.iter().map(|word| u32::from_be_bytes(*word));
        let offset = 12 + 16 * tables.len() + start;
        let record = [tag.0, words.fold(0, u32::wrapping_add), offset as u32, table.len() as u32];
        file.extend(record.iter().flat_map(|word| word.to_be_bytes()));
    }
    [file, body].concat()
}
