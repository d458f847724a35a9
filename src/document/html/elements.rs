//! What each HTML element means for the prose in it and around it.

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Inline,
    /// Ends an open `<p>`.
    Block,
    /// Has sentences of its own, but may stand inside a `<p>`.
    InlineBlock,
    Quotation,
    LineBreak,
    /// Code or maths in a sentence.
    Name,
    /// A picture or a field in a sentence: a name with no text.
    Object,
    Hidden,
    /// Preformatted text, which is left out and ends the sentence.
    HiddenBlock,
    Unknown,
}

pub fn role(name: &str) -> Role {
    match name {
        "a" | "abbr" | "acronym" | "area" | "b" | "base" | "bdi" | "bdo" | "big" | "blink" | "cite" | "col"
        | "data" | "del" | "dfn" | "em" | "font" | "i" | "ins" | "link" | "map" | "mark" | "meta" | "nobr"
        | "output" | "param" | "picture" | "rb" | "ruby" | "s" | "slot" | "small" | "source" | "span" | "strike"
        | "strong" | "sub" | "sup" | "time" | "track" | "u" | "wbr" => Role::Inline,
        "address" | "article" | "aside" | "blockquote" | "body" | "caption" | "center" | "colgroup" | "dd"
        | "details" | "dialog" | "dir" | "div" | "dl" | "dt" | "fieldset" | "figcaption" | "figure" | "footer"
        | "form" | "frame" | "frameset" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "head" | "header" | "hgroup"
        | "hr" | "html" | "legend" | "li" | "main" | "menu" | "nav" | "ol" | "p" | "search" | "section" | "summary"
        | "table" | "tbody" | "td" | "tfoot" | "th" | "thead" | "tr" | "ul" => Role::Block,
        "audio" | "button" | "canvas" | "datalist" | "iframe" | "label" | "noframes" | "noscript" | "object"
        | "optgroup" | "option" | "select" | "title" | "video" => Role::InlineBlock,
        "q" => Role::Quotation,
        "br" => Role::LineBreak,
        "code" | "kbd" | "math" | "mjx-container" | "samp" | "tt" | "var" => Role::Name,
        "embed" | "img" | "input" | "meter" | "progress" | "svg" | "textarea" => Role::Object,
        "rp" | "rt" | "rtc" | "script" | "style" | "template" | "xml" => Role::Hidden,
        "listing" | "pre" | "xmp" => Role::HiddenBlock,
        _ => Role::Unknown,
    }
}

pub fn is_void(name: &str) -> bool {
    const VOID: &str = "area base br col embed frame hr img input link meta param source track wbr";
    VOID.split(' ').any(|void| void == name)
}

/// Whether a `<` in the element is only a character.
pub fn holds_raw_text(name: &str) -> bool {
    matches!(name, "script" | "style" | "textarea" | "xmp")
}

pub fn may_omit_end_tag(name: &str) -> bool {
    matches!(name, "html" | "head" | "body" | "p" | "caption" | "optgroup") || siblings(name).is_some()
}

/// Elements of which one ends where the next begins, if they have the same parent.
pub struct Siblings {
    pub names: &'static [&'static str],
    pub parents: &'static [&'static str],
}

pub fn siblings(name: &str) -> Option<Siblings> {
    const ALL: [Siblings; 8] = [
        Siblings { names: &["li"], parents: &["ul", "ol", "menu"] },
        Siblings { names: &["dt", "dd"], parents: &["dl"] },
        Siblings { names: &["td", "th"], parents: &["table"] },
        Siblings { names: &["tr"], parents: &["table"] },
        Siblings { names: &["caption", "thead", "tbody", "tfoot"], parents: &["table"] },
        Siblings { names: &["option"], parents: &["select", "datalist"] },
        Siblings { names: &["rb", "rt", "rp"], parents: &["ruby"] },
        Siblings { names: &["head", "body"], parents: &["html"] },
    ];
    ALL.into_iter().find(|siblings| siblings.names.contains(&name))
}
