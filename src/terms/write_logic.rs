//! Writes a formula as NLTK does, with a bracket more wherever that would be read back as another.

use super::logic::{Binder, Formula, Operator, Sort};

struct Writer<'a> {
    out: &'a mut String,
    free: Vec<&'a str>,
    /// The names of the binders around the place, the innermost last.
    bound: Vec<String>,
}

/// Bound variables are named by their order, so terms that differ only in those have one text.
pub fn write(out: &mut String, formula: &Formula) {
    let (mut free, mut pending) = (Vec::new(), vec![formula]);
    while let Some(part) = pending.pop() {
        if let Formula::Variable(name) = part {
            free.push(name.as_str());
        }
        pending.extend(part.parts());
    }
    Writer { out, free, bound: Vec::new() }.formula(formula);
}

/// The function of `f(a,b)`, and its arguments.
fn uncurried(mut formula: &Formula) -> (&Formula, Vec<&Formula>) {
    let mut arguments = Vec::new();
    while let Formula::Binary(Operator::Apply, parts) = formula {
        arguments.push(&parts[1]);
        formula = &parts[0];
    }
    arguments.reverse();
    (formula, arguments)
}

fn has_prefix(formula: &Formula) -> bool {
    matches!(formula, Formula::Not(_) | Formula::Binding(..))
}

impl Writer<'_> {
    fn formula(&mut self, formula: &Formula) {
        match formula {
            Formula::Constant(name) | Formula::Variable(name) => self.out.push_str(name),
            Formula::Bound(index) => self.out.push_str(&self.bound[self.bound.len() - 1 - index]),
            Formula::Not(operand) => {
                self.out.push('-');
                self.operand(operand);
            }
            Formula::Binding(binder, ..) => self.binding(*binder, formula),
            Formula::Binary(Operator::Apply, _) => {
                let (function, arguments) = uncurried(formula);
                self.bracketed(function, has_prefix(function));
                for (index, argument) in arguments.into_iter().enumerate() {
                    self.out.push(if index == 0 { '(' } else { ',' });
                    self.formula(argument);
                }
                self.out.push(')');
            }
            Formula::Binary(operator, parts) => {
                self.out.push('(');
                self.chain(*operator, parts);
                self.out.push(')');
            }
        }
    }

    fn chain(&mut self, operator: Operator, [left, right]: &[Formula; 2]) {
        match left {
            Formula::Binary(own @ (Operator::And | Operator::Or), parts) if *own == operator => {
                self.chain(operator, parts)
            }
            _ => self.bracketed(left, operator == Operator::Equal && has_prefix(left)),
        }
        self.out.push_str(match operator {
            Operator::And => " & ",
            Operator::Or => " | ",
            Operator::Implies => " -> ",
            Operator::Iff => " <-> ",
            Operator::Equal | Operator::Apply => " = ",
        });
        self.formula(right);
    }

    /// After `-` or a lambda, only a name takes its arguments along.
    fn operand(&mut self, operand: &Formula) {
        let (function, arguments) = uncurried(operand);
        self.bracketed(operand, !arguments.is_empty() && !function.parts().is_empty());
    }

    fn bracketed(&mut self, formula: &Formula, has_brackets: bool) {
        self.out.extend(has_brackets.then_some('('));
        self.formula(formula);
        self.out.extend(has_brackets.then_some(')'));
    }

    fn binding(&mut self, binder: Binder, mut formula: &Formula) {
        let outer = self.bound.len();
        self.out.push_str(["\\", "exists ", "all ", "iota "][binder as usize]);
        while let Formula::Binding(own, sort, body) = formula
            && *own == binder
        {
            let name = self.fresh_name(*sort);
            self.out.extend([if self.bound.len() > outer { " " } else { "" }, &name]);
            self.bound.push(name);
            formula = body;
        }
        self.out.push('.');
        self.operand(formula);
        self.bound.truncate(outer);
    }

    fn fresh_name(&self, sort: Sort) -> String {
        let numbered = (2..).map(|number| format!("{}{number}", sort.names()[0]));
        let mut names = sort.names().iter().map(|&name| name.to_owned()).chain(numbered);
        names
            .find(|name| !self.bound.contains(name) && !self.free.contains(&name.as_str()))
            .expect("names do not run out")
    }
}
