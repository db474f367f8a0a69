//! Gathering every rank's share on all of them.
