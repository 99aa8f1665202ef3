//! The few glyphs that a drawing uses, as fonts for a browser.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ttf_parser::{Face, RawFace, Tag};

use crate::draw::text::{self, Letter};

/// CSS that holds the glyphs of these letters.
pub fn embedded_fonts(letters: &BTreeSet<Letter>) -> Result<String> {
    let mut css = String::new();
    for (italic, style) in [(false, "normal"), (true, "italic")] {
        let used = letters.iter().filter(|letter| letter.italic == italic);
        let characters = used.map(|letter| letter.character).chain([' ']).collect();
        let font = STANDARD.encode(subset(text::font_file(italic), &characters)?);
        css += &format!(
            "@font-face {{ font-family: 'DejaVu Sans'; font-style: {style}; \
             src: url(data:font/ttf;base64,{font}) }}\n"
        );
    }
    Ok(css)
}

/// Subsetter writes for PDF, and leaves out two tables that browsers insist on.
fn subset(file: &[u8], characters: &BTreeSet<char>) -> Result<Vec<u8>> {
    let (face, mut numbers) = (Face::parse(file, 0)?, subsetter::GlyphRemapper::new());
    let group =
        |&c: &char| Some([c.into(), c.into(), numbers.remap(face.glyph_index(c)?.0).into()]);
    let groups: Vec<[u32; 3]> = characters.iter().filter_map(group).collect();
    // A character map with one subtable, of format 12.
    let (count, windows_unicode) = (groups.len() as u32, 3 << 16 | 10);
    let header = [1, windows_unicode, 12, 12 << 16, 16 + 12 * count, 0, count];
    let map: Vec<u8> =
        header.iter().chain(groups.as_flattened()).flat_map(|word| word.to_be_bytes()).collect();

    let glyphs = subsetter::subset(file, 0, &numbers)?;
    let (glyphs, metrics) = (RawFace::parse(&glyphs, 0)?, Tag::from_bytes(b"OS/2"));
    let tables =
        glyphs.table_records.into_iter().filter_map(|t| Some((t.tag, glyphs.table(t.tag)?)));
    let mut tables: BTreeMap<Tag, &[u8]> = tables.collect();
    tables.insert(metrics, face.raw_face().table(metrics).context("the font has no OS/2 table")?);
    tables.insert(Tag::from_bytes(b"cmap"), &map);
    Ok(font_file(&tables))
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
