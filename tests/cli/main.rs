//! Tests through the real binary, under the real `mpirun`. One test program, so one link.
#![allow(dead_code)]

mod converge;
mod input;
mod inviscid;
mod motions;
mod plot;
mod snapshots;
mod support;
mod sweep;
mod viscous;
