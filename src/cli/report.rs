//! What a command has to say: one report, which gives the text for people and the JSON for programs.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use crate::error::Error;

/// A command's result. Its fields are the JSON keys, and their doc comments describe them in the
/// schema and in docs/json.md. A field that only the text needs is `#[serde(skip)]`.
pub(super) trait Report: Serialize + JsonSchema {
    fn text(&self) -> Text;
}

/// What goes to stdout without --json.
pub(super) enum Text {
    /// What was done. -q leaves it out.
    Done(String),
    /// What was asked for. -q keeps it.
    Answer(String),
    /// The command has used stdout itself.
    Nothing,
}

/// How a command has ended: with a report, an error, or both.
pub(super) struct Output {
    pub(super) text: Text,
    /// The report, as an object.
    pub(super) json: Value,
    pub(super) error: Option<Error>,
}

impl Output {
    pub(super) fn new(report: &impl Report) -> Self {
        Output {
            text: report.text(),
            json: serde_json::to_value(report).expect("a report's keys are strings"),
            error: None,
        }
    }

    /// With an error the report is still printed, and the command fails.
    pub(super) fn with_error(self, error: Option<Error>) -> Self {
        Output { error, ..self }
    }

    pub(super) fn failure(error: Error) -> Self {
        Output {
            text: Text::Nothing,
            json: Value::Object(Default::default()),
            error: Some(error),
        }
    }
}

/// The keys that every command has.
#[derive(Serialize, JsonSchema)]
pub(super) struct Common {
    /// Whether the command succeeded, and so ends with exit code 0.
    pub(super) ok: bool,
    /// Why it failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) error: Option<ErrorReport>,
    /// The chip, once it is identified, such as `ATSAME70Q21B`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) part: Option<String>,
    /// How it was reached: `usb`, `uart` or `swd`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) link: Option<&'static str>,
    /// Whether it was the built-in simulator.
    pub(super) simulated: bool,
    /// What samtool decided on the way.
    pub(super) notes: Vec<String>,
    /// What is probably not as it should be.
    pub(super) warnings: Vec<String>,
}

impl Common {
    /// For a failure outside any command.
    pub(super) fn of_failure(error: ErrorReport) -> Self {
        Common {
            ok: false,
            error: Some(error),
            part: None,
            link: None,
            simulated: false,
            notes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The one object of --json. A report's own key replaces a common key of the same name.
    pub(super) fn around(&self, report: &Value) -> Value {
        #[derive(Serialize)]
        struct Envelope<'a> {
            #[serde(flatten)]
            common: &'a Common,
            #[serde(flatten)]
            report: &'a Value,
        }
        let envelope = Envelope {
            common: self,
            report,
        };
        serde_json::to_value(envelope).expect("a report is an object")
    }
}

/// A failure.
#[derive(Clone, Serialize, JsonSchema)]
pub(super) struct ErrorReport {
    /// The kind of failure, such as `bad_file`.
    pub(super) code: &'static str,
    /// The exit code that goes with that kind.
    pub(super) exit_code: u8,
    /// The cause.
    pub(super) message: String,
    /// The next step. It may be empty.
    pub(super) help: String,
}

impl From<&Error> for ErrorReport {
    fn from(error: &Error) -> Self {
        ErrorReport {
            code: error.kind().code(),
            exit_code: super::exit_code(error.kind()),
            message: error.to_string(),
            help: error.help().to_owned(),
        }
    }
}
