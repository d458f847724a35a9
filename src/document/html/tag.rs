//! One tag or one entity, as html5gum reads it.

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

/// The longest entity is `&CounterClockwiseContourIntegral;`.
const LONGEST_ENTITY: usize = 33;

#[derive(Default)]
pub struct Tag {
    /// In lower case.
    pub name: String,
    pub is_end: bool,
    pub is_self_closing: bool,
    pub attributes: Vec<Attribute>,
}

pub struct Attribute {
    pub name: String,
    pub value: String,
}

/// Tells `listener` of each event, until it answers. It is `dyn` so that the large tokenizer is compiled once.
fn read_until(text: &str, listener: &mut dyn FnMut(CallbackEvent<'_>, Span<usize>) -> Option<usize>) -> Option<usize> {
    let Ok(answer) = Tokenizer::new_with_emitter(text, CallbackEmitter::new(listener)).next()?;
    Some(answer)
}

impl Tag {
    /// The tag that `text` starts with, and its length. `None` if it never ends.
    pub fn at_start(text: &str) -> Option<(Tag, usize)> {
        let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut tag = Tag::default();
        let length = read_until(text, &mut |event, span| {
            match event {
                CallbackEvent::OpenStartTag { name } => tag.name = string(name),
                CallbackEvent::AttributeName { name } => {
                    tag.attributes.push(Attribute { name: string(name), value: String::new() });
                }
                CallbackEvent::AttributeValue { value } => tag.attributes.last_mut()?.value = string(value),
                CallbackEvent::CloseStartTag { self_closing } => {
                    tag.is_self_closing = self_closing;
                    return Some(span.end);
                }
                CallbackEvent::EndTag { name } => {
                    tag.name = string(name);
                    tag.is_end = true;
                    return Some(span.end);
                }
                _ => {}
            }
            None
        })?;
        Some((tag, length))
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.name == name).map(|attribute| attribute.value.as_str())
    }

    pub fn has_class(&self, class: &str) -> bool {
        self.attribute("class").is_some_and(|classes| classes.split_whitespace().any(|one| one == class))
    }

    pub fn language(&self) -> Option<&str> {
        self.attribute("xml:lang").or(self.attribute("lang"))
    }

    /// Whether it seems to have lost a `>` or a quotation mark, and to have run on to that of a later tag.
    pub fn has_run_on(&self) -> bool {
        self.attributes.iter().any(|attribute| {
            let is_template = attribute.name.contains("<?") || attribute.name.contains("<%");
            (attribute.name.contains('<') && !is_template)
                || (attribute.value.contains('>') && attribute.value.ends_with('='))
        })
    }
}

/// What the entity that `text` starts with stands for, and its length. The `;` may be missing, as in `p&aring`.
pub fn entity_at_start(text: &str) -> Option<(String, usize)> {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'#';
    let name_end = 1 + text.bytes().skip(1).take(LONGEST_ENTITY).take_while(is_in_name).count();
    let written = &text[..name_end + usize::from(text[name_end..].starts_with(';'))];
    let mut decoded = String::new();
    read_until(written, &mut |event, _| {
        if let CallbackEvent::String { value } = event {
            decoded.push_str(&String::from_utf8_lossy(value));
        }
        None
    });
    if decoded == written {
        return None;
    }
    let (first, rest) = decoded.split_at(decoded.chars().next()?.len_utf8());
    match written.strip_suffix(rest) {
        Some(entity) => Some((first.to_owned(), entity.len())),
        None => Some((decoded, written.len())),
    }
}
