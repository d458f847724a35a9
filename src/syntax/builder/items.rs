//! The actions that build whole instructions.

use std::mem::take;
use std::ops::Range;

use super::{Builder, CostTexts, ListStart, NIL_IS_NO_MEMBER};
use crate::symbol::Symbol;
use crate::syntax::quote_member;
use crate::syntax::tree::{ExprId, InputKind, Item, Name, NamedCost, State, StateAttribute};

impl Builder<'_> {
    pub fn item(&mut self, item: Item) {
        if !self.has_fault {
            self.items.push(item);
        }
    }

    /// One search at the start of a rule or a set spares its names a search each.
    fn find_next_escape(&mut self, start: usize) {
        if self.next_escape < start {
            let rest = &self.source.text[start..];
            self.next_escape = start + rest.find('\\').unwrap_or(rest.len());
        }
    }

    pub fn declare(&mut self, range: Range<usize>) -> Name {
        self.find_next_escape(range.start);
        let name = self.name(range);
        self.parsed.declared.push(name);
        name
    }

    pub fn declare_set(&mut self, range: Range<usize>) -> Name {
        self.find_next_escape(range.start);
        let name = self.name(range);
        self.parsed.sets.declared.push(name);
        name
    }

    pub fn member(&mut self, range: Range<usize>) {
        let member = self.name(range);
        self.names.push(member);
    }

    pub fn quoted_member(&mut self, range: Range<usize>) {
        if self.text(range.clone()) == "'nil" {
            self.fail(range.clone(), "expected an atom or `}`, found `'nil`", NIL_IS_NO_MEMBER);
        }
        self.member(range.start + 1..range.end);
    }

    pub fn set(&mut self, name: Name) {
        self.item(Item::Set { name, members: self.names.clone() });
    }

    pub fn open_set(&self) -> ListStart {
        ListStart(self.names.len())
    }

    /// Returns the set's name, which is its own text: `{ a b }`. So messages and traces show it as it is written.
    pub fn set_in_place(&mut self, ListStart(first): ListStart, range: Range<usize>) -> Symbol {
        let members = self.names.split_off(first);
        let mut text = String::from("{ ");
        for member in &members {
            text.extend([&quote_member(&self.parsed.interner.symbols().text(member.symbol)), " "]);
        }
        let symbol = self.parsed.interner.intern(&(text + "}"));
        self.parsed.sets_in_place.push((Name { symbol, span: self.span(range) }, members));
        symbol
    }

    pub fn owner(&mut self, range: Range<usize>) {
        let symbol = self.symbol(range.start + 1..range.end - 1);
        self.names.push(Name { symbol, span: self.span(range) });
    }

    pub fn property(&mut self, name: Range<usize>, value: Range<usize>) {
        let property = (self.symbol(name), self.symbol(value));
        self.values.push(property);
    }

    pub fn set_property(&mut self, name: Range<usize>, set: Symbol) {
        let name = self.symbol(name);
        self.values.push((name, set));
    }

    pub fn properties(&mut self, table: Range<usize>) {
        let (table, owners, values) = (self.symbol(table), take(&mut self.names), take(&mut self.values));
        self.item(Item::Properties { table, owners, values });
    }

    pub fn goal(&mut self, range: Range<usize>) {
        let goal = self.symbol(range);
        self.item(Item::Goal(goal));
    }

    pub fn error_message(&mut self, code: Range<usize>, message: Range<usize>) {
        let (code, message) = (self.name(code), self.string(message));
        self.item(Item::ErrorMessage { code, message });
    }

    pub fn switch(&mut self, make: fn(bool) -> Item, range: Range<usize>) {
        match self.text(range.clone()) {
            "on" => self.item(make(true)),
            "off" => self.item(make(false)),
            other => {
                let message = format!("expected `on` or `off`, found `{other}`");
                self.fail(range, &message, "`phrasewords` is on by default, and `foldcase` and `terms` off");
            }
        }
    }

    pub fn input(&mut self, range: Range<usize>) {
        let text = self.text(range.clone());
        match InputKind::ALL.into_iter().find(|kind| kind.name() == text) {
            Some(kind) => self.item(Item::Input(kind)),
            None => {
                let message = format!("expected `words`, `labels` or `characters`, found `{text}`");
                self.fail(range, &message, "without `input`, sentences are code strings");
            }
        }
    }

    /// The name of an entry is that of its dictionary, and its string.
    pub fn entry(&mut self, dictionary: Name, range: Range<usize>, body: ExprId) {
        let string = self.string(range.clone());
        if string.is_empty() {
            self.fail(range.clone(), "an entry needs at least one character", "try the bare stem in a branch of `//`");
        }
        let text = [&*self.parsed.interner.symbols().text(dictionary.symbol), ":", &string].concat();
        let name = Name { symbol: self.parsed.interner.intern(&text), span: self.span(range) };
        self.item(Item::Entry { dictionary, string, name, body });
    }
}

/// Costs and states.
impl Builder<'_> {
    pub fn declare_cost(&mut self, range: Range<usize>) -> Name {
        self.find_next_escape(range.start);
        let name = self.name(range);
        self.parsed.costs.declared.push(name);
        name
    }

    pub fn cost(&mut self, name: Name, number: Range<usize>, texts: CostTexts) {
        let Some(amount) = self.symbol(number.clone()).small_number() else {
            return self.fail(number, "this cost is too large, or starts with a zero", "write a number such as `5`");
        };
        let [comment, example] = texts.map(|text| text.map(|range| self.span(range)));
        self.item(Item::Cost(NamedCost { name, amount, comment, example }));
    }

    pub fn declare_state(&mut self, range: Range<usize>) -> Name {
        self.find_next_escape(range.start);
        let name = self.name(range);
        self.parsed.states.declared.push(name);
        name
    }

    pub fn expect_for(&mut self, range: Range<usize>) {
        let found = self.text(range.clone());
        if found != "for" {
            let message = format!("expected `for` or `{{`, found `{found}`");
            self.fail(range, &message, "write `defstate NAME for RULE RULE { ... }`");
        }
    }

    pub fn state_rule(&mut self, range: Range<usize>) {
        let rule = self.name(range);
        self.parsed.references.push(rule);
        self.names.push(rule);
    }

    pub fn state_attribute(&mut self, range: Range<usize>) {
        let name = self.name(range);
        self.attributes.push(StateAttribute { name, states: Vec::new(), comment: None });
    }

    pub fn attribute_state(&mut self, range: Range<usize>) {
        let state = self.name(range);
        self.parsed.states.used.push(state);
        self.latest_attribute().states.push(state);
    }

    pub fn attribute_comment(&mut self, range: Range<usize>) {
        self.latest_attribute().comment = Some(self.span(range));
    }

    fn latest_attribute(&mut self) -> &mut StateAttribute {
        self.attributes.last_mut().expect("the parser has read the attribute's name")
    }

    pub fn state(&mut self, name: Name) {
        let (rules, attributes) = (take(&mut self.names), take(&mut self.attributes));
        self.item(Item::State(State { name, rules, attributes }));
    }
}
