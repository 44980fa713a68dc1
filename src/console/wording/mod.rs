//! The debugger's answers in words and JSON, so that every front end says the same.

mod expectation;
mod json;
mod loading;
mod next;
mod past;
mod profile;
mod refusals;
mod run;
mod stops;

pub use expectation::{
    Mismatch, findings, no_output_to_expect, nothing_expected, repair_in_source, repair_line,
    rewrite_error, right_under,
};
pub use json::state_json;
pub use loading::{load_notice, open_error, options_to_keep, reload_error};
pub use next::next_command;
pub use past::{drift, history_remark, history_rows, running_loops};
pub use profile::{profile_table, share, times_run};
pub use refusals::{
    end_already_seen, eval_failure, expected_format_error, format_error, move_error,
    no_command_from, pipe_error, way_out,
};
pub use run::{activity, answer, cell, notice, progress, status, whereabouts};
pub use stops::{
    dump_stops, label_commands, lost_breakpoint, stop_added, stop_command, stop_reason,
    stop_removed,
};
