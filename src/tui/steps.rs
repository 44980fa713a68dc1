//! Adds thousands separators to the step numbers in a message. The console writes them as plain
//! digits, which scripts can read, but `1,234,567` is easier for a person.

use crate::vm::with_commas;

/// The text with commas in each number that comes after "step" or before "steps".
pub fn with_commas_in_step_numbers(text: &str) -> String {
    let words: Vec<&str> = text.split(' ').collect();
    let mut shown = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let is_step = words[..index].last() == Some(&"step")
            || words.get(index + 1).is_some_and(|next| next.starts_with("steps"));
        let digits = word.trim_end_matches([',', ';', ':']);
        let punctuation = &word[digits.len()..];
        shown.push(match digits.parse::<u64>() {
            Ok(number) if is_step => with_commas(number) + punctuation,
            _ => word.to_string(),
        });
    }
    shown.join(" ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn steps_are_grouped_but_not_cells_or_commands() {
        assert_eq!(
            super::with_commas_in_step_numbers(
                "step 1234: cell 1234, after 12345 steps; `goto 1233` or `step 1000`"
            ),
            "step 1,234: cell 1234, after 12,345 steps; `goto 1233` or `step 1000`"
        );
    }
}
