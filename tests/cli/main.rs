//! Tests through the real binary, under the real `mpirun`. One test program, so one link.

mod commands;
mod compare;
mod converge;
mod cycles;
mod damage;
mod directories;
mod faults;
mod fixtures;
mod input;
mod inviscid;
mod jobs;
mod kills;
mod motions;
mod plot;
mod pruned;
mod restart;
mod results;
mod simd;
mod sites;
mod snapshots;
mod stops;
mod support;
mod sweep;
mod unreadable;
mod viscous;
