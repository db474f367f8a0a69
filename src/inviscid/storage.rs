//! The arrays of a checkpoint and of a snapshot.

use ndarray::{ArrayViewD, aview_mut1, aview_mut2, aview1, aview2};

use super::edge::Edge;
use super::{Inviscid, Vector, reset};
use crate::error::Result;
use crate::model::{Model, Sink, Slab, Source};

/// The velocities from one and two steps ago. The present one follows from the rest of the state.
const PAST_VELOCITIES: [&str; 2] = ["velocities_1", "velocities_2"];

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
    pub(super) fn read_state(&mut self, step: u64, source: &mut dyn Source) -> Result<()> {
        self.step = step;
        self.plate = self.motion.at(self.time_at(step));
        let free = &mut self.free;
        let points = |age: usize| (step as usize + 1).saturating_sub(age) * free.edges.len();
        let counts = [0, 1, 2].map(points);

        reset(&mut free.positions, counts[0], [0.0; 2]);
        source.get("positions", 0, aview_mut2(&mut free.positions).into_dyn())?;
        reset(&mut free.circulations, counts[0], 0.0);
        source.get(
            "circulations",
            0,
            aview_mut1(&mut free.circulations).into_dyn(),
        )?;
        free.add_up_totals();
        for (level, name) in PAST_VELOCITIES.iter().enumerate() {
            reset(&mut free.velocities[level], counts[level + 1], [0.0; 2]);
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
            .map(|(position, circulation)| (self.plate.locate(position), circulation))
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
        let total_rows = array.shape()[0];
        let own = self.team.share(total_rows);
        sink.put(Slab {
            name,
            description,
            total_rows,
            first_row: own.start,
            rows: array.slice_axis(ndarray::Axis(0), own.into()),
        })
    }
}
