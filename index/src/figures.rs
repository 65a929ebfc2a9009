//! The figures that the engine gives to the `metrics` crate. No label holds a user's text.

use metrics::{Unit, counter, describe_counter, describe_gauge, describe_histogram};

use crate::{Error, ErrorKind};

/// The histogram of how many keys each search scored. It counts keys, so it needs other buckets than times do.
pub const QUERY_CANDIDATES: &str = "nearish_query_candidates";

pub(crate) const FSYNC_SECONDS: &str = "nearish_fsync_seconds";
pub(crate) const LOG_SYNC_SECONDS: &str = "nearish_log_sync_seconds";
pub(crate) const COLLECTIONS: &str = "nearish_collections";
pub(crate) const SEGMENTS: &str = "nearish_segments";
pub(crate) const DISK_BYTES: &str = "nearish_disk_bytes";
pub(crate) const OPERATIONS: &str = "nearish_operations_total";
pub(crate) const CHECKPOINTS: &str = "nearish_checkpoints_total";
pub(crate) const MERGES: &str = "nearish_merges_total";
pub(crate) const MERGE_FAILURES: &str = "nearish_merge_failures_total";
pub(crate) const INDEX_REBUILDS: &str = "nearish_index_rebuilds_total";
pub(crate) const DERIVED_BUILDS: &str = "nearish_derived_index_builds_total";
const DISK_FAILURES: &str = "nearish_disk_failures_total";

pub(crate) fn count_disk_failure(error: &Error) {
    let cause = if error.kind() == ErrorKind::DiskFull { "full" } else { "other" };
    counter!(DISK_FAILURES, "cause" => cause).increment(1);
}

/// Describes them all, and starts the counters at zero, since an alert cannot see a rise from nothing.
pub(crate) fn declare() {
    describe_histogram!(QUERY_CANDIDATES, "Keys that one search scored.");
    describe_histogram!(FSYNC_SECONDS, Unit::Seconds, "Time of each fsync, of a file or a directory.");
    describe_histogram!(LOG_SYNC_SECONDS, Unit::Seconds, "Time to log and sync a group of writes.");
    describe_gauge!(COLLECTIONS, "Collections, or in a cluster the replicas on this node.");
    describe_gauge!(SEGMENTS, "Segments, in all collections.");
    describe_gauge!(DISK_BYTES, Unit::Bytes, "Size of all files in the data directory.");
    describe_counter!(DISK_FAILURES, "Writes, syncs and renames that the disk refused, by cause.");
    for cause in ["full", "other"] {
        counter!(DISK_FAILURES, "cause" => cause).increment(0);
    }
    for (name, meaning) in [
        (OPERATIONS, "Puts and deletes."),
        (CHECKPOINTS, "Manifests swapped."),
        (MERGES, "Merges and compactions done."),
        (MERGE_FAILURES, "Merges and compactions that failed."),
        (INDEX_REBUILDS, "Segments whose damaged or outdated keys were made anew."),
        (DERIVED_BUILDS, "Indexes built on first use, or by a merge."),
    ] {
        describe_counter!(name, meaning);
        counter!(name).increment(0);
    }
}
