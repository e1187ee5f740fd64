//! One element of a Tiled document.

use crate::error::{Error, Result, Span};

#[derive(Clone, Debug, Default)]
pub struct Element {
    pub name: String,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element>,
    /// What stands between its tags, if it has no children.
    pub text: String,
    /// Where it was read, if it was.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: String,
    pub value: String,
    pub span: Option<Span>,
}

impl Element {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..Self::default()
        }
    }

    pub fn with(mut self, attribute: &str, value: impl ToString) -> Self {
        self.set(attribute, value);
        self
    }

    pub fn with_children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// A copy with its attributes and properties, and no other children.
    pub fn heading(&self) -> Self {
        Self {
            name: self.name.clone(),
            attributes: self.attributes.clone(),
            children: self.children_named("properties").cloned().collect(),
            text: String::new(),
            span: self.span.clone(),
        }
    }

    pub fn set(&mut self, attribute: &str, value: impl ToString) {
        let value = value.to_string();
        match self.attributes.iter_mut().find(|it| it.name == attribute) {
            Some(found) => found.value = value,
            None => self.attributes.push(Attribute {
                name: attribute.to_owned(),
                value,
                span: None,
            }),
        }
    }

    pub fn remove(&mut self, attribute: &str) {
        self.attributes.retain(|it| it.name != attribute);
    }

    fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|it| it.name == name)
    }

    pub fn get(&self, attribute: &str) -> Option<&str> {
        Some(&self.attribute(attribute)?.value)
    }

    /// A switch, if it is there.
    pub fn flag(&self, attribute: &str) -> Option<bool> {
        let text = self.get(attribute)?.trim();
        Some(!matches!(text, "0" | "false" | ""))
    }

    /// An attribute, if it is there, as `parser` reads it. The parser's error says what was
    /// expected.
    pub fn parse<T>(
        &self,
        attribute: &str,
        parser: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>> {
        let Some(text) = self.get(attribute) else {
            return Ok(None);
        };
        match parser(text.trim()) {
            Ok(value) => Ok(Some(value)),
            Err(why) => {
                Err(self.error_in(attribute, format!("invalid {attribute} `{text}`: {why}")))
            }
        }
    }

    /// As `parse`, for an attribute that must be there.
    pub fn require<T>(
        &self,
        attribute: &str,
        parser: impl Fn(&str) -> Result<T, String>,
    ) -> Result<T> {
        let missing = || self.error(format!("this {} has no `{attribute}`", self.name));
        self.parse(attribute, parser)?.ok_or_else(missing)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn children_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The elements called `name` in those called `wrapper`.
    pub fn wrapped<'a>(
        &'a self,
        wrapper: &'a str,
        name: &'a str,
    ) -> impl Iterator<Item = &'a Self> {
        let wrappers = self.children_named(wrapper);
        wrappers.flat_map(move |wrapper| wrapper.children_named(name))
    }

    pub fn properties(&self) -> impl Iterator<Item = &Self> {
        self.wrapped("properties", "property")
    }

    /// An error that points at the element.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span.clone())
    }

    /// An error that points at the value of an attribute.
    pub fn error_in(&self, attribute: &str, message: impl Into<String>) -> Error {
        let span = self.attribute(attribute).and_then(|it| it.span.clone());
        Error::new(message).at(span).at(self.span.clone())
    }
}
