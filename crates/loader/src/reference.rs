//! The ways to say which database is meant.

use crate::format::Lock;
use crate::{Error, ErrorKind, Id, Result};

/// Refuses a name that is not safe as part of a file name on every system.
pub fn check_name(name: &str) -> Result<()> {
    let forbidden = |c: char| c.is_control() || r#"/\@:*?"<>|"#.contains(c);
    let cause = match name.chars().find(|&c| forbidden(c)) {
        Some(c) => format!("it holds {c:?}"),
        None if name.is_empty() || name.len() > 200 => "it must be 1 to 200 bytes long".to_owned(),
        None if name.starts_with('.') => "it starts with a dot".to_owned(),
        None if name.trim() != name => "it starts or ends with a space".to_owned(),
        None => return Ok(()),
    };
    Err(unresolved(format!("{:?} cannot be a database's name: {cause}", format!("{name:.80}"))))
}

fn unresolved(cause: String) -> Error {
    Error::new(ErrorKind::Reference, cause)
}

/// Something that knows databases by name and by id: a store, here or far away.
pub trait Catalogue {
    /// What to do about a name that it does not have.
    const REMEDY: &str;

    /// Where it is, for errors.
    fn place(&self) -> String;

    /// Every name, in order.
    fn names(&self) -> Result<Vec<String>>;

    /// The versions of `name`, if that is one of its names.
    fn lock(&self, name: &str) -> Result<Option<Lock>>;

    /// Every database id that it knows.
    fn ids(&self) -> Result<Vec<Id>>;

    /// The id that `name`, `name@id-prefix` or an id prefix stands for. A name comes first.
    fn resolve(&self, reference: &str) -> Result<Id> {
        self.find(reference).map(|(_, id)| id)
    }

    /// That id, and the name that it is a version of, if there is one.
    fn find(&self, reference: &str) -> Result<(Option<String>, Id)> {
        let (name, prefix) = match reference.split_once('@') {
            Some((name, prefix)) => (name, Some(prefix)),
            None => (reference, None),
        };
        check_name(name)?;
        let place = self.place();
        let found = match (self.lock(name)?, prefix) {
            (Some(lock), None) => Ok(lock.current()),
            (Some(lock), Some(prefix)) => with_prefix(lock.versions(), prefix)?.ok_or_else(|| {
                let versions: Vec<_> = lock.versions().iter().map(|id| format!("{id:.12}")).collect();
                format!("{name} has no version {prefix:?} in {place}; it has {}", versions.join(", "))
            }),
            (None, _) => {
                let by_id = if prefix.is_none() { with_prefix(&self.ids()?, name)? } else { None };
                let names = self.names()?;
                if let Some(id) = by_id {
                    let has_it = |name: &String| {
                        self.lock(name).ok().flatten().is_some_and(|lock| lock.versions().contains(&id))
                    };
                    return Ok((names.into_iter().find(has_it), id));
                }
                let others = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
                Err(format!("there is no database {name:?} in {place}, which has {others}; {}", Self::REMEDY))
            }
        };
        Ok((Some(name.to_owned()), found.map_err(unresolved)?))
    }
}

fn with_prefix(ids: &[Id], prefix: &str) -> Result<Option<Id>> {
    let prefix = prefix.to_ascii_lowercase();
    let mut found: Vec<Id> = ids.iter().copied().filter(|id| id.to_string().starts_with(&prefix)).collect();
    found.sort_unstable();
    found.dedup();
    match found[..] {
        _ if prefix.is_empty() => Ok(None),
        [first, second, ..] => {
            Err(unresolved(format!("both {first:.16} and {second:.16} start with {prefix:?}; give more digits")))
        }
        _ => Ok(found.pop()),
    }
}
