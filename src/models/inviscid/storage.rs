//! The arrays of a checkpoint and of a snapshot.

use ndarray::{ArrayView, Dimension, aview_mut1, aview_mut2, aview1, aview2};

use super::edge::Edge;
use super::free::SheetLink;
use super::{Inviscid, InviscidSettings};
use crate::error::{Error, Result};
use crate::models::{Migrated, Sink, Slab, Source};

/// The velocities from one and two steps ago. The present one follows from the rest of the state.
const PAST_VELOCITIES: [&str; 2] = ["velocities_1", "velocities_2"];

/// In format 1 the edges took turns, and no circulation was merged or lost.
pub fn migrate_from_format_1(settings: &InviscidSettings, arrays: &mut Migrated<'_>) -> Result<()> {
    let edges = settings.shedding.edges();
    let circulations: Vec<f64> = read_whole(arrays, "circulations", arrays.length("positions")?)?;
    let (mut links, mut totals, mut kept) = (Vec::new(), [0.0; 3], [0.0; 2]);
    for (point, (circulation, &edge)) in circulations.iter().zip(edges.iter().cycle()).enumerate() {
        let older = point.checked_sub(edges.len()).unwrap_or(point);
        links.push([older as f64, edge as usize as f64, 0.0]);
        totals[edge as usize] += circulation;
    }
    let density = read_whole(arrays, "bound_density", settings.plate_nodes + 1)?;
    for &edge in Edge::BOTH.iter().filter(|edge| !edges.contains(edge)) {
        kept[edge as usize] = density[edge as usize * settings.plate_nodes];
    }
    arrays.made.0.extend([
        ("links".into(), aview2(&links).into_dyn().to_owned()),
        // Nothing that such a run does depends on this.
        ("journey".into(), aview1(&[0.0; 3]).into_dyn().to_owned()),
        ("totals".into(), aview1(&totals).into_dyn().to_owned()),
        ("kept_density".into(), aview1(&kept).into_dyn().to_owned()),
    ]);
    Ok(())
}

fn read_whole(source: &dyn Source, name: &str, count: usize) -> Result<Vec<f64>> {
    let mut values = vec![0.0; count];
    source.get(name, 0, aview_mut1(&mut values).into_dyn())?;
    Ok(values)
}

fn read_rows<const N: usize>(
    source: &dyn Source,
    name: &str,
    count: usize,
) -> Result<Vec<[f64; N]>> {
    let mut rows = vec![[0.0; N]; count];
    source.get(name, 0, aview_mut2(&mut rows).into_dyn())?;
    Ok(rows)
}

impl Inviscid {
    pub(super) fn write_state(&self, sink: &mut dyn Sink) -> Result<()> {
        let (free, bound) = (&self.free, &self.bound);
        for (age, name) in (1..).zip(PAST_VELOCITIES) {
            let total_rows = free.count_before(age);
            sink.put(Slab {
                name,
                description: "lab velocity of the points, as many steps ago as the name says",
                total_rows,
                first_row: self.owners.share(self.team.rank(), total_rows).start,
                rows: aview2(&self.history.velocities[age]).into_dyn(),
            })?;
        }
        let about = "where the centre started, and the length of the faster edge's path since";
        sink.put(Slab::of_record("journey", about, &self.path, &self.team))?;
        let as_row = |link: &SheetLink| [link.older as f64, link.edge as usize as f64, link.lump];
        let links: Vec<_> = free.links.iter().map(as_row).collect();
        let totals = [free.shed[0], free.shed[1], free.absorbed];
        let about = "free sheet points in body axes, in order of birth, left before right";
        self.put(sink, "positions", about, aview2(&free.positions))?;
        let about = "each point's older neighbour (itself if none), edge (0 left, 1 right) and own circulation";
        self.put(sink, "links", about, aview2(&links))?;
        let about = "circulation left of each plate interval: now, a step ago and two steps ago";
        let past = aview2(&self.pressure.history);
        self.put(sink, "potential_jump", about, past)?;
        let about = "circulation between each point and its older neighbour";
        self.put(sink, "circulations", about, aview1(&free.circulations))?;
        let about = "circulation shed from the left edge and the right, and lost to the wall";
        self.put(sink, "totals", about, aview1(&totals))?;
        let about = "bound circulation per unit of the angle acos(-2s), at the plate's nodes";
        self.put(sink, "bound_density", about, aview1(&bound.density))?;
        let about = "how much of that the left and the right edge feel as suction";
        self.put(sink, "kept_density", about, aview1(&self.kept))
    }

    /// Writes an array that every rank holds.
    fn put<D: Dimension>(
        &self,
        sink: &mut dyn Sink,
        name: &str,
        about: &str,
        array: ArrayView<'_, f64, D>,
    ) -> Result<()> {
        let array = array.into_dyn();
        sink.put(Slab::of_whole(name, about, array.view(), &self.team))
    }

    /// Leaves the model as it was in that step just before it found the velocities.
    pub(super) fn read_state(&mut self, source: &dyn Source) -> Result<()> {
        let (free, nodes) = (&mut self.free, self.bound.nodes.len());
        let count = source.length("positions")?.max(free.edges.len());
        free.positions = read_rows(source, "positions", count)?;
        free.circulations = read_whole(source, "circulations", count)?;
        let as_link = |(point, [older, edge, lump]): (usize, [f64; 3])| {
            let (older, edge) = (older as usize, *Edge::BOTH.get(edge as usize)?);
            (older <= point).then_some(SheetLink { edge, older, lump })
        };
        let links = read_rows(source, "links", count)?.into_iter().enumerate();
        let broken = || Error::Input("the saved `links` do not join the points into sheets".into());
        free.links = Option::from_iter(links.map(as_link)).ok_or_else(broken)?;
        [free.shed[0], free.shed[1], free.absorbed] = source.record::<[f64; 3]>("totals")?;
        for (level, name) in PAST_VELOCITIES.iter().enumerate() {
            self.history.velocities[level] = read_rows(source, name, free.count_before(level + 1))?;
        }
        self.bound.density = read_whole(source, "bound_density", nodes)?;
        self.path = source.record("journey")?;
        self.kept = source.record("kept_density")?;
        self.pressure.history = read_rows(source, "potential_jump", nodes - 1)?;
        self.rebalance();
        self.check(self.free.positions.as_flattened())
    }

    pub(super) fn write_sheets(&self, sink: &mut dyn Sink) -> Result<()> {
        let (free, bound, plate) = (&self.free, &self.bound, self.course.plate());
        let mut sheets = [(); 3].map(|()| (Vec::new(), Vec::new()));
        let mut add = |sheet: usize, position, circulation| {
            sheets[sheet].0.push(plate.locate(position));
            sheets[sheet].1.push(circulation);
        };
        for (point, link) in free.links.iter().enumerate() {
            add(
                link.edge as usize,
                free.positions[point],
                self.strengths[point],
            );
        }
        for (node, &position) in bound.nodes.iter().enumerate() {
            add(2, position, bound.circulation(node));
        }
        for (name, (positions, strengths)) in ["left", "right", "bound"].iter().zip(&sheets) {
            let about =
                "x and y in the frame of the still fluid: oldest first, or from left to right";
            self.put(sink, &format!("{name}_sheet"), about, aview2(positions))?;
            let (name, about) = (
                format!("{name}_circulation"),
                "anticlockwise, of each point",
            );
            self.put(sink, &name, about, aview1(strengths))?;
        }
        Ok(())
    }
}
