//! Tells what kind of place an address names.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;

/// What an address names.
#[derive(Debug, PartialEq, Eq)]
pub enum Place {
    Folder(PathBuf),
    Website,
    /// Something with this scheme, in lower case.
    Other(String),
}

impl Place {
    pub fn of(address: &str) -> Self {
        let (scheme, rest) = address.split_once(':').unwrap_or_default();
        if scheme.eq_ignore_ascii_case("file") && rest.starts_with('/') {
            return Self::Folder(path_of_file_url(rest));
        }
        let Some((scheme, _)) = address.split_once("://") else { return Self::Folder(address.into()) };
        match scheme.to_ascii_lowercase().as_str() {
            "http" | "https" => Self::Website,
            other => Self::Other(other.to_owned()),
        }
    }
}

/// The folder that `file:` and then `rest` names, as in RFC 8089. `file://site` is taken as a relative path.
fn path_of_file_url(rest: &str) -> PathBuf {
    const LOCALHOST: &str = "//localhost";
    let names_localhost = rest.split_inclusive('/').take(3).collect::<String>().eq_ignore_ascii_case("//localhost/");
    let mut path = if names_localhost { &rest[LOCALHOST.len()..] } else { rest.strip_prefix("//").unwrap_or(rest) };
    let has_drive_letter = path.starts_with('/') && path.get(2..3) == Some(":");
    if cfg!(windows) && has_drive_letter {
        path = &path[1..];
    }
    // The catalogue page's address serves for its folder's.
    let folder = path.strip_suffix("/index.html").unwrap_or(path);
    percent_decode_str(folder).decode_utf8_lossy().as_ref().into()
}

#[cfg(test)]
mod tests {
    use super::Place;

    #[test]
    fn each_form_of_a_file_url_names_the_same_folder() {
        for address in [
            "/my site",
            "file:///my%20site",
            "file://localhost/my%20site",
            "FILE://LocalHost/my site/index.html",
            "file:/my%20site",
        ] {
            assert_eq!(Place::of(address), Place::Folder("/my site".into()), "{address}");
        }
        assert_eq!(Place::of("file://site/pdbs"), Place::Folder("site/pdbs".into()));
        assert_eq!(Place::of("S3://bucket"), Place::Other("s3".to_owned()));
    }
}
