//! The parser: a grammar, settings, and the memory that parsing reuses.

use std::ops::Deref;
use std::sync::Arc;

use bumpalo::Bump;

use super::builder::{ChartBuilder, Job, Pass, Scratch};
use super::hooks::{Hooks, NoHooks};
use super::{AgendaOrder, Chart, Intervener, Limits, Observer, Purpose, chart, run};
use crate::grammar::Grammar;
use crate::grammar::plan::{Plan, Shortcut, Shortcuts};
use crate::input::Sentence;
use crate::source::Error;
use crate::syntax::tree::Beam;

/// Parses sentences with one grammar.
///
/// A parser owns the memory that parsing needs and reuses it for each sentence, so a [`Chart`]
/// lasts until the next parse. Use one parser for each thread.
pub struct Parser<'g> {
    grammar: GrammarHandle<'g>,
    settings: run::Settings,
    /// Replaces the grammar's plan, which is for all shortcuts.
    own_plan: Option<Arc<Plan>>,
    contents: chart::Contents,
    scratch: Scratch,
    bump: Bump,
}

#[derive(Clone)]
enum GrammarHandle<'g> {
    Borrowed(&'g Grammar),
    Owned(Arc<Grammar>),
}

impl Deref for GrammarHandle<'_> {
    type Target = Grammar;

    fn deref(&self) -> &Grammar {
        match self {
            GrammarHandle::Borrowed(grammar) => grammar,
            GrammarHandle::Owned(grammar) => grammar,
        }
    }
}

impl Parser<'static> {
    /// A parser that keeps its grammar alive, so that it can be stored or sent to any thread.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use ucp::{Grammar, Parser, Sentence};
    ///
    /// let grammar = Arc::new(Grammar::from_strings("defrule word { store }", ":W\nW !word")?);
    /// let mut parser = Parser::owning(grammar);
    /// let sentence = Sentence::from_codes("((W))")?;
    /// let thread = std::thread::spawn(move || parser.parse(&sentence).map(|chart| chart.tasks()));
    /// assert_eq!(thread.join().unwrap()?, 2);
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn owning(grammar: Arc<Grammar>) -> Parser<'static> {
        Parser::of(GrammarHandle::Owned(grammar))
    }
}

impl<'g> Parser<'g> {
    /// A parser with a stack for an agenda and the default [`Limits`].
    pub fn new(grammar: &'g Grammar) -> Parser<'g> {
        Parser::of(GrammarHandle::Borrowed(grammar))
    }

    fn of(grammar: GrammarHandle<'g>) -> Parser<'g> {
        Parser {
            grammar,
            settings: run::Settings::default(),
            own_plan: None,
            contents: chart::Contents::default(),
            scratch: Scratch::default(),
            bump: Bump::new(),
        }
    }

    /// The grammar that it parses with.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// A new parser with the same settings, for whole charts.
    pub(crate) fn another(&self) -> Parser<'g> {
        Parser { settings: self.settings, own_plan: self.own_plan.clone(), ..Parser::of(self.grammar.clone()) }
            .with_purpose(Purpose::Chart)
    }

    pub(crate) fn limits(&self) -> Limits {
        self.settings.limits
    }

    pub(crate) fn with_beam(mut self, beam: Beam) -> Parser<'g> {
        self.settings.beam = Some(beam);
        self
    }

    /// Sets the order in which tasks run.
    pub fn with_agenda(mut self, order: AgendaOrder) -> Parser<'g> {
        self.settings.order = order;
        self
    }

    /// Sets the limits that stop a runaway grammar.
    pub fn with_limits(mut self, limits: Limits) -> Parser<'g> {
        self.settings.limits = limits;
        self
    }

    /// Lets a declarative grammar's charts lack the edges that `purpose` has no use for. Other charts stay whole.
    ///
    /// ```
    /// use ucp::{Grammar, Parser, Purpose, Sentence};
    ///
    /// let (grammar, sentence) = (Grammar::load("rules/papa.cfg")?, Sentence::from_words("Papa ate the caviar"));
    /// let (mut whole, mut counter) = (Parser::new(&grammar), Parser::new(&grammar).with_purpose(Purpose::Count));
    /// let (whole, smaller) = (whole.parse(&sentence)?, counter.parse(&sentence)?);
    /// assert_eq!(smaller.count(), whole.count());
    /// assert!(smaller.edges().len() < whole.edges().len());
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn with_purpose(mut self, purpose: Purpose) -> Parser<'g> {
        self.settings.purpose = purpose;
        self
    }

    /// Runs every task and operation as it is written, and builds the whole chart whatever the purpose.
    ///
    /// The results are the same, but a limit may be met sooner.
    pub fn without_shortcuts(self) -> Parser<'g> {
        self.keeping_only(Shortcuts::NONE).without_lookahead()
    }

    /// Takes only these shortcuts, and plans the grammar anew for them. Lookahead is left as it is.
    ///
    /// This is for tests and benchmarks, and no part of the library's interface: shortcuts come and go.
    #[doc(hidden)]
    pub fn using_shortcuts(mut self, shortcuts: Shortcuts) -> Parser<'g> {
        self.own_plan = Some(Arc::new(Plan::for_shortcuts(&self.grammar, shortcuts)));
        self.settings.shortcuts = shortcuts;
        self
    }

    /// Switches shortcuts in two groups: `plan` is the planned operations, and `guards` is lookahead and all others.
    #[doc(hidden)]
    pub fn with_shortcuts(mut self, plan: bool, guards: bool) -> Parser<'g> {
        let shortcuts = if guards { Shortcuts::ALL } else { Shortcuts::KEEPING_TOTALS };
        self.settings.shortcuts = if plan { shortcuts } else { shortcuts.without(Shortcut::PlannedOperations) };
        self.settings.may_look_ahead = guards;
        self.own_plan = None;
        self
    }

    /// Runs every task, so that the chart's statistics tell of the grammar alone.
    pub(crate) fn running_every_task(self) -> Parser<'g> {
        self.keeping_only(Shortcuts::KEEPING_TOTALS).without_lookahead()
    }

    /// The plan stays, and with it any inlined calls and choices among the planned operations.
    fn keeping_only(mut self, shortcuts: Shortcuts) -> Parser<'g> {
        self.settings.shortcuts = self.settings.shortcuts.intersection(shortcuts);
        self
    }

    fn without_lookahead(mut self) -> Parser<'g> {
        self.settings.may_look_ahead = false;
        self
    }

    /// Builds the chart of `sentence`.
    ///
    /// Finding no parse is no error. An undeclared code, a run-time error in a rule and a limit
    /// that is met are errors; the parser can go on with the next sentence after them.
    pub fn parse<'p>(&'p mut self, sentence: &'p Sentence) -> Result<Chart<'p>, Error> {
        match self.run(sentence) {
            (chart, Ok(())) => Ok(chart),
            (_, Err(stop)) => Err(stop.error),
        }
    }

    /// As [`parse`](Parser::parse), for a chart that outlasts the next parse, and the parser too.
    ///
    /// ```
    /// let grammar = std::sync::Arc::new(ucp::Grammar::load("rules/papa.cfg")?);
    /// let owned = ucp::Parser::owning(grammar).parse_owned(ucp::Sentence::from_words("Papa ate Papa"))?;
    /// assert!(owned.chart().has_parse());
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn parse_owned(&mut self, sentence: Sentence) -> Result<OwnedChart<'g>, Error> {
        self.parse(&sentence)?;
        Ok(OwnedChart { grammar: self.grammar.clone(), sentence, contents: std::mem::take(&mut self.contents) })
    }

    /// `sentence` must be the one that was parsed last.
    pub(crate) fn latest_chart<'p>(&'p self, sentence: &'p Sentence) -> Chart<'p> {
        Chart { grammar: &self.grammar, sentence, contents: &self.contents }
    }

    /// Gives the chart as far as it got, even when the parse was stopped.
    pub(crate) fn run<'p>(&'p mut self, sentence: &'p Sentence) -> (Chart<'p>, Result<(), Stop>) {
        let looks_ahead = self.settings.may_look_ahead
            && self.settings.purpose != Purpose::Chart
            && self.grammar.corners.is_some()
            && sentence.is_row_of_words();
        let mut result = self.run_pass(sentence, if looks_ahead { Pass::Parses } else { Pass::WholeChart }, NoHooks);
        if looks_ahead && result.is_ok() && self.latest_chart(sentence).unknown_words().next().is_none() {
            if !self.latest_chart(sentence).has_parse() {
                let reach = self.latest_chart(sentence).reach();
                if reach < sentence.positions {
                    result = self.run_pass(sentence, Pass::FromFirstVertex { reach }, NoHooks);
                }
            } else if self.settings.purpose == Purpose::Trees {
                result = self.run_pass(sentence, Pass::ParsesInOrder, NoHooks);
            }
        }
        (self.latest_chart(sentence), result)
    }

    /// As [`run`](Parser::run), but it builds the whole chart without shortcuts, and tells `observer` of each step.
    pub(crate) fn run_observed<'p>(
        &'p mut self,
        sentence: &'p Sentence,
        observer: &mut dyn Observer,
    ) -> (Chart<'p>, Result<(), Stop>) {
        let result = self.run_pass(sentence, Pass::WholeChart, observer);
        (self.latest_chart(sentence), result)
    }

    /// As [`run`](Parser::run), but it builds the whole chart without shortcuts, and lets `intervener` change it.
    pub(crate) fn run_with_intervener<'p>(
        &'p mut self,
        sentence: &'p Sentence,
        intervener: &mut dyn Intervener,
    ) -> (Chart<'p>, Result<(), Stop>) {
        let result = self.run_pass(sentence, Pass::WholeChart, intervener);
        (self.latest_chart(sentence), result)
    }

    fn run_pass(&mut self, sentence: &Sentence, pass: Pass, hooks: impl Hooks) -> Result<(), Stop> {
        self.bump.reset();
        let Parser { grammar, settings, own_plan, contents, scratch, bump } = self;
        let chart = std::mem::take(contents);
        let job =
            Job { grammar, plan: own_plan.as_deref().unwrap_or(&grammar.plan), sentence, settings: *settings, pass };
        let mut builder = ChartBuilder::new(job, chart, scratch, hooks);
        let result = run::parse(&mut builder, bump);
        *contents = builder.finish();
        result
    }
}

/// A chart with its sentence and its memory.
pub struct OwnedChart<'g> {
    grammar: GrammarHandle<'g>,
    sentence: Sentence,
    contents: chart::Contents,
}

impl OwnedChart<'_> {
    /// The chart.
    pub fn chart(&self) -> Chart<'_> {
        Chart { grammar: &self.grammar, sentence: &self.sentence, contents: &self.contents }
    }

    /// What it is the chart of.
    pub fn sentence(&self) -> &Sentence {
        &self.sentence
    }
}

/// Why a parse did not run to its end.
pub struct Stop {
    pub error: Error,
    pub at_limit: bool,
}
