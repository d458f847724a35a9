//! Finds likely mistakes in a grammar that loads.

mod active_paths;
mod calls;
mod columns;
mod filters;
mod flow;
mod parameters;
mod sets;
mod values;

use std::collections::BTreeMap;

use super::{FAILED, Grammar};
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{Expr, ExprId};

/// By place and message, so that they come in order and each comes once.
struct Warnings<'g> {
    grammar: &'g Grammar,
    found: BTreeMap<(Span, String), Diagnostic>,
}

impl Warnings<'_> {
    fn add(&mut self, span: Span, message: String, explain: impl FnOnce(Diagnostic) -> Diagnostic) {
        let warning = || explain(self.grammar.sources.error(span, &message).into_warning());
        self.found.entry((span, message.clone())).or_insert_with(warning);
    }

    /// Adds a hint to a warning that stands at `span`. Returns false if there is none.
    fn add_hint(&mut self, span: Span, hint: &str) -> bool {
        let first = self.found.range_mut((span, String::new())..).next();
        let Some((_, warning)) = first.filter(|((own, _), _)| *own == span) else { return false };
        if !warning.hints().iter().any(|known| known == hint) {
            *warning = warning.clone().hint(hint);
        }
        true
    }
}

impl Grammar {
    /// Warnings of likely mistakes, in the order of the files.
    ///
    /// `from_input` names the attributes that sentences bring, besides `lem` and all below it.
    ///
    /// ```
    /// let grammar = ucp::Grammar::from_strings("defrule np { <* numb> = 'plru, store }", ":N numb\nN plur !np")?;
    /// assert_eq!(grammar.lint(&[])[0].hints(), ["did you mean `plur`?"]);
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn lint(&self, from_input: &[&str]) -> Vec<Diagnostic> {
        let mut warnings = Warnings { grammar: self, found: BTreeMap::new() };
        let expansion = calls::expand(self, &mut warnings);
        let settings = values::Settings::gather(self, &expansion, from_input);
        calls::check_unused(&expansion, &settings, &mut warnings);
        if expansion.is_complete {
            values::check(&expansion, &settings, &mut warnings);
            filters::check(&settings, &mut warnings);
            sets::check_uses(&expansion, &settings, &mut warnings);
            active_paths::check(&expansion, &settings, &mut warnings);
        }
        sets::check_repeated_members(&mut warnings);
        columns::check(&mut warnings);
        parameters::check(&mut warnings);
        check_dead_code(&mut warnings);
        warnings.found.into_values().collect()
    }

    /// Whether an error can have this code: it has a `deferror`, or a rule or a code can give it to `code`.
    pub(crate) fn has_error_code(&self, name: &str) -> bool {
        let Some(symbol) = self.symbols().find(name) else { return false };
        if self.error_messages.contains_key(&symbol) {
            return true;
        }
        let Some(attribute) = self.symbols().find("code") else { return false };
        let expansion = calls::expand(self, &mut Warnings { grammar: self, found: BTreeMap::new() });
        let settings = values::Settings::gather(self, &expansion, &[]);
        let path = [Some((attribute, FAILED))];
        let possible = settings.atoms_at(&path).filter(|_| expansion.is_complete);
        possible.is_none_or(|mut atoms| atoms.any(|atom| atom == symbol))
    }
}

fn check_dead_code(warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    // Parts come before wholes, so one pass settles every node.
    let mut always_fails = Vec::with_capacity(grammar.nodes.len());
    for node in &grammar.nodes {
        let fails = |part: &ExprId| always_fails[part.0 as usize];
        let own = match &node.expr {
            Expr::Failure => true,
            Expr::Any(parts) | Expr::Fork(parts) => parts.iter().all(fails),
            Expr::All(parts) => {
                if let Some(dead) = parts.iter().skip_while(|part| !fails(part)).nth(1) {
                    let hint = "a sequence ends at its first failure; start an alternative with `/`";
                    warnings.add(
                        grammar.node(*dead).span,
                        "this never runs, since it follows `failure`".to_owned(),
                        |it| it.hint(hint),
                    );
                }
                parts.iter().any(fails)
            }
            _ => false,
        };
        always_fails.push(own);
    }
}
