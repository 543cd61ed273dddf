//! What a published store remembers for its catalogue page: its readers' address, and each database's mean estimate.

use pdbforge_core::format::plain_text;
use pdbforge_core::{Error, ErrorKind, Id, Result};

use super::destination::Files;
use crate::fetch::Remote;

pub const ADDRESS_FILE: &str = "address.txt";

pub fn mean_file(database: Id) -> String {
    format!("{database}.mean")
}

/// The file's content for an address.
pub fn address_line(address: &str) -> Result<String> {
    if address.contains(char::is_control) {
        let cause = format!("{address:?} cannot be an address, since it holds a line break or a control character");
        return Err(Error::new(ErrorKind::Reference, cause));
    }
    Ok(format!("{address}\n"))
}

/// The address that a publisher has given, if any.
pub fn read_address(remote: &Remote, files: &Files) -> Result<Option<String>> {
    let Some(address) = text_of(remote, files, ADDRESS_FILE)? else {
        return Ok(text_of(remote, files, "index.html")?.and_then(|page| address_in_page(&page)));
    };
    if address_line(&address).is_err() {
        let place = remote.place_of(ADDRESS_FILE);
        return Err(Error::new(ErrorKind::Remote, format!("{place} is not one line of text; publish with --url")));
    }
    Ok(Some(address).filter(|address| !address.is_empty()))
}

/// pdbforge 0.2 kept the address only in its page, where each line of code has it in quotes.
fn address_in_page(page: &str) -> Option<String> {
    let (_, rest) = page.split_once("pdbforge_loader::")?;
    let quoted = rest.split("&quot;").nth(1)?;
    let (scheme, _) = quoted.split_once("://")?;
    ["http", "https"].contains(&scheme.to_lowercase().as_str()).then(|| quoted.replace("&amp;", "&"))
}

/// A database's mean estimate, if its publisher has measured that.
pub fn read_mean(remote: &Remote, files: &Files, database: Id) -> Result<Option<f64>> {
    let file = mean_file(database);
    let Some(text) = text_of(remote, files, &file)? else { return Ok(None) };
    match text.parse::<f64>() {
        Ok(mean) if mean.is_finite() && mean >= 0.0 => Ok(Some(mean)),
        _ => {
            let cause = format!("{} is no mean estimate; publish its database with --force", remote.place_of(&file));
            Err(Error::new(ErrorKind::Remote, cause))
        }
    }
}

fn text_of(remote: &Remote, files: &Files, file: &str) -> Result<Option<String>> {
    let bytes = if files.contains_key(file) { remote.bytes(file)? } else { None };
    Ok(bytes.map(|bytes| String::from_utf8_lossy(&plain_text(&bytes)).trim().to_owned()))
}
