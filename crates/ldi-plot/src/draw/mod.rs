//! A page of SVG, and the colours and text that go on it. Lengths are in points from the top left.

pub mod backend;
pub mod color;
pub mod page;
pub mod text;
