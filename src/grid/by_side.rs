//! A table that has a value for some of the sides of a cell.

use super::side::Side;

/// The entries are kept in the order of their sides. There are at most six, so a list is enough.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BySide<T>(Vec<(Side, T)>);

impl<T> BySide<T> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, side: Side) -> Option<&T> {
        let entry = self.0.iter().find(|entry| entry.0 == side)?;
        Some(&entry.1)
    }

    pub fn insert(&mut self, side: Side, value: T) {
        self.remove(side);
        let index = self.0.partition_point(|entry| entry.0 < side);
        self.0.insert(index, (side, value));
    }

    pub fn remove(&mut self, side: Side) -> Option<T> {
        let index = self.0.iter().position(|entry| entry.0 == side)?;
        Some(self.0.remove(index).1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Side, &T)> {
        self.0.iter().map(|(side, value)| (*side, value))
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, value)| value)
    }
}

impl<T> FromIterator<(Side, T)> for BySide<T> {
    fn from_iter<I: IntoIterator<Item = (Side, T)>>(entries: I) -> Self {
        let mut table = Self::new();
        for (side, value) in entries {
            table.insert(side, value);
        }
        table
    }
}

impl<T> IntoIterator for BySide<T> {
    type Item = (Side, T);
    type IntoIter = std::vec::IntoIter<(Side, T)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
