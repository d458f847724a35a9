//! An analysis as a picture: the words in a row, and each phrase above the middle of its daughters.

use std::fmt::{self, Write};

use super::{SentenceAnalysis, Visit};
use crate::report::infallible;
use crate::report::xml::Escaped;

// All lengths are in pixels.
const FONT_SIZE: usize = 14;
const ROLE_FONT_SIZE: usize = 11;
const MARGIN: usize = 12;
const GAP: usize = 14;
/// The length of the shortest branch, from top to bottom.
const BRANCH: usize = 20;
/// How far a branch stays below the line that a text stands on.
const DESCENT: usize = 5;

/// A node or a word, with the room that it and all below it take.
#[derive(Default)]
struct Item {
    text: String,
    role: Option<String>,
    mother: Option<usize>,
    is_word: bool,
    /// 0 for a word, and one more than its highest daughter for a node.
    level: usize,
    width: usize,
    /// The sum of its daughters' widths.
    inner_width: usize,
    /// The middles of its first and its last daughter.
    daughters: Option<(usize, usize)>,
    left: usize,
    middle: usize,
}

impl Item {
    fn own_width(&self) -> usize {
        let role = self.role.as_ref().map_or(0, |role| text_width(role, ROLE_FONT_SIZE));
        // An even width has a whole middle, which keeps a lone branch upright.
        (GAP + text_width(&self.text, FONT_SIZE).max(role)).next_multiple_of(2)
    }
}

/// The font is the reader's, so this is an estimate, and errs on the wide side.
fn text_width(text: &str, font_size: usize) -> usize {
    let hundredths = |character: char| match character {
        'i' | 'j' | 'l' | 'f' | 'r' | 't' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' => 42,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{1100}'.. => 100,
        _ if character.is_uppercase() => 78,
        _ => 64,
    };
    (text.chars().map(hundredths).sum::<usize>() * font_size).div_ceil(100)
}

impl SentenceAnalysis {
    /// A whole SVG file, on one line. A role stands above its category.
    pub fn to_svg(&self) -> String {
        let (mut items, mut out) = (self.items(), String::new());
        let width = place(&mut items);
        infallible(self.draw(&mut out, &items, width));
        out
    }

    /// Each before its daughters.
    fn items(&self) -> Vec<Item> {
        let (mut items, mut open) = (Vec::<Item>::new(), Vec::new());
        for visit in self.walk() {
            let mother = open.last().copied();
            match visit {
                Visit::Open(place) => {
                    let (text, role) = (self.nodes[place].label.clone(), self.nodes[place].role.clone());
                    open.push(items.len());
                    items.push(Item { text, role, mother, level: 1, ..Item::default() });
                }
                Visit::Words(positions) => {
                    items.push(Item { text: self.excerpt(positions), mother, is_word: true, ..Item::default() })
                }
                Visit::Close => drop(open.pop()),
            }
        }
        items
    }

    fn draw(&self, out: &mut String, items: &[Item], width: usize) -> fmt::Result {
        let role_height = if items.iter().any(|item| item.role.is_some()) { ROLE_FONT_SIZE + 2 } else { 0 };
        let (row, top_level) = (FONT_SIZE + role_height + DESCENT + BRANCH, items.iter().map(|it| it.level).max());
        let baseline = |level: usize| MARGIN + FONT_SIZE + (top_level.unwrap_or(0) - level) * row;
        // The words have no roles, and so need less room above them.
        let baseline = |level: usize| baseline(level) - if level == 0 && top_level > Some(0) { role_height } else { 0 };
        let height = baseline(0) + MARGIN;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        write!(out, r#"viewBox="0 0 {width} {height}" font-family="serif" font-size="{FONT_SIZE}" "#)?;
        write!(out, r#"text-anchor="middle"><title>{}</title>"#, Escaped(&self.text))?;
        out.push_str(r#"<path fill="none" stroke="black" stroke-width="0.8" d=""#);
        for (item, mother) in items.iter().filter_map(|item| Some((item, &items[item.mother?]))) {
            // A branch slants down one level and then drops, so that it crosses no sister's label.
            let above = |level| baseline(level) - FONT_SIZE - if item.role.is_some() { role_height } else { 0 };
            write!(out, "M{} {}", mother.middle, baseline(mother.level) + DESCENT)?;
            if item.level + 1 < mother.level {
                write!(out, "L{} {}", item.middle, baseline(mother.level) + DESCENT + BRANCH)?;
            }
            write!(out, "L{} {}", item.middle, above(item.level))?;
        }
        out.push_str(r#""/>"#);
        for item in items {
            let (x, y, style) =
                (item.middle, baseline(item.level), if item.is_word { r#" font-style="italic""# } else { "" });
            if let Some(role) = &item.role {
                let y = y - FONT_SIZE;
                write!(
                    out,
                    r##"<text x="{x}" y="{y}" font-size="{ROLE_FONT_SIZE}" fill="#555">{}</text>"##,
                    Escaped(role)
                )?;
            }
            write!(out, r#"<text x="{x}" y="{y}"{style}>{}</text>"#, Escaped(&item.text))?;
        }
        out.write_str("</svg>\n")
    }
}

/// Gives each item its level and its middle. Returns the width of the picture.
fn place(items: &mut [Item]) -> usize {
    for place in (0..items.len()).rev() {
        items[place].width = items[place].own_width().max(items[place].inner_width);
        let Item { mother, level, width, .. } = items[place];
        if let Some(mother) = mother.map(|mother| &mut items[mother]) {
            (mother.level, mother.inner_width) = (mother.level.max(level + 1), mother.inner_width + width);
        }
    }
    // Where the next daughter of each item starts, and where the next root does.
    let (mut next_inside, mut next_root) = (vec![0; items.len()], MARGIN);
    for (place, item) in items.iter_mut().enumerate() {
        let next = item.mother.map_or(&mut next_root, |mother| &mut next_inside[mother]);
        item.left = std::mem::replace(next, *next + item.width);
        next_inside[place] = item.left + (item.width - item.inner_width) / 2;
    }
    for place in (0..items.len()).rev() {
        let item = &mut items[place];
        let (half, centre) = (item.own_width() / 2, item.left + item.width / 2);
        let between_daughters = item.daughters.map_or(centre, |(first, last)| (first + last) / 2);
        item.middle = between_daughters.clamp(item.left + half, item.left + item.width - half);
        let Item { mother, middle, .. } = *item;
        if let Some(mother) = mother.map(|mother| &mut items[mother]) {
            mother.daughters = Some((middle, mother.daughters.map_or(middle, |(_, last)| last)));
        }
    }
    next_root + MARGIN
}
