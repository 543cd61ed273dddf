//! S3's XML documents, in whichever namespace a host puts them.

use roxmltree::{Document, Node};

/// The document in a reply. A slow request sends spaces before it, to keep the connection open.
pub fn parse(text: &str) -> Result<Document<'_>, roxmltree::Error> {
    Document::parse(text.trim())
}

pub fn children<'a, 'text>(parent: Node<'a, 'text>, name: &'static str) -> impl Iterator<Item = Node<'a, 'text>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

/// The text of the first child with this name, unless it is empty.
pub fn text_of<'a>(parent: Node<'a, '_>, name: &'static str) -> Option<&'a str> {
    children(parent, name).next()?.text()
}
