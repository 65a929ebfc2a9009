//! The values in a URL or a form, and the fields of a request that they fill.

use percent_encoding::percent_decode;
use prost_reflect::{DynamicMessage, FieldDescriptor, Kind, MessageDescriptor, Value};
use tonic::Status;

use super::{problem::invalid, table::InPath};
use crate::status::quoted;

/// The fields of a message with one of these names need no prefix.
const FLATTENED: [&str; 3] = ["options", "settings", "start"];

/// Shorter names, and their fields.
pub(super) const ALIASES: [(&str, &str); 1] = [("q", "query")];

/// Lists whose items may be parted by commas, as on the command line.
const COMMA_LISTS: [&str; 3] = ["header", "languages", "sources"];

/// Names and values, in order.
pub(super) struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub(super) fn read(in_path: InPath<'_>, query: &str) -> Result<Self, Status> {
        let in_path = in_path.into_iter().map(|(name, value)| Ok((name.to_owned(), decoded(value.as_bytes())?)));
        let mut parameters = Self(in_path.collect::<Result<_, Status>>()?);
        parameters.add_form(query.as_bytes())?;
        Ok(parameters)
    }

    pub(super) fn add_form(&mut self, form: &[u8]) -> Result<(), Status> {
        let form = Vec::from_iter(form.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }));
        for pair in form.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()) {
            // OpenRefine adds `?prefix=` to an address, though that may have a query already.
            let mut sides = pair.strip_prefix(b"?").unwrap_or(pair).splitn(2, |&byte| byte == b'=');
            let mut side = || decoded(sides.next().unwrap_or_default());
            self.0.push((side()?, side()?));
        }
        Ok(())
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(given, _)| given == name)
    }

    /// Takes out a parameter that may be given once.
    pub(super) fn take(&mut self, name: &str) -> Result<Option<String>, Status> {
        let mut values = Vec::from_iter(self.0.extract_if(.., |(given, _)| given == name).map(|(_, value)| value));
        if values.len() > 1 { Err(repeated(name)) } else { Ok(values.pop()) }
    }

    /// Fails if any is left.
    pub(super) fn finish(self) -> Result<(), Status> {
        self.0.first().map_or(Ok(()), |(name, _)| Err(invalid(format!("there is no parameter {}", quoted(name)))))
    }

    pub(super) fn into_message(self, of: &MessageDescriptor) -> Result<DynamicMessage, Status> {
        let (mut message, mut filled) = (DynamicMessage::new(of.clone()), Vec::new());
        for (name, text) in self.0 {
            let Some((path, field)) = resolve(of, &name) else {
                let known = Vec::from_iter(offered(of).iter().map(|field| field.name().to_owned())).join(", ");
                let known = if known.is_empty() { "none" } else { &known };
                return Err(invalid(format!("there is no parameter {}; this route has {known}", quoted(&name))));
            };
            let parse = |text| {
                let wrong = |wanted| invalid(format!("the parameter {name} is {}, and must be {wanted}", quoted(text)));
                value(&field.kind(), text).map_err(wrong)
            };
            let holder = path.iter().try_fold(&mut message, |outer, inner| outer.get_field_mut(inner).as_message_mut());
            let holder = holder.ok_or_else(|| Status::internal("a parameter is inside what is no message"))?;
            if !field.is_list() {
                holder.set_field(&field, parse(&text)?);
                let place = (path, field);
                if filled.contains(&place) {
                    return Err(repeated(&name));
                }
                filled.push(place);
            } else if let Some(list) = holder.get_field_mut(&field).as_list_mut() {
                for item in text.split(|character| character == ',' && COMMA_LISTS.contains(&field.name())) {
                    list.push(parse(item)?);
                }
            }
        }
        Ok(message)
    }
}

fn decoded(bytes: &[u8]) -> Result<String, Status> {
    let text = percent_decode(bytes).decode_utf8();
    Ok(text.map_err(|_| invalid(format!("{} is not in UTF-8", quoted(&String::from_utf8_lossy(bytes)))))?.into())
}

fn repeated(name: &str) -> Status {
    invalid(format!("the parameter {name} is given twice, and takes one value"))
}

/// The fields that a parameter can name with no prefix.
pub(super) fn offered(of: &MessageDescriptor) -> Vec<FieldDescriptor> {
    let flattened = of.fields().filter(|field| FLATTENED.contains(&field.name())).filter_map(|field| inside(&field));
    of.fields().filter(takes_text).chain(flattened.flat_map(|inner| offered(&inner))).collect()
}

/// Gives the messages that lead to a field, and the field. A list may be named in the singular.
pub(super) fn resolve(of: &MessageDescriptor, name: &str) -> Option<(Vec<FieldDescriptor>, FieldDescriptor)> {
    let within = |outer: &str, name| {
        let outer = of.get_field_by_name(outer)?;
        let (mut path, field) = resolve(&inside(&outer)?, name)?;
        path.insert(0, outer);
        Some((path, field))
    };
    if let Some((outer, rest)) = name.split_once('.') {
        return within(outer, rest);
    }
    let full = ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, full)| full);
    let list = || of.get_field_by_name(&format!("{name}s")).filter(FieldDescriptor::is_list);
    let own = of.get_field_by_name(full).or_else(list).filter(takes_text);
    own.map(|field| (Vec::new(), field)).or_else(|| FLATTENED.iter().find_map(|outer| within(outer, name)))
}

fn inside(field: &FieldDescriptor) -> Option<MessageDescriptor> {
    field.kind().as_message().filter(|_| !field.is_list() && !field.is_map()).cloned()
}

/// A message of two texts, such as a filter, is written `NAME=VALUE`.
fn takes_text(field: &FieldDescriptor) -> bool {
    let is_text = |field: FieldDescriptor| field.kind() == Kind::String && !field.is_list();
    match field.kind() {
        Kind::Message(inner) => field.is_list() && inner.fields().len() == 2 && inner.fields().all(is_text),
        Kind::String | Kind::Bool | Kind::Enum(_) | Kind::Double | Kind::Float => true,
        kind => matches!(kind, Kind::Uint32 | Kind::Uint64 | Kind::Int32 | Kind::Int64),
    }
}

/// Or says what the text must be.
fn value(kind: &Kind, text: &str) -> Result<Value, String> {
    let whole = |least: i128, most: i128| format!("a whole number from {least} to {most}");
    match kind {
        Kind::Bool => match text {
            "true" | "1" | "" => Ok(Value::Bool(true)),
            "false" | "0" => Ok(Value::Bool(false)),
            _ => Err("true or false".into()),
        },
        Kind::Uint32 => text.parse().map(Value::U32).map_err(|_| whole(0, u32::MAX.into())),
        Kind::Uint64 => text.parse().map(Value::U64).map_err(|_| whole(0, u64::MAX.into())),
        Kind::Int32 => text.parse().map(Value::I32).map_err(|_| whole(i32::MIN.into(), i32::MAX.into())),
        Kind::Int64 => text.parse().map(Value::I64).map_err(|_| whole(i64::MIN.into(), i64::MAX.into())),
        Kind::Double => text.parse().map(Value::F64).map_err(|_| "a number".into()),
        Kind::Float => text.parse().map(Value::F32).map_err(|_| "a number".into()),
        Kind::Enum(choices) => {
            // `GENERATOR_BK_TREE` is also `bk-tree`.
            let prefix = choices.default_value().name().trim_end_matches("UNSPECIFIED").to_owned();
            let short = |name: &str| name.trim_start_matches(&prefix).to_lowercase().replace('_', "-");
            let chosen = choices.values().find(|choice| short(choice.name()) == short(text));
            chosen.map(|choice| Value::EnumNumber(choice.number())).ok_or_else(|| {
                format!("one of {}", Vec::from_iter(choices.values().skip(1).map(|it| short(it.name()))).join(", "))
            })
        }
        Kind::Message(pair) => {
            let names = || Vec::from_iter(pair.fields().map(|field| field.name().to_uppercase())).join("=");
            let sides: [&str; 2] = text.split_once('=').ok_or_else(|| format!("written as {}", names()))?.into();
            let mut message = DynamicMessage::new(pair.clone());
            pair.fields().zip(sides).for_each(|(field, side)| message.set_field(&field, Value::String(side.into())));
            Ok(Value::Message(message))
        }
        _ => Ok(Value::String(text.to_owned())),
    }
}
