//! Lists a bucket's folder, page by page.

use std::collections::BTreeSet;

use pdbforge_core::Result;
use rusty_s3::Method;

use super::connection::{Call, Connection, Expecting};
use super::page::parse_page;
use crate::publish::destination::Files;

pub fn files(connection: &Connection) -> Result<Files> {
    let garbled = |cause: &str| connection.fault("", format!("the host's listing is not S3's: {cause}"));
    let mut files = Files::new();
    let mut next: Option<(&str, String)> = None;
    let mut asked = BTreeSet::new();
    loop {
        let mut query = vec![("list-type", "2"), ("encoding-type", "url"), ("delimiter", "/")];
        query.push(("prefix", &connection.prefix));
        if let Some((key, value)) = &next {
            query.push((key, value));
        }
        let reply = connection.demand("", Call { query: &query, ..Call::bare(Method::Get, Expecting::Xml) })?;
        let page = parse_page(&String::from_utf8_lossy(&reply.body)).map_err(garbled)?;
        for (key, length) in page.objects {
            if let Some(name) = key.strip_prefix(&connection.prefix) {
                files.insert(name.to_owned(), length);
            }
        }
        next = match page.next {
            None => return Ok(files),
            Some(again) if !asked.insert(again.clone()) => return Err(garbled("its pages go round in a circle")),
            next => next,
        };
    }
}
