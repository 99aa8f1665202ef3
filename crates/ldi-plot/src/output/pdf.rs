//! PDF files: one page, searchable text in embedded fonts, and cells as uninterpolated images.

use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::{Context, Result};
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use super::subset::Subset;
use crate::draw::color::Rgb;
use crate::draw::font::Font;
use crate::draw::{Bitmap, Item, Label, Pen, Point, Scene};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub fn page(scene: &Scene, title: &str) -> Result<Vec<u8>> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, pages, page, contents, info] = [(); 5].map(|()| next.bump());
    let subsets = Subset::all_of(scene.labels())?;
    let fonts: Vec<Ref> = subsets.iter().map(|font| embed(&mut pdf, &mut next, font)).collect();

    let (mut content, mut images) = (Content::new(), Vec::new());
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, scene.height as f32]);
    content.set_line_join(LineJoinStyle::RoundJoin);
    for item in &scene.items {
        content.save_state();
        match item {
            Item::Line(points, pen) => {
                let [red, green, blue] = fractions(pen.color);
                content.set_stroke_rgb(red, green, blue).set_line_width(pen.width as f32);
                if pen.dashed {
                    content.set_dash_pattern(Pen::DASH, 0.0);
                }
                trace(&mut content, points).stroke();
            }
            Item::Fill(points, color) => {
                let [red, green, blue] = fractions(*color);
                trace(content.set_fill_rgb(red, green, blue), points).fill_nonzero();
            }
            Item::Label(label) => write(&mut content, label, &subsets)?,
            Item::Image(rect, bitmap) => {
                let name = format!("I{}", images.len());
                let place = [rect.width, 0.0, 0.0, -rect.height, rect.left, rect.bottom()];
                content.transform(place.map(|n| n as f32)).x_object(Name(name.as_bytes()));
                images.push((name, image(&mut pdf, next.bump(), bitmap)));
            }
        }
        content.restore_state();
    }
    pdf.stream(contents, &deflate(&content.finish())).filter(Filter::FlateDecode);

    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    pdf.document_info(info).title(TextStr(title)).creator(TextStr("ldi-plot"));
    let mut page = pdf.page(page);
    page.media_box(Rect::new(0.0, 0.0, scene.width as f32, scene.height as f32));
    page.parent(pages).contents(contents);
    let mut resources = page.resources();
    resources.fonts().pairs(subsets.iter().map(|subset| font_key(subset.font)).zip(fonts));
    resources.x_objects().pairs(images.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    resources.finish();
    page.finish();
    Ok(pdf.finish())
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(bytes, 6)
}

fn fractions(color: Rgb) -> [f32; 3] {
    color.map(|channel| f32::from(channel) / 255.0)
}

fn font_key(font: Font) -> Name<'static> {
    Name(if font == Font::Italic { b"Italic" } else { b"Upright" })
}

fn trace<'a>(content: &'a mut Content, points: &[Point]) -> &'a mut Content {
    for (index, point) in points.iter().enumerate() {
        let [x, y] = [point.0, point.1].map(|length| (length * 100.0).round() as f32 / 100.0);
        match index {
            0 => content.move_to(x, y),
            _ => content.line_to(x, y),
        };
    }
    content
}

fn write(content: &mut Content, label: &Label, subsets: &[Subset]) -> Result<()> {
    let (x, y) = (label.origin.0 as f32, label.origin.1 as f32);
    content.transform(match label.upward {
        true => [0.0, -1.0, -1.0, 0.0, x, y],
        false => [1.0, 0.0, 0.0, -1.0, x, y],
    });
    content.begin_text();
    for span in &label.text.spans {
        let subset = subsets.iter().find(|s| s.font == span.font).context("a font is missing")?;
        let glyphs: Vec<u8> =
            span.text.chars().flat_map(|c| subset.glyphs[&c].to_be_bytes()).collect();
        content.set_font(font_key(span.font), (label.size * span.script.scale()) as f32);
        content.set_rise((label.size * span.script.rise()) as f32).show(Str(&glyphs));
    }
    content.end_text();
    Ok(())
}

fn image(pdf: &mut Pdf, id: Ref, bitmap: &Bitmap) -> Ref {
    let (data, palette) = (deflate(&bitmap.levels), bitmap.colormap.palette());
    let mut image = pdf.image_xobject(id, &data);
    image.filter(Filter::FlateDecode);
    image.width(bitmap.width as i32).height(bitmap.height as i32);
    image.bits_per_component(8).interpolate(false);
    let highest = palette.len() as i32 - 1;
    image.color_space().indexed(Name(b"DeviceRGB"), highest, palette.as_flattened());
    id
}

fn embed(pdf: &mut Pdf, next: &mut Ref, subset: &Subset) -> Ref {
    let [font, glyphs, descriptor, unicode, file] = [(); 5].map(|()| next.bump());
    let (face, italic) = (subset.font.face(), subset.font == Font::Italic);
    // Subsets need different six-letter tags, or a paper that holds two figures mixes them up.
    let mut hasher = DefaultHasher::new();
    subset.file.hash(&mut hasher);
    let tag: String = Hasher::finish(&hasher).to_be_bytes()[..6]
        .iter()
        .map(|n| char::from(b'A' + n % 26))
        .collect();
    let name = format!("{tag}+DejaVuSans{}", if italic { "-Oblique" } else { "" });
    let name = Name(name.as_bytes());

    pdf.type0_font(font)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(unicode);
    let mut cid = pdf.cid_font(glyphs);
    cid.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY);
    cid.font_descriptor(descriptor).cid_to_gid_map_predefined(Name(b"Identity"));
    let mut widths = cid.widths();
    let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    for (&character, &glyph) in &subset.glyphs {
        widths.consecutive(glyph, [1000.0 * subset.font.advance(character) as f32]);
        if glyph != 0 {
            characters.pair(glyph, character);
        }
    }
    widths.finish();
    cid.finish();
    pdf.cmap(unicode, &characters.finish());

    let scaled = |units: i16| (1000.0 * f64::from(units) * subset.font.unit()) as f32;
    let bounds = face.global_bounding_box();
    let [left, bottom, right, top] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(scaled);
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(if italic { FontFlags::SYMBOLIC | FontFlags::ITALIC } else { FontFlags::SYMBOLIC })
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(face.italic_angle())
        .ascent(scaled(face.ascender()))
        .descent(scaled(face.descender()))
        .cap_height(scaled(face.capital_height().unwrap_or(face.ascender())))
        .stem_v(80.0)
        .font_file2(file);
    pdf.stream(file, &deflate(&subset.file))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), subset.file.len() as i32);
    font
}
