//! Renders a message as rustc would, with its source line.

use std::format;
use std::string::{String, ToString};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::message::{Message, Severity};
use super::source;

/// The message with its expression underlined, if the source can be found.
pub fn render(message: &Message<'_>, colour: bool) -> Option<String> {
    let text = source::read(message.site)?;
    let span = source::locate(&text, message.site)?;
    let level = match message.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let label = message.label.map(ToString::to_string);
    let mut group = level.primary_title(message.title.to_string()).element(
        Snippet::source(&text).path(message.site.file).annotation(AnnotationKind::Primary.span(span).label(label)),
    );
    for call in message.calls {
        group = group.element(Level::NOTE.message(format!("called at {call}: {}", call.text)));
    }
    if let Some(input) = message.input {
        group = group.element(Level::NOTE.message(format!("it happens in {input}")));
    }
    Some(if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group]))
}
