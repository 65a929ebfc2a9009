//! Finds some text fields of an encoded message, at any depth, without decoding the rest.

use std::collections::HashMap;

use prost::encoding::{DecodeContext, WireType, decode_key, decode_varint, skip_field};
use prost_types::{DescriptorProto, FileDescriptorProto, field_descriptor_proto::Type};
use tonic::Status;

/// The numbers of the wanted fields in one type of message, and of the messages that hold more.
#[derive(Default)]
pub(super) struct Fields {
    texts: Vec<u32>,
    nested: Vec<(u32, Fields)>,
}

impl Fields {
    pub(super) fn is_empty(&self) -> bool {
        self.texts.is_empty() && self.nested.is_empty()
    }

    /// Visits every value, even one that a later value of the same field would replace.
    pub(super) fn visit(
        &self,
        mut message: &[u8],
        visit: &mut impl FnMut(&str) -> Result<(), Status>,
    ) -> Result<(), Status> {
        while !message.is_empty() {
            let (number, wire_type) = decode_key(&mut message).map_err(malformed)?;
            if wire_type != WireType::LengthDelimited {
                skip_field(wire_type, number, &mut message, DecodeContext::default()).map_err(malformed)?;
                continue;
            }
            let length = usize::try_from(decode_varint(&mut message).map_err(malformed)?).map_err(malformed)?;
            let value = message.split_off(..length).ok_or_else(|| malformed("a field runs past its end"))?;
            if self.texts.contains(&number) {
                visit(str::from_utf8(value).map_err(malformed)?)?;
            } else if let Some((_, fields)) = self.nested.iter().find(|(nested, _)| *nested == number) {
                fields.visit(value, visit)?;
            }
        }
        Ok(())
    }
}

fn malformed(cause: impl std::fmt::Display) -> Status {
    Status::invalid_argument(format!("a message of the request is malformed: {cause}"))
}

/// Types of message by their full names, such as `.nearish.v1.Record`.
pub(super) struct Messages<'a>(HashMap<String, &'a DescriptorProto>);

impl<'a> Messages<'a> {
    pub(super) fn of(files: &'a [FileDescriptorProto]) -> Self {
        let mut messages = HashMap::new();
        let mut scopes: Vec<_> =
            files.iter().map(|file| (format!(".{}", file.package()), &file.message_type)).collect();
        while let Some((scope, types)) = scopes.pop() {
            for message in types {
                let name = format!("{scope}.{}", message.name());
                scopes.push((name.clone(), &message.nested_type));
                messages.insert(name, message);
            }
        }
        Self(messages)
    }

    /// The text fields with a wanted name. `None` if they cannot be listed, as in a type that contains itself.
    pub(super) fn fields(&self, message: &str, is_wanted: fn(&str) -> bool) -> Option<Fields> {
        self.fields_within(&[], message, is_wanted)
    }

    fn fields_within(&self, outer: &[&str], message: &str, is_wanted: fn(&str) -> bool) -> Option<Fields> {
        if outer.contains(&message) {
            return None;
        }
        let (mut fields, outer) = (Fields::default(), [outer, &[message]].concat());
        for field in &self.0.get(message)?.field {
            let number = field.number().cast_unsigned();
            match field.r#type() {
                Type::String if is_wanted(field.name()) => fields.texts.push(number),
                Type::Message => {
                    fields.nested.push((number, self.fields_within(&outer, field.type_name(), is_wanted)?))
                }
                _ => {}
            }
        }
        fields.nested.retain(|(_, nested)| !nested.is_empty());
        Some(fields)
    }
}

#[cfg(test)]
mod tests {
    use nearish_proto::v1::{LoadRecordsRequest, LoadStart, load_records_request::Step};
    use prost::Message;

    use crate::access::needs::Rule;

    fn start(collection: &str) -> Vec<u8> {
        let start =
            LoadStart { collection: collection.into(), replace: true, request_id: "é".into(), ..<_>::default() };
        LoadRecordsRequest { step: Some(Step::Start(start)) }.encode_to_vec()
    }

    fn named(message: &[u8]) -> Option<Vec<String>> {
        let (rule, mut names) = (Rule::of("/nearish.v1.RecordService/LoadRecords").unwrap(), Vec::new());
        let mut note = |name: &str| {
            names.push(name.to_owned());
            Ok(())
        };
        rule.collections.visit(message, &mut note).ok()?;
        Some(names)
    }

    #[test]
    fn a_field_that_is_given_twice_is_seen_twice() {
        assert_eq!(named(&[start("mine"), start("東京")].concat()).unwrap(), ["mine", "東京"]);
    }

    /// Whatever a handler would find in a message, the guard has seen, or else it has refused the message.
    #[test]
    fn no_damage_hides_a_name_that_decoding_finds() {
        let whole = [start("mine"), start("東京")].concat();
        let mut decoded = 0;
        for (at, byte) in (0..whole.len()).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte))) {
            let mut message = whole.clone();
            message[at] = byte;
            let names = named(&message);
            if let Ok(LoadRecordsRequest { step: Some(Step::Start(start)) }) = Message::decode(&*message) {
                assert!(start.collection.is_empty() || names.unwrap().contains(&start.collection), "{message:?}");
                decoded += 1;
            }
        }
        assert!(decoded > 1000);
    }
}
