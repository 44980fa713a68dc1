//! The debugger's answers in words and JSON, so that every front end says the same.

mod comments;
mod diagnosis;
mod examples;
mod json;
mod loading;
mod meanings;
mod next;
mod options;
mod past;
mod profile;
mod refusals;
mod repairs;
mod report;
mod run;
mod stops;
mod trace;
mod warnings;

pub use comments::{
    HASHES_MUTED, assertions, beside_statement, false_claim, no_such_text, text_repeats,
    unchecked_assertions,
};
pub use diagnosis::{advice, comparison, findings_of, symptom, verdict};
pub use examples::{example_opened, example_rows, examples_score, first_failing_example};
pub use json::{mark_json, state_json};
pub use loading::{
    TRANSLATION_ASSUMES_LSB, load_notice, open_error, options_to_keep, reload_error,
};
pub use meanings::{bit_order, meaning};
pub use next::next_command;
pub use options::{CELL_WIDTHS, DIALECTS, ENDS_OF_INPUT, TRANSLATIONS};
pub use options::{options_given, saved_tape_too_large, saved_under, shell_word};
pub use past::{drift, history_remark, history_rows, running_loops};
pub use profile::{share, statement_rows, times_run};
pub use refusals::{
    end_already_seen, eval_failure, expected_format_error, format_error, move_error, moves_no_bits,
    no_command_from, no_file_to_edit, no_output_to_expect, nothing_expected, pipe_error, way_out,
};
pub use repairs::{before_repairs, changed_lines, needs_no_repair, repair_title, search_remarks};
pub use report::{Line, repairs, report};
pub use run::{activity, answer, cell, notice, progress, status, whereabouts};
pub use stops::{
    displays, dump_stops, label_commands, lost_breakpoint, stop_added, stop_command,
    stop_command_with, stop_reason, stop_removed, stop_state, value,
};
pub use trace::TraceTable;
pub use warnings::warning;
