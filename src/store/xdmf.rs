//! The index of the snapshots, for ParaView.
