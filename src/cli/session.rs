//! What every command has at hand, and how a REF becomes a database.

use std::path::{Path, PathBuf};

use pdbforge_loader::internal::Catalogue;
use pdbforge_loader::{Database, Id};

use super::console::Console;
use crate::error::{Error, Result, refuse};
use crate::forge::{self, Forge, Means, Order, Settings, Watcher};
use crate::spec::{SHIPPED, Spec};
use crate::store::Store;

pub struct Session<'a> {
    pub store: Store,
    pub console: &'a Console,
    pub threads: usize,
}

/// A database that a REF stands for.
pub struct Found {
    /// `None` if no lock file names it.
    pub name: Option<String>,
    pub id: Id,
}

impl Found {
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("{:.12}", self.id))
    }
}

impl Session<'_> {
    /// Reads specs, all of them before anything is done with any.
    pub fn orders(&self, paths: &[PathBuf]) -> Result<Vec<Order>> {
        let mut orders: Vec<Order> = Vec::new();
        for path in paths {
            let order = Order::new(Spec::load(path)?)?;
            match orders.iter().find(|other| other.spec.name == order.spec.name) {
                Some(other) if other.spec.text == order.spec.text => {}
                Some(other) => refuse!(
                    "{} and {} would both be named {}; rename one",
                    other.spec.origin,
                    order.spec.origin,
                    order.spec.name
                ),
                None => orders.push(order),
            }
        }
        Ok(orders)
    }

    /// The spec that a REF is the path of, if it is one.
    pub fn spec(&self, reference: &str) -> Result<Option<Order>> {
        let path = Path::new(reference);
        let is_path = reference.to_lowercase().ends_with(".toml") || path.components().nth(1).is_some();
        is_path.then(|| Order::new(Spec::load(path)?)).transpose()
    }

    pub fn find(&self, reference: &str) -> Result<Found> {
        if let Some(order) = self.spec(reference)? {
            return self.build(order);
        }
        let (name, id) = self.store.shelf.find(reference).map_err(|error| hinted(error, reference))?;
        Ok(Found { name, id })
    }

    pub fn open(&self, reference: &str) -> Result<Database> {
        let built = self.spec(reference)?.map(|order| self.build(order)).transpose()?;
        let wanted = built.map_or_else(|| reference.to_owned(), |found| found.id.to_string());
        self.store.options.open(self.store.root(), &wanted).map_err(|error| hinted(error, reference))
    }

    fn build(&self, order: Order) -> Result<Found> {
        let means = Means::new(None, self.store.root());
        let mut forge = Forge::new(&self.store, Settings::default(), &means, self.console)?;
        forge.check_room(&forge::jobs(std::slice::from_ref(&order)))?;
        let built = forge.build(&order)?;
        if built.fetched > 0 {
            self.console.note(&format!("{}: uses {}", order.spec.name, forge::fetched_note(built.fetched)));
        }
        Ok(Found { id: built.id, name: Some(order.spec.name) })
    }
}

/// Says so if a database that the store lacks is a shipped one.
fn hinted(error: pdbforge_loader::Error, reference: &str) -> Error {
    match Error::from(error) {
        Error::BadInput(cause) if SHIPPED.iter().any(|&(name, _)| name == reference) => {
            Error::BadInput(format!("{cause}\nthat is a shipped spec, so `pdbforge build {reference}` makes it"))
        }
        error => error,
    }
}
