//! Finds likely mistakes in a grammar that loads.

mod active_paths;
mod calls;
mod columns;
mod costs;
mod filters;
mod flow;
mod parameters;
mod sets;
mod settings;
mod states;
mod values;
mod warnings;

use self::settings::Settings;
use self::warnings::{Lint, Warnings};
use super::{FAILED, Grammar};
use crate::source::Diagnostic;
use crate::syntax::tree::{Expr, ExprId};

impl Grammar {
    /// Warnings of likely mistakes, in the order of the files. Each has a code, such as `unused-rule`.
    ///
    /// `from_input` names the attributes that sentences bring, besides `lem` and all below it.
    ///
    /// ```
    /// let grammar = ucp::Grammar::from_strings("defrule np { <* numb> = 'plru, store }", ":N numb\nN plur !np")?;
    /// assert_eq!(grammar.lint(&[])[0].hints(), ["did you mean `plur`?"]);
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn lint(&self, from_input: &[&str]) -> Vec<Diagnostic> {
        let mut warnings = Warnings::new(self);
        let expansion = calls::expand(self, &mut warnings);
        let settings = Settings::gather(self, &expansion, from_input);
        calls::check_unused(&expansion, &settings, &mut warnings);
        if expansion.is_complete {
            states::check(&settings, &mut warnings);
            values::check(&expansion, &settings, &mut warnings);
            filters::check(&settings, &mut warnings);
            sets::check_uses(&expansion, &settings, &mut warnings);
            costs::check(&expansion, &settings, &mut warnings);
            active_paths::check(&expansion, &settings, &mut warnings);
        }
        sets::check_repeated_members(&mut warnings);
        columns::check(&mut warnings);
        parameters::check(&mut warnings);
        check_dead_code(&mut warnings);
        warnings.into_diagnostics()
    }

    /// Whether an error can have this code: it has a `deferror`, or a rule or a code can give it to `code`.
    pub(crate) fn has_error_code(&self, name: &str) -> bool {
        let Some(symbol) = self.symbols().find(name) else { return false };
        if self.error_messages.contains_key(&symbol) {
            return true;
        }
        let Some(attribute) = self.symbols().find("code") else { return false };
        let expansion = calls::expand(self, &mut Warnings::new(self));
        let settings = Settings::gather(self, &expansion, &[]);
        let path = [Some((attribute, FAILED))];
        let possible = settings.atoms_at(&path).filter(|_| expansion.is_complete);
        possible.is_none_or(|atoms| atoms.contains(&symbol))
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
                        Lint::DeadCode,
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
