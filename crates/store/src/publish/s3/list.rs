//! Lists a bucket's folder, page by page.

use std::collections::BTreeSet;

use pdbforge_core::Result;
use percent_encoding::percent_decode_str;
use rusty_s3::S3Action;

use super::connection::{Call, Connection, Expecting};
use super::xml::{self, children, text_of};
use crate::publish::destination::Files;

struct Page {
    /// Whole keys, and their lengths.
    objects: Vec<(String, u64)>,
    /// The query's key and value that ask for the next page.
    next: Option<(&'static str, String)>,
}

pub fn files(connection: &Connection) -> Result<Files> {
    let garbled = |cause: &str| connection.fault("", format!("the host's listing is not S3's: {cause}"));
    let mut files = Files::new();
    let mut next = None;
    let mut asked = BTreeSet::new();
    loop {
        let mut action = connection.bucket.list_objects_v2(connection.user());
        action.with_prefix(connection.prefix.as_str());
        action.with_delimiter("/");
        if let Some((key, value)) = next {
            action.query_mut().insert(key, value);
        }
        let reply = connection.demand("", Call::bare(action, Expecting::Xml))?;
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

fn parse_page(text: &str) -> Result<Page, &'static str> {
    let document = xml::parse(text).map_err(|_| "it is not XML")?;
    let root = document.root_element();
    if !root.tag_name().name().starts_with("ListBucket") {
        return Err("it is no ListBucketResult");
    }
    // Not every host encodes its keys when it is asked to.
    let is_encoded = text_of(root, "EncodingType") == Some("url");
    let decoded = |key: &str| {
        if is_encoded {
            percent_decode_str(&key.replace('+', " ")).decode_utf8_lossy().into_owned()
        } else {
            key.to_owned()
        }
    };
    let mut objects = Vec::new();
    for object in children(root, "Contents") {
        let key = text_of(object, "Key").ok_or("an object has no key")?;
        let length =
            text_of(object, "Size").and_then(|size| size.trim().parse().ok()).ok_or("an object has no size")?;
        objects.push((decoded(key), length));
    }
    let next = match (text_of(root, "NextContinuationToken"), text_of(root, "IsTruncated")) {
        (_, Some("false")) | (None, None) => None,
        (Some(token), _) => Some(("continuation-token", token.to_owned())),
        // This host knows only the first version of the request.
        (None, Some(_)) => {
            let last_key = objects.last().map(|(key, _)| key.clone());
            let marker = text_of(root, "NextMarker").map(decoded).or(last_key);
            Some(("marker", marker.ok_or("it does not say how it goes on")?))
        }
    };
    Ok(Page { objects, next })
}
