//! What a run is given besides the program: an example to pass, and the settings to run under.

use crate::engine::EngineKind;
use crate::lang::{BitOrder, Rules};
use crate::vm::{DumpPolicy, Input, Step, StreamData, Streams};

/// An input, and the output that a program should give for it.
#[derive(Clone, Debug)]
pub struct Example {
    /// Empty for a lone example, which needs no name.
    pub name: String,
    pub input: StreamData,
    /// `None` if any output will do, so that only the assertions count.
    pub expected: Option<StreamData>,
}

impl Example {
    /// An example with no name, which expects this output.
    pub fn expecting(input: impl Into<StreamData>, expected: impl Into<StreamData>) -> Self {
        Self::without_name(input.into(), Some(expected.into()))
    }

    /// An example with no name, which accepts any output if `expected` is `None`.
    pub fn without_name(input: StreamData, expected: Option<StreamData>) -> Self {
        Self { name: String::new(), input, expected }
    }

    /// Fresh streams for a run on this example. They keep none of the dumps that `#` makes. `order`
    /// says how bits are packed into bytes.
    pub fn streams(&self, order: BitOrder) -> Streams {
        let mut streams = Streams::new(Input::complete(self.input.clone()));
        streams.dump_policy = DumpPolicy::Nothing;
        streams.set_order(order);
        streams.set_expected_output(self.expected.clone());
        streams
    }

    /// This example with a newline after its input, as there would be if a person had typed it.
    /// `None` if the input already ends in one, or is given as bits.
    pub fn with_last_newline(&self) -> Option<Self> {
        let StreamData::Bytes(bytes) = &self.input else { return None };
        if bytes.ends_with(b"\n") {
            return None;
        }
        Some(Self { input: [&bytes[..], b"\n"].concat().into(), ..self.clone() })
    }

    /// How many bits of input and expected output it has. A smaller example is easier to follow,
    /// and usually quicker to run.
    pub fn size(&self) -> usize {
        self.input.bit_count() + self.expected.as_ref().map_or(0, StreamData::bit_count)
    }
}

/// How a program is run: under which rules, on which engine, and for how many steps at most.
#[derive(Clone, Copy, Debug)]
pub struct RunSettings {
    pub rules: Rules,
    pub engine: EngineKind,
    pub step_limit: Step,
}
