//! The gRPC API of Nearish: the types, clients and service traits generated from `nearish/v1/*.proto`.
//!
//! This crate is a part of the `nearish` binary, and any release may change it. Programs use `nearish-client`.
//!
//! ```
//! use nearish_proto::v1::Record;
//!
//! let record = Record::new("D009203", ["Myocardial infarction", "Heart attack"]).with_attribute("source", "MeSH");
//! assert_eq!(record.label(), "Myocardial infarction");
//! ```

mod constructors;
mod key;
pub mod limits;
pub mod parts;
mod passages;
mod quoted;
mod record;
mod sequence;

pub use passages::passages;
pub use quoted::quoted;

/// The package `nearish.v1`.
#[allow(missing_docs, reason = "the generated modules and their plumbing have no comments")]
#[allow(clippy::large_enum_variant, reason = "few messages of a stream are held at a time")]
pub mod v1 {
    tonic::include_proto!("nearish.v1");
}

/// The package `nearish.cluster.v1`, which is for the server alone.
#[doc(hidden)]
pub mod cluster {
    pub use self::v1::*;

    // The generated code finds `nearish.v1` two modules up.
    mod v1 {
        tonic::include_proto!("nearish.cluster.v1");
    }
}

/// The API as an encoded `FileDescriptorSet`, for gRPC reflection.
pub const FILE_DESCRIPTOR_SET: &[u8] = tonic::include_file_descriptor_set!("descriptors");
