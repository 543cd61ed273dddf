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

/// The folder that `file:` and then `rest` names, as in RFC 8089. `file://site` is taken as a relative path,
/// but on Windows as a share's server.
fn path_of_file_url(rest: &str) -> PathBuf {
    const LOCALHOST: &str = "//localhost";
    let names_localhost = rest.split_inclusive('/').take(3).collect::<String>().eq_ignore_ascii_case("//localhost/");
    let mut path = if names_localhost { &rest[LOCALHOST.len()..] } else { rest.strip_prefix("//").unwrap_or(rest) };
    if cfg!(windows) {
        let has_drive_letter = |path: &str| {
            path.get(1..2) == Some(":") || path.get(1..4).is_some_and(|sign| sign.eq_ignore_ascii_case("%3a"))
        };
        match path.strip_prefix('/') {
            Some(after_slash) if has_drive_letter(after_slash) => path = after_slash,
            None if !has_drive_letter(path) => path = rest,
            _ => {}
        }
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
        let on_site = if cfg!(windows) { r"\\site\pdbs" } else { "site/pdbs" };
        assert_eq!(Place::of("file://site/pdbs"), Place::Folder(on_site.into()));
        if cfg!(windows) {
            for address in
                [r"C:\site", "file:///C:/site", "file://C:/site", "file:///C%3A/site", r"file://localhost/C:\site"]
            {
                assert_eq!(Place::of(address), Place::Folder(r"C:\site".into()), "{address}");
            }
        }
        assert_eq!(Place::of("S3://bucket"), Place::Other("s3".to_owned()));
    }
}
