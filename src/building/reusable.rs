//! Which of a store's tables a build may use in place of computing one.
//!
//! A header is only a claim, and an id vouches for bytes and not for values. So a table is used only if
//! this store computed or proved it, or if the lock file of the database that is built pins it.

use std::collections::BTreeMap;

use pdbforge_core::Id;
use pdbforge_core::format::Header;
use pdbforge_store::writing::Pins;
use pdbforge_store::{Resolver, Store};

use crate::error::Result;
use crate::jobs::Recipe;

pub struct Reusable<'a> {
    store: &'a Store,
    /// Whether only tables that this build has computed may be used.
    force: bool,
    /// Keeps a collector from what is found or made, unless the build only looks.
    pins: Option<Pins>,
    /// What the store's tables claim to be.
    claims: Vec<(Id, Header)>,
    /// Whether each table that has been checked is whole.
    is_sound: BTreeMap<Id, bool>,
    /// What this build has computed, or has chosen among those that the store vouches for.
    settled: Vec<(Id, Header)>,
    /// The tables that each name's lock file led to when it was first read.
    locked: BTreeMap<String, Vec<Id>>,
}

impl<'a> Reusable<'a> {
    pub fn new(store: &'a Store, force: bool) -> Result<Self> {
        let claims = store.claims()?;
        Ok(Self {
            store,
            force,
            pins: None,
            claims,
            is_sound: BTreeMap::new(),
            settled: Vec::new(),
            locked: BTreeMap::new(),
        })
    }

    /// Pins each table that is looked at.
    pub fn pinning(self) -> Self {
        Self { pins: Some(Pins::new(self.store)), ..self }
    }

    pub fn pin(&self, id: Id) -> Result<()> {
        if let Some(pins) = &self.pins {
            pins.pin(id)?;
        }
        Ok(())
    }

    pub fn show_life(&self) -> Result<()> {
        if let Some(pins) = &self.pins {
            pins.show_life()?;
        }
        Ok(())
    }

    /// Takes in what other processes have added or repaired.
    pub fn look_again(&mut self) -> Result<()> {
        self.claims = self.store.claims()?;
        self.is_sound.retain(|_, is_sound| *is_sound);
        Ok(())
    }

    pub fn add_computed(&mut self, id: Id, header: Header) -> Result<()> {
        self.pin(id)?;
        self.settled.push((id, header));
        Ok(())
    }

    /// The table of a recipe that the database `name` may use, if there is one.
    pub fn find(&mut self, name: &str, recipe: &Recipe) -> Result<Option<Id>> {
        if let Some((id, _)) = self.settled.iter().find(|(_, header)| recipe.makes(header)) {
            return Ok(Some(*id));
        }
        if self.force {
            return Ok(None);
        }
        let sound = self.sound_tables(recipe)?;
        let mut vouched = sound.clone();
        vouched.retain(|(id, _)| self.store.vouches_for(*id));
        match &vouched[..] {
            [] => {}
            [only] => {
                self.settled.push(only.clone());
                return Ok(Some(only.0));
            }
            // An earlier release kept no record of what it fetched. Only a search can tell which is right.
            [_, _, ..] => return Ok(None),
        }
        let locked = self.locked_tables(name);
        Ok(sound.into_iter().map(|(id, _)| id).find(|id| locked.contains(id)))
    }

    /// The tables other than `id` that claim to be those of a recipe.
    pub fn rivals(&mut self, recipe: &Recipe, id: Id) -> Result<Vec<Id>> {
        let mut rivals = Vec::new();
        for (other, _) in self.claiming(recipe) {
            if other != id && self.check(other)? {
                rivals.push(other);
            }
        }
        Ok(rivals)
    }

    fn claiming(&self, recipe: &Recipe) -> Vec<(Id, Header)> {
        self.claims.iter().filter(|(_, header)| recipe.makes(header)).cloned().collect()
    }

    fn sound_tables(&mut self, recipe: &Recipe) -> Result<Vec<(Id, Header)>> {
        let mut sound = Vec::new();
        for (id, header) in self.claiming(recipe) {
            if self.check(id)? {
                sound.push((id, header));
            }
        }
        Ok(sound)
    }

    /// Pins a table, and says whether it is whole.
    fn check(&mut self, id: Id) -> Result<bool> {
        if let Some(&is_sound) = self.is_sound.get(&id) {
            return Ok(is_sound);
        }
        self.pin(id)?;
        let is_sound = self.store.holds(id);
        self.is_sound.insert(id, is_sound);
        Ok(is_sound)
    }

    /// The tables of a name's current version. A lock file or a manifest that cannot be read pins none.
    fn locked_tables(&mut self, name: &str) -> &[Id] {
        let store = self.store;
        self.locked.entry(name.to_owned()).or_insert_with(|| {
            let Ok(Some(lock)) = store.lock(name) else { return Vec::new() };
            store.manifest(lock.current()).map(|manifest| manifest.tables).unwrap_or_default()
        })
    }
}
