//! End-to-end tests against the real binary. They are one test binary, so that it is linked once.

mod access;
mod annotate;
mod api;
mod backups;
mod bad_input;
mod commands;
mod correct;
mod entities;
mod evaluate;
mod generators;
mod harness;
mod linkage;
mod mend;
mod options;
mod output;
mod plugins;
mod presets;
mod ranking;
mod releases;
mod sequences;
mod serving;
mod storage;
mod transfer;
