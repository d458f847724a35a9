//! What the protocol calls each kind of name in a grammar.

use lsp_types::{CompletionItemKind, SemanticTokenTypes, SemanticTokensLegend, SymbolKind};
use ucp::MentionKind;

/// A token's type is sent as its row here.
const TOKEN_TYPES: &[(MentionKind, SemanticTokenTypes)] = &[
    (MentionKind::Rule, SemanticTokenTypes::Function),
    (MentionKind::Set, SemanticTokenTypes::Enum),
    (MentionKind::Attribute, SemanticTokenTypes::Property),
    (MentionKind::Atom, SemanticTokenTypes::EnumMember),
    (MentionKind::Property, SemanticTokenTypes::Method),
    (MentionKind::Code, SemanticTokenTypes::Type),
    (MentionKind::File, SemanticTokenTypes::Namespace),
    (MentionKind::Keyword, SemanticTokenTypes::Keyword),
    (MentionKind::Operator, SemanticTokenTypes::Operator),
    (MentionKind::Parameter, SemanticTokenTypes::Parameter),
    (MentionKind::Number, SemanticTokenTypes::Number),
    (MentionKind::Text, SemanticTokenTypes::String),
    (MentionKind::Comment, SemanticTokenTypes::Comment),
    (MentionKind::Cost, SemanticTokenTypes::Variable),
    (MentionKind::State, SemanticTokenTypes::Struct),
];

pub fn legend() -> SemanticTokensLegend {
    let token_types = TOKEN_TYPES.iter().map(|(_, name)| name.to_string()).collect();
    SemanticTokensLegend { token_types, token_modifiers: vec!["definition".to_owned()] }
}

/// A kind without a row is shown as a rule is.
pub fn token_type(kind: MentionKind) -> u32 {
    TOKEN_TYPES.iter().position(|row| row.0 == kind).unwrap_or_default() as u32
}

pub fn symbol(kind: MentionKind) -> SymbolKind {
    match kind {
        MentionKind::Rule => SymbolKind::Function,
        MentionKind::Set => SymbolKind::Enum,
        MentionKind::Atom | MentionKind::Cost => SymbolKind::Constant,
        MentionKind::Code | MentionKind::State => SymbolKind::Struct,
        MentionKind::File => SymbolKind::File,
        _ => SymbolKind::Variable,
    }
}

pub fn completion(kind: MentionKind) -> CompletionItemKind {
    match kind {
        MentionKind::Rule => CompletionItemKind::Function,
        MentionKind::Set => CompletionItemKind::Enum,
        MentionKind::Attribute => CompletionItemKind::Field,
        MentionKind::Atom => CompletionItemKind::EnumMember,
        MentionKind::Property => CompletionItemKind::Property,
        MentionKind::Cost => CompletionItemKind::Constant,
        MentionKind::Code | MentionKind::State => CompletionItemKind::Struct,
        MentionKind::File => CompletionItemKind::File,
        MentionKind::Keyword => CompletionItemKind::Keyword,
        _ => CompletionItemKind::Variable,
    }
}
