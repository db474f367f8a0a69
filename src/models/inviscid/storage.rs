//! The arrays of a checkpoint and of a snapshot.

use ndarray::{ArrayViewD, aview_mut1, aview_mut2, aview1, aview2};

use super::edge::Edge;
use super::free::Link;
use super::{Inviscid, Vector};
use crate::case::InviscidSettings;
use crate::error::{Error, Result};
use crate::models::{Migrated, Sink, Slab, Source};

/// The velocities from one and two steps ago. The present one follows from the rest of the state.
const PAST_VELOCITIES: [&str; 2] = ["velocities_1", "velocities_2"];

/// In format 1 the edges took turns, and no circulation was merged or lost.
pub fn migrate_from_format_1(settings: &InviscidSettings, arrays: &mut Migrated<'_>) -> Result<()> {
    let edges = Edge::shedding(settings.shedding);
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
        sink.put(Slab::of_record("journey", about, &self.journey, &self.team))?;
        let as_row = |link: &Link| [link.older as f64, link.edge as usize as f64, link.lump];
        let links: Vec<_> = free.links.iter().map(as_row).collect();
        let totals = [free.shed[0], free.shed[1], free.absorbed];
        let mut put = |name, about, array| self.put(sink, name, about, array);
        put(
            "positions",
            "free sheet points in body axes, in order of birth, left before right",
            aview2(&free.positions).into_dyn(),
        )?;
        put(
            "links",
            "each point's older neighbour (itself if none), edge (0 left, 1 right) and own circulation",
            aview2(&links).into_dyn(),
        )?;
        put(
            "circulations",
            "circulation between each point and its older neighbour",
            aview1(&free.circulations).into_dyn(),
        )?;
        put(
            "totals",
            "circulation shed from the left edge, shed from the right, and lost to the wall",
            aview1(&totals).into_dyn(),
        )?;
        put(
            "bound_density",
            "bound circulation per unit of the angle acos(-2s), at the plate's nodes",
            aview1(bound.density.as_flattened()).into_dyn(),
        )?;
        put(
            "kept_density",
            "how much of that the left and the right edge feel as suction",
            aview1(&self.kept).into_dyn(),
        )?;
        put(
            "potential_jump",
            "circulation left of each plate interval: now, a step ago and two steps ago",
            aview2(&self.pressure.history).into_dyn(),
        )
    }

    /// Leaves the model as it was in that step just before it found the velocities.
    pub(super) fn read_state(&mut self, source: &dyn Source) -> Result<()> {
        let (free, nodes) = (&mut self.free, self.bound.nodes.len());
        let count = source.length("positions")?.max(free.edges.len());
        free.positions = read_rows(source, "positions", count)?;
        free.circulations = read_whole(source, "circulations", count)?;
        let as_link = |(point, [older, edge, lump]): (usize, [f64; 3])| {
            let (older, edge) = (older as usize, *Edge::BOTH.get(edge as usize)?);
            (older <= point).then_some(Link { edge, older, lump })
        };
        let links = read_rows(source, "links", count)?.into_iter().enumerate();
        let broken = || Error::Input("the saved `links` do not join the points into sheets".into());
        free.links = links
            .map(as_link)
            .collect::<Option<_>>()
            .ok_or_else(broken)?;
        [free.shed[0], free.shed[1], free.absorbed] = source.record::<[f64; 3]>("totals")?;
        for (level, name) in PAST_VELOCITIES.iter().enumerate() {
            self.history.velocities[level] = read_rows(source, name, free.count_before(level + 1))?;
        }
        self.bound.density =
            bytemuck::cast_slice(&read_whole(source, "bound_density", nodes)?).to_vec();
        self.journey = source.record("journey")?;
        self.kept = source.record("kept_density")?;
        self.pressure.history = read_rows(source, "potential_jump", nodes - 1)?;
        self.share_out();
        self.check(self.free.positions.as_flattened())
    }

    pub(super) fn write_sheets(&self, sink: &mut dyn Sink) -> Result<()> {
        for (edge, name) in Edge::BOTH.into_iter().zip(["left", "right"]) {
            let own =
                (0..self.strengths.len()).filter(|&point| self.free.links[point].edge == edge);
            let vortices = own.map(|point| (self.free.positions[point], self.strengths[point]));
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
