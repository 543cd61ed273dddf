//! How GML and Pajek spell other letters than ASCII's: `&#252;`, `&#xFC;` or `&uuml;`.

use std::borrow::Cow;

use super::listing::Name;

/// The names of the characters of ISO 8859-1 from U+00A0 on, in order. These are the ones that GML has.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
    deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest \
    Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml \
    ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
    agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml \
    eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

/// No entity is longer, from its `&` to its `;`.
const LONGEST_ENTITY: usize = 12;

/// What a line is taken as if [`Decoded::has_unknown_entity`].
pub const UNKNOWN_ENTITY: &str = "it is written, though it has an unknown `&name;`";

pub struct Decoded<'a> {
    pub text: Name<'a>,
    /// Whether something that has an entity's shape is left as it is.
    pub has_unknown_entity: bool,
}

/// A text with each entity replaced by its character. A bare `&`, as in `R&D`, stays.
pub fn decode(text: &str) -> Decoded<'_> {
    if !text.contains('&') {
        return Decoded { text: Cow::Borrowed(text), has_unknown_entity: false };
    }
    let mut plain = String::new();
    let mut has_unknown_entity = false;
    let mut rest = text;
    while let Some(start) = rest.find('&') {
        plain += &rest[..start];
        rest = &rest[start..];
        let entity = leading_entity(rest);
        if let Some(entity) = entity
            && let Some(character) = character_of(entity)
        {
            plain.push(character);
            rest = &rest[entity.len()..];
        } else {
            has_unknown_entity |= entity.is_some();
            plain.push('&');
            rest = &rest[1..];
        }
    }
    Decoded { text: Cow::Owned(plain + rest), has_unknown_entity }
}

/// The entity, with its `&` and `;`, at the start of a text that starts with `&`.
fn leading_entity(text: &str) -> Option<&str> {
    let end = text.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')?;
    let name = &text[1..end];
    let is_name = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'#');
    is_name.then(|| &text[..=end])
}

fn character_of(entity: &str) -> Option<char> {
    if let Ok(as_in_xml) = quick_xml::escape::unescape(entity) {
        return as_in_xml.chars().next();
    }
    let name = &entity[1..entity.len() - 1];
    let position = LATIN_1.split(' ').position(|known| known == name)?;
    char::from_u32(0xa0 + position as u32)
}
