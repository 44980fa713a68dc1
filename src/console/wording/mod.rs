//! The debugger's answers in words and JSON, so that every front end says the same.

mod json;
mod loading;
mod next;
mod profile;
mod refusals;
mod run;
mod stops;

pub use json::state_json;
pub use loading::{load_notice, open_error, options_to_keep, reload_error};
pub use next::next_command;
pub use profile::{profile_table, share, times_run};
pub use refusals::{
    end_already_seen, eval_failure, format_error, move_error, no_command_from, pipe_error, way_out,
};
pub use run::{activity, answer, cell, notice, status, whereabouts};
pub use stops::{
    dump_stops, label_commands, lost_breakpoint, stop_added, stop_command, stop_reason,
    stop_removed,
};
