//! The gRPC server of the Nearish fuzzy-search database.
