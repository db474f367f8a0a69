//! A queue of work shared among ranks.
