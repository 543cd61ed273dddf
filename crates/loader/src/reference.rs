//! The ways to say which database is meant.

use crate::format::Lock;
use crate::{Error, ErrorKind, Id, Result};

/// A word that is no name is taken as the start of an id only if it has so many digits.
const SHORTEST_BARE_PREFIX: usize = 4;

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

    /// Whether a name of 64 hex digits may be taken where no database has that id. A host that could
    /// do so could pass any database off as the one that a reader has pinned.
    const IS_TRUSTED: bool;

    /// Where it is, for errors.
    fn place(&self) -> String;

    /// Every name, in order.
    fn names(&self) -> Result<Vec<String>>;

    /// The versions of `name`, if that is one of its names.
    fn lock(&self, name: &str) -> Result<Option<Lock>>;

    /// Every database id that it knows.
    fn ids(&self) -> Result<Vec<Id>>;

    /// The id that `name`, `name@id-prefix` or an id prefix stands for.
    fn resolve(&self, reference: &str) -> Result<Id> {
        self.find(reference).map(|(_, id)| id)
    }

    /// That id, and the name that it is a version of, if there is one. A whole id comes before a
    /// name, so that no name can stand in for it, and a name comes before a prefix.
    fn find(&self, reference: &str) -> Result<(Option<String>, Id)> {
        if let Some((name, prefix)) = reference.split_once('@') {
            return Ok((Some(name.to_owned()), self.version(name, prefix)?));
        }
        check_name(reference)?;
        if let Ok(id) = reference.parse::<Id>() {
            if self.ids()?.contains(&id) {
                return Ok((self.name_of(id)?, id));
            }
            if !Self::IS_TRUSTED {
                return Err(self.unknown(reference));
            }
        }
        if let Some(lock) = self.lock(reference)? {
            return Ok((Some(reference.to_owned()), lock.current()));
        }
        if reference.len() >= SHORTEST_BARE_PREFIX
            && let Some(id) = with_prefix(&self.ids()?, reference)?
        {
            return Ok((self.name_of(id)?, id));
        }
        Err(self.unknown(reference))
    }

    /// The version of `name` whose id starts with `prefix`.
    fn version(&self, name: &str, prefix: &str) -> Result<Id> {
        check_name(name)?;
        let Some(lock) = self.lock(name)? else { return Err(self.unknown(name)) };
        if let Some(id) = with_prefix(lock.versions(), prefix)? {
            return Ok(id);
        }
        let versions: Vec<_> = lock.versions().iter().map(|id| format!("{id:.12}")).collect();
        Err(unresolved(format!("{name} has no version {prefix:?} in {}; it has {}", self.place(), versions.join(", "))))
    }

    /// The first name that has `id` among its versions.
    fn name_of(&self, id: Id) -> Result<Option<String>> {
        for name in self.names()? {
            if let Ok(Some(lock)) = self.lock(&name)
                && lock.versions().contains(&id)
            {
                return Ok(Some(name));
            }
        }
        Ok(None)
    }

    /// The error for a word that stands for none of its databases.
    fn unknown(&self, word: &str) -> Error {
        let names = match self.names() {
            Ok(names) if names.is_empty() => "none".to_owned(),
            Ok(names) => names.join(", "),
            Err(error) => return error,
        };
        let mut cause =
            format!("there is no database {word:?} in {}, which has {names}; {}", self.place(), Self::REMEDY);
        if word.len() < SHORTEST_BARE_PREFIX && word.chars().all(|c| c.is_ascii_hexdigit()) {
            cause += &format!(" (an id prefix needs {SHORTEST_BARE_PREFIX} digits)");
        }
        unresolved(cause)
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
