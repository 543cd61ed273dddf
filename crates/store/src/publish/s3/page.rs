//! Reads one page of a bucket's listing.

use percent_encoding::percent_decode_str;

use super::xml::{self, children, text_of};

pub struct Page {
    /// Whole keys, and their lengths.
    pub objects: Vec<(String, u64)>,
    /// The query's key and value that ask for the next page.
    pub next: Option<(&'static str, String)>,
}

pub fn parse_page(text: &str) -> Result<Page, &'static str> {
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
