//! The JSON schemas of the API's messages.

use std::collections::BTreeMap;

use prost_reflect::{FieldDescriptor, FileDescriptor, Kind, MessageDescriptor};
use serde::Serialize;
use serde_json::{Value, json};

/// Those that were asked for, and all that they refer to, by name.
#[derive(Default, Serialize)]
pub(super) struct Schemas(BTreeMap<String, Value>);

impl Schemas {
    pub(super) fn insert(&mut self, name: &str, schema: Value) {
        self.0.insert(name.to_owned(), schema);
    }

    /// Gives a reference to it.
    pub(super) fn of_message(&mut self, message: &MessageDescriptor) -> Value {
        let name = message.full_name().trim_start_matches(message.package_name()).trim_start_matches('.');
        if !self.0.contains_key(name) {
            // A message may hold others of its own kind.
            self.insert(name, Value::Null);
            let properties = Value::from_iter(message.fields().map(|it| (it.name().to_owned(), self.of_field(&it))));
            let description = comment(&message.parent_file(), message.path());
            self.insert(name, json!({"type": "object", "description": description, "properties": properties}));
        }
        reference(name)
    }

    /// In a URL, a message is a text such as `NAME=VALUE`.
    pub(super) fn of_parameter(&mut self, field: &FieldDescriptor) -> Value {
        let item = self.of_kind(&if field.kind().as_message().is_some() { Kind::String } else { field.kind() });
        if field.is_list() { json!({"type": "array", "items": item}) } else { item }
    }

    fn of_field(&mut self, field: &FieldDescriptor) -> Value {
        let mut schema = match field.kind() {
            Kind::Message(entry) if field.is_map() => {
                json!({"type": "object", "additionalProperties": self.of_kind(&entry.map_entry_value_field().kind())})
            }
            kind if field.is_list() => json!({"type": "array", "items": self.of_kind(&kind)}),
            // Nothing may stand beside a reference.
            Kind::Message(message) => json!({"allOf": [self.of_message(&message)]}),
            kind => self.of_kind(&kind),
        };
        schema["description"] = comment(&field.parent_file(), field.path()).into();
        schema
    }

    fn of_kind(&mut self, kind: &Kind) -> Value {
        match kind {
            Kind::Message(message) => self.of_message(message),
            Kind::Enum(choices) => {
                json!({"type": "string", "enum": Vec::from_iter(choices.values().map(|it| it.name().to_owned()))})
            }
            Kind::String => json!({"type": "string"}),
            Kind::Bytes => json!({"type": "string", "format": "byte"}),
            Kind::Bool => json!({"type": "boolean"}),
            Kind::Double | Kind::Float => json!({"type": "number", "format": "double"}),
            Kind::Uint32 | Kind::Uint64 | Kind::Fixed32 | Kind::Fixed64 => {
                json!({"type": "integer", "format": "int64", "minimum": 0})
            }
            _ => json!({"type": "integer", "format": "int64"}),
        }
    }
}

pub(super) fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

/// What the file says above the item at this path, on one line.
pub(super) fn comment(file: &FileDescriptor, path: &[i32]) -> String {
    let mut locations = file.file_descriptor_proto().source_code_info.iter().flat_map(|info| &info.location);
    let text = locations.find(|location| location.path == path).map_or("", |location| location.leading_comments());
    Vec::from_iter(text.split_whitespace()).join(" ")
}
