//! Names for cells.

use std::collections::BTreeMap;

use crate::vm::CellIndex;

/// A cell has at most one label, and a label one cell.
#[derive(Clone, Debug, Default)]
pub struct Labels(BTreeMap<CellIndex, String>);

impl Labels {
    pub fn of(&self, cell: CellIndex) -> Option<&str> {
        self.0.get(&cell).map(String::as_str)
    }

    pub fn cell(&self, label: &str) -> Option<CellIndex> {
        self.iter().find(|entry| entry.1 == label).map(|entry| entry.0)
    }

    pub fn iter(&self) -> impl Iterator<Item = (CellIndex, &str)> {
        self.0.iter().map(|(cell, label)| (*cell, label.as_str()))
    }

    pub fn set(&mut self, cell: CellIndex, label: Option<String>) {
        self.0.retain(|&other, name| other != cell && Some(&*name) != label.as_ref());
        self.0.extend(label.map(|label| (cell, label)));
    }
}
