//! The chart, the agenda and the rule interpreter. The engine prints nothing: it tells an observer.

mod agenda;
mod chart;
mod fault;
mod interpret;
mod limits;
mod meeting;
mod observer;
mod operands;
mod parser;
mod planned;
mod run;
mod search;
mod stack;
mod start;

pub use agenda::{AgendaOrder, Task};
pub use chart::{Chart, Edge, EdgeId, Role};
pub use limits::{Limit, Limits};
pub use observer::{Ending, Event, Observer, OperandValue, Outcome, Unobserved};
pub use parser::{Parser, Stop};
pub use stack::{Action, Frame, FrameId};
