//! Names for cells, which are called *labels*. They come from the user or from the file's comments,
//! and the user's take priority.

use std::collections::BTreeMap;

use crate::lang::Program;
use crate::vm::CellIndex;

/// Words that already mean something in debugger commands. A name from the file cannot override
/// one.
pub const BUILT_IN_NAMES: [&str; 9] =
    ["cell", "pointer", "step", "input", "output", "input_bits", "output_bits", "if", "last"];

#[derive(Clone, Debug, Default)]
pub struct Labels {
    /// The user's labels. No two cells have the same one.
    from_user: BTreeMap<CellIndex, String>,
    /// The names in the file, where a cell may have several.
    in_file: BTreeMap<String, CellIndex>,
    /// The first of each cell's names in the file.
    first_in_file: BTreeMap<CellIndex, String>,
}

impl Labels {
    /// The name to show for a cell. `None` if it has none, or if the user has given its name from
    /// the file to another cell.
    pub fn display_name(&self, cell: CellIndex) -> Option<&str> {
        if let Some(label) = self.from_user.get(&cell) {
            return Some(label);
        }
        let name = self.first_in_file.get(&cell)?;
        let is_taken_by_user = self.cell_labelled_by_user(name).is_some();
        if is_taken_by_user { None } else { Some(name) }
    }

    /// The name to show for a cell, if typing it in a debugger command would mean that cell.
    pub fn name_for_commands(&self, cell: CellIndex) -> Option<&str> {
        self.display_name(cell).filter(|name| self.cell(name) == Some(cell))
    }

    /// The cell that a name means in a debugger command.
    pub fn cell(&self, name: &str) -> Option<CellIndex> {
        if let Some(cell) = self.cell_labelled_by_user(name) {
            return Some(cell);
        }
        if BUILT_IN_NAMES.contains(&name) { None } else { self.in_file.get(name).copied() }
    }

    /// Every cell that has a name to show, in order.
    pub fn iter(&self) -> impl Iterator<Item = (CellIndex, &str)> {
        let cells = self.from_user.keys().chain(self.first_in_file.keys());
        let sorted: BTreeMap<_, _> =
            cells.filter_map(|&cell| Some((cell, self.display_name(cell)?))).collect();
        sorted.into_iter()
    }

    /// A copy without the names from the file.
    pub fn user_labels_only(&self) -> Self {
        Self { from_user: self.from_user.clone(), ..Self::default() }
    }

    /// Sets or removes the user's label for a cell. Any other cell with that label loses it.
    pub fn set(&mut self, cell: CellIndex, label: Option<String>) {
        self.from_user.remove(&cell);
        if let Some(label) = label {
            self.from_user.retain(|_, other_label| *other_label != label);
            self.from_user.insert(cell, label);
        }
    }

    /// Replaces the names from the file with those in this program's comments.
    pub(super) fn read_from_program(&mut self, program: &Program) {
        let names = program.cell_names();
        self.in_file = names.iter().map(|named| (named.name.clone(), named.cell)).collect();
        // In reverse, so that a cell's first name overwrites its later ones.
        self.first_in_file =
            names.iter().rev().map(|named| (named.cell, named.name.clone())).collect();
    }

    fn cell_labelled_by_user(&self, name: &str) -> Option<CellIndex> {
        self.from_user.iter().find(|&(_, label)| label == name).map(|(&cell, _)| cell)
    }
}
