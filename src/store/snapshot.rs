//! Snapshots of the flow.
