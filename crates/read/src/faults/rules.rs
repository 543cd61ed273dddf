//! Faults of PSVN, of its abstractions, and of the states of rules.

use super::text::Quoted;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RulesFault {
    #[error("the text ends where {0} belongs")]
    Ends(&'static str),
    #[error("{found} stands where {wanted} belongs")]
    Unexpected { found: Quoted, wanted: &'static str },
    #[error("{what} is a whole number from {least} to {most}, and not {found}")]
    OutOfRange { what: &'static str, least: u64, most: u64, found: Quoted },
    #[error("{0} cannot name a domain, since it stands for a range of numbers")]
    ReservedDomain(Quoted),
    #[error("{0} cannot name a value, since it has another meaning in a rule")]
    ReservedValue(Quoted),
    #[error("there is no domain {0}; define it with DOMAIN, or give a count of values such as 4, or 4N for 1 to 4")]
    UnknownDomain(Quoted),
    #[error("there are {variables} variables, and this {part} has {found} words")]
    Miscount { part: &'static str, variables: usize, found: usize },
    #[error(
        "{word} is a number, but no value of variable {variable}, whose domain is {domain}; a symbol needs a letter"
    )]
    NumberAsSymbol { word: Quoted, variable: usize, domain: String },
    #[error(
        "{word} is no value of variable {variable}, whose values are {values:.200}; if it is meant as a symbol that \
         stands only once, give it one letter, as in X or X1"
    )]
    LoneWord { word: Quoted, variable: usize, values: String },
    #[error("there is no GOAL")]
    NoGoal,
    #[error("there are over {0} rules, or goals, and that is the limit")]
    TooManyRules(usize),
    #[error("the abstraction has the domain {0} twice")]
    DomainTwice(Quoted),
    #[error("the abstraction has the domain {0}, and the state space has none of that name")]
    ForeignDomain(Quoted),
    #[error("the abstraction keeps no variable")]
    KeepsNothing,
    #[error("the domain {domain} has no value {word}")]
    UnknownValue { word: Quoted, domain: String },
    #[error("variable {variable} has no value {word}; its values are {values:.200}")]
    NotAValue { word: Quoted, variable: String, values: String },
    #[error("a state has {variables} values, and this one has {found}; a name before it needs a colon")]
    StateMiscount { variables: usize, found: usize },
    #[error("the header has {columns} columns, and this row has {found} words")]
    RowMiscount { columns: usize, found: usize },
    #[error("the state is unsolvable: a table shows that no moves lead from it to a goal")]
    Unsolvable,
}
