//! The arrays of a checkpoint and of a snapshot.

use ndarray::{ArrayViewD, aview_mut1, aview_mut2, aview1, aview2};

use super::edge::Edge;
use super::{Inviscid, Vector, reset};
use crate::case::InviscidSettings;
use crate::error::Result;
use crate::model::{Migrated, Sink, Slab, Source};

/// The velocities from one and two steps ago. The present one follows from the rest of the state.
const PAST_VELOCITIES: [&str; 2] = ["velocities_1", "velocities_2"];

/// Makes the arrays that a checkpoint of format 1 lacks.
pub fn migrate_from_format_1(_: &InviscidSettings, _: &mut Migrated<'_>) -> Result<()> {
    Ok(())
}

impl Inviscid {
    pub(super) fn write_state(&self, sink: &mut dyn Sink) -> Result<()> {
        let mut put = |name, about, array| self.put(sink, name, about, array);
        let (free, bound) = (&self.free, &self.bound);
        put(
            "positions",
            "free sheet points in body axes, in order of birth, left before right",
            aview2(&free.positions).into_dyn(),
        )?;
        put(
            "circulations",
            "circulation between each point and the one shed before it from the same edge",
            aview1(&free.circulations).into_dyn(),
        )?;
        for (name, velocities) in PAST_VELOCITIES.iter().zip(&free.velocities[1..]) {
            let about = "lab velocity of the points, as many steps ago as the name says";
            put(name, about, aview2(velocities).into_dyn())?;
        }
        put(
            "bound_density",
            "bound circulation per unit of the angle acos(-2s), at the plate's nodes",
            aview1(bound.density.as_flattened()).into_dyn(),
        )?;
        put(
            "potential_jump",
            "circulation left of each plate interval: now, a step ago and two steps ago",
            aview2(&self.pressure.history).into_dyn(),
        )
    }

    /// Leaves the model as it was in that step just before it found the velocities.
    pub(super) fn read_state(&mut self, source: &dyn Source) -> Result<()> {
        let (free, count) = (&mut self.free, source.length("positions")?);
        reset(&mut free.positions, count, [0.0; 2]);
        source.get("positions", 0, aview_mut2(&mut free.positions).into_dyn())?;
        reset(&mut free.circulations, count, 0.0);
        source.get(
            "circulations",
            0,
            aview_mut1(&mut free.circulations).into_dyn(),
        )?;
        free.add_up_totals();
        for (level, name) in PAST_VELOCITIES.iter().enumerate() {
            reset(&mut free.velocities[level], source.length(name)?, [0.0; 2]);
            source.get(name, 0, aview_mut2(&mut free.velocities[level]).into_dyn())?;
        }
        let density = self.bound.density.as_flattened_mut();
        source.get("bound_density", 0, aview_mut1(density).into_dyn())?;
        source.get(
            "potential_jump",
            0,
            aview_mut2(&mut self.pressure.history).into_dyn(),
        )?;
        self.check(self.free.positions.as_flattened())
    }

    pub(super) fn write_sheets(&self, sink: &mut dyn Sink) -> Result<()> {
        for (edge, name) in Edge::BOTH.into_iter().zip(["left", "right"]) {
            let blobs = self.free.blobs().zip(self.free.edges.iter().cycle());
            let own = blobs.filter(|(_, from)| **from == edge);
            let vortices = own.map(|(blob, _)| (blob.position, blob.circulation));
            self.put_sheet(sink, name, "from the oldest point to the edge", vortices)?;
        }
        let nodes = self.bound.nodes.iter().enumerate();
        let vortices = nodes.map(|(node, &position)| (position, self.bound.circulation(node)));
        self.put_sheet(sink, "bound", "from the left edge to the right", vortices)
    }

    fn put_sheet(
        &self,
        sink: &mut dyn Sink,
        name: &str,
        order: &str,
        vortices: impl Iterator<Item = (Vector, f64)>,
    ) -> Result<()> {
        let (positions, circulations): (Vec<_>, Vec<_>) = vortices
            .map(|(position, circulation)| (self.course.plate().locate(position), circulation))
            .unzip();
        self.put(
            sink,
            &format!("{name}_sheet"),
            &format!("x and y in the frame of the still fluid, {order}"),
            aview2(&positions).into_dyn(),
        )?;
        self.put(
            sink,
            &format!("{name}_circulation"),
            "anticlockwise circulation of each point",
            aview1(&circulations).into_dyn(),
        )
    }

    /// Writes this rank's share of an array that every rank holds.
    fn put(
        &self,
        sink: &mut dyn Sink,
        name: &str,
        description: &str,
        array: ArrayViewD<'_, f64>,
    ) -> Result<()> {
        sink.put(Slab::of_whole(name, description, array.view(), &self.team))
    }
}
