//! A bucket's folder, as a place to publish to and to fetch from.

use std::fs::File;

use pdbforge_core::format::Lock;
use pdbforge_core::{ErrorKind, Id, Progress, Result};

use super::connection::Connection;
use super::{list, update, upload};
use crate::fetch::range;
use crate::fetch::retry::{Failure, RetryPolicy};
use crate::fetch::source::{Answer, Body, Source};
use crate::publish::destination::{Change, Destination, Files};

pub struct Bucket(Connection);

impl Bucket {
    /// At `s3://BUCKET/PREFIX`.
    pub fn new(address: &str, retry: RetryPolicy) -> Result<Self> {
        Connection::new(address, retry).map(Self)
    }
}

impl Source for Bucket {
    fn place(&self) -> String {
        self.0.place("")
    }

    fn get(&self, file: &str, offset: u64) -> Result<Answer<Body>, Failure> {
        range::get(&self.0, &self.0.place(file), file, offset)
    }
}

impl Destination for Bucket {
    fn files(&self) -> Result<Files> {
        list::files(&self.0)
    }

    fn put(&self, name: &str, content: &[u8]) -> Result<()> {
        upload::put(&self.0, name, content)
    }

    fn put_file(&self, name: &str, file: &File, progress: &dyn Progress) -> Result<()> {
        upload::put_file(&self.0, name, file, progress)
    }

    fn update(&self, name: &str, change: Change<'_>) -> Result<()> {
        update::update(&self.0, name, change)
    }

    fn set_name(&self, name: &str, id: Id) -> Result<()> {
        let file = format!("{name}.lock");
        self.update(&file, &|old| {
            let old = old.unwrap_or_default();
            match Lock::parse(old) {
                Ok(lock) if lock.current() == id => Ok(None),
                Err(error) if error.kind() == ErrorKind::NewerFormat => Err(error.at(file.as_ref())),
                Ok(_) | Err(_) => Ok(Some(Lock::new(id, Lock::salvage(old)).to_text().into_bytes())),
            }
        })
    }

    fn address(&self) -> Option<String> {
        Some(self.place())
    }
}
