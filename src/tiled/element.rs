//! One element of a Tiled document.

use crate::error::{Error, Result, Span};

#[derive(Clone, Debug, Default)]
pub struct Element {
    pub name: String,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element>,
    /// The text between the element's tags, if it has no child elements.
    pub text: String,
    /// The element's position in the file that it was read from, or `None` if wavefold created it.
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

    /// Returns a copy of this element with its attributes and its `<properties>`, but no other
    /// children.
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

    /// Reads a boolean attribute, or returns `None` if it is missing. Any value except `0`, `false`
    /// or an empty string is true.
    pub fn flag(&self, attribute: &str) -> Option<bool> {
        let text = self.get(attribute)?.trim();
        Some(!matches!(text, "0" | "false" | ""))
    }

    /// Parses an attribute with `parser`, or returns `None` if the attribute is missing. The
    /// parser's error text should say what was expected.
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

    /// Parses an attribute with `parser`, and fails if the attribute is missing.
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

    /// Iterates over the grandchildren called `name` inside the children called `wrapper`, such as
    /// each `<property>` inside `<properties>`.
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

    /// Creates an error that points at this element in its file.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.span.clone())
    }

    /// Creates an error that points at the value of `attribute`, or at the element if that position
    /// is unknown.
    pub fn error_in(&self, attribute: &str, message: impl Into<String>) -> Error {
        let span = self.attribute(attribute).and_then(|it| it.span.clone());
        Error::new(message).at(span).at(self.span.clone())
    }
}
