//! Rewrites the file paths that are copied from a Tiled input, so that they are relative to the
//! output's folder.

use std::path::{Component, Path, PathBuf};
use std::{io, iter};

use crate::error::{Error, Result};
use crate::input::{Finder, without_parents};
use crate::model::tiled::Original;
use crate::tiled::{Element, is_url};

pub struct Rebaser {
    /// The folder of the output file, as an absolute path that contains no `..`.
    folder: PathBuf,
    finder: Finder,
}

impl Rebaser {
    pub fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self {
            folder: plain(&folder.join("."))?,
            finder: Finder::default(),
        })
    }

    /// Returns a copy of an element of the input, in which every file path is relative to the
    /// output's folder.
    pub fn rebased(&mut self, original: &Original) -> Result<Element> {
        let mut element = original.element.clone();
        self.rebase(&mut element, &original.folder)?;
        Ok(element)
    }

    fn rebase(&mut self, element: &mut Element, from: &Path) -> Result<()> {
        let attribute = match element.name.as_str() {
            "tileset" | "image" => Some("source"),
            "object" => Some("template"),
            "property" | "item" if element.get("type") == Some("file") => Some("value"),
            _ => None,
        };
        if let Some(attribute) = attribute
            && let Some(path) = element.get(attribute)
            && !path.is_empty()
            && !is_url(path)
        {
            let target = self.finder.locate_as_tiled(from, path);
            element.set(attribute, self.reference_to(&target)?);
        }
        for child in &mut element.children {
            self.rebase(child, from)?;
        }
        Ok(())
    }

    fn reference_to(&self, target: &Path) -> Result<String> {
        let path = relative(&self.folder, &plain(target)?);
        match path.to_str() {
            Some(text) => Ok(reference(&text.replace(std::path::MAIN_SEPARATOR, "/"))),
            None => Err(Error::new(format!(
                "a Tiled map cannot refer to {}, whose path is not Unicode",
                target.display()
            ))),
        }
    }
}

/// Returns `path` in a form that Tiled will not mistake for a URL. Tiled reads `a:b.png` as having
/// the scheme `a`, so a relative path with a colon before its first slash gets `./` in front.
pub fn reference(path: &str) -> String {
    let first = path.split('/').next().unwrap_or_default();
    if first.contains(':') && Path::new(path).is_relative() {
        format!("./{path}")
    } else {
        path.to_owned()
    }
}

/// Returns an absolute path with no `..` that leads where `path` does. It keeps the names of linked
/// folders if it can, because Tiled resolves `..` by the text of a path.
fn plain(path: &Path) -> io::Result<PathBuf> {
    let by_text = without_parents(&std::path::absolute(path)?);
    match path.canonicalize() {
        Ok(real) if by_text.canonicalize().ok().as_ref() != Some(&real) => Ok(real),
        _ => Ok(by_text),
    }
}

/// Returns the relative path from `folder` to `target`. If the two are on different drives, returns
/// `target` unchanged.
fn relative(folder: &Path, target: &Path) -> PathBuf {
    let pairs = folder.components().zip(target.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return target.to_owned();
    }
    let ups = iter::repeat_n(Component::ParentDir, folder.components().count() - shared);
    ups.chain(target.components().skip(shared)).collect()
}
