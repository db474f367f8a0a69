//! The arrays of a checkpoint and of a snapshot.

use std::iter::zip;

use ndarray::{ArrayView, Dimension, aview_mut1, aview_mut2, aview1, aview2};

use super::edge::{Edge, SheetId};
use super::free::SheetLink;
use super::path_length::PathLength;
use super::plate::SheetPlate;
use super::shedding::Totals;
use super::{Inviscid, InviscidSettings};
use crate::error::{Error, Result};
use crate::geometry::PlateState;
use crate::models::{Migrated, Sink, Slab, Source, StepHistory};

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

/// Format 2 had one straight plate, which was never held. It did not count what merging lost, so
/// each point that may have been merged is taken to stand for a vortex of radius ¼.
pub fn migrate_from_format_2(settings: &InviscidSettings, arrays: &mut Migrated<'_>) -> Result<()> {
    let links: Vec<[f64; 3]> = read_rows(arrays, "links", arrays.length("positions")?)?;
    let lost = Vec::from_iter(links.iter().map(|[_, _, lump]| lump.abs() / 32.0));
    let made = [
        ("lost_quadrupoles", &lost[..]),
        ("held_plates", &[]),
        ("narrowest_gap", &[settings.delta]),
    ];
    let as_array =
        |(name, values): (&str, &[f64])| (name.into(), aview1(values).into_dyn().to_owned());
    arrays.made.0.extend(made.map(as_array));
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

/// What belongs to a plate is saved for each in turn, along an array's first axis.
impl Inviscid {
    pub(super) fn write_state(&self, sink: &mut dyn Sink) -> Result<()> {
        self.write_free_sheets(sink)?;
        let mut held = self.held.plates[0].clone();
        let about = "where the latest step held each plate, as in `history`";
        sink.put_values(
            "held_plates",
            about,
            held.iter_mut().flat_map(PlateState::saved),
            &self.team,
        )?;
        let mut paths = Vec::from_iter(self.plates.iter().map(|plate| plate.path));
        let about = "where the centre started, and the length of the faster edge's path since";
        sink.put_values(
            "journey",
            about,
            paths.iter_mut().flat_map(PathLength::saved),
            &self.team,
        )?;

        let (mut past, mut totals, mut densities, mut kept) = (vec![], vec![], vec![], vec![]);
        for SheetPlate {
            pressure,
            conditions,
            bound,
            ..
        } in &self.plates
        {
            let Totals { shed, absorbed } = conditions.totals;
            past.extend_from_slice(&pressure.history);
            totals.extend([shed[0], shed[1], absorbed]);
            densities.extend_from_slice(&bound.density);
            kept.extend(conditions.kept);
        }
        let about = "circulation left of each plate interval: now, a step ago and two steps ago";
        self.put(sink, "potential_jump", about, aview2(&past))?;
        let about = "circulation shed from the left edge and the right, and absorbed by the wall";
        self.put(sink, "totals", about, aview1(&totals))?;
        let about = "bound circulation per unit of the angle acos(-2s), at the plate's nodes";
        self.put(sink, "bound_density", about, aview1(&densities))?;
        let about = "how much of that the left and the right edge feel as suction";
        self.put(sink, "kept_density", about, aview1(&kept))?;
        let about = "the least distance so far between plates, or delta if that is less";
        self.put(sink, "narrowest_gap", about, aview1(&[self.narrowest_gap]))
    }

    fn write_free_sheets(&self, sink: &mut dyn Sink) -> Result<()> {
        let free = &self.free;
        for (age, name) in (1..).zip(PAST_VELOCITIES) {
            let total_rows = free.count_before(age);
            sink.put(Slab {
                name,
                description: "lab velocity of the points, as many steps ago as the name says",
                total_rows,
                first_row: self.owners.share(self.team.rank(), total_rows).start,
                rows: aview2(&self.past.velocities[age]).into_dyn(),
            })?;
        }
        let about = "free sheet points in order of birth: in the body axes of a lone straight \
                     plate, or else in the frame of the still fluid";
        self.put(sink, "positions", about, aview2(&free.positions))?;
        let as_row = |link: &SheetLink| [link.older as f64, link.sheet.number() as f64, link.lump];
        let links: Vec<_> = free.links.iter().map(as_row).collect();
        let about = "each point's older neighbour (itself if none), sheet (twice its plate's \
                     number, plus 1 for the right edge) and own circulation";
        self.put(sink, "links", about, aview2(&links))?;
        let about = "circulation between each point and its older neighbour";
        self.put(sink, "circulations", about, aview1(&free.circulations))?;
        let about = "second moment of circulation that was lost in merging others into each point";
        self.put(
            sink,
            "lost_quadrupoles",
            about,
            aview1(&free.lost_quadrupoles),
        )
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
    pub(super) fn read_state(&mut self, history: &StepHistory, source: &dyn Source) -> Result<()> {
        self.held.copy_from(history);
        if source.length("held_plates")? > 0 {
            let held = self.held.plates[0].iter_mut();
            source.get_values("held_plates", held.flat_map(PlateState::saved))?;
        }
        self.place_plates();
        self.set_velocities(history);

        let (plates, n) = (&mut self.plates, self.settings.plate_nodes);
        let past = read_rows(source, "potential_jump", plates.len() * n)?;
        zip(&mut *plates, past.chunks(n))
            .for_each(|(plate, past)| plate.pressure.history = past.to_vec());
        source.get_values(
            "journey",
            plates.iter_mut().flat_map(|plate| plate.path.saved()),
        )?;
        let totals = plates.iter_mut().map(|plate| &mut plate.conditions.totals);
        source.get_values(
            "totals",
            totals.flat_map(|totals| totals.shed.iter_mut().chain([&mut totals.absorbed])),
        )?;
        source.get_values(
            "bound_density",
            plates.iter_mut().flat_map(|plate| &mut plate.bound.density),
        )?;
        source.get_values(
            "kept_density",
            plates
                .iter_mut()
                .flat_map(|plate| &mut plate.conditions.kept),
        )?;
        self.narrowest_gap = read_whole(source, "narrowest_gap", 1)?[0];
        self.read_free_sheets(source)
    }

    fn read_free_sheets(&mut self, source: &dyn Source) -> Result<()> {
        let (free, plates) = (&mut self.free, self.plates.len());
        let count = source.length("positions")?.max(free.sheets.len());
        free.positions = read_rows(source, "positions", count)?;
        free.circulations = read_whole(source, "circulations", count)?;
        free.lost_quadrupoles = read_whole(source, "lost_quadrupoles", count)?;
        let as_link = |(point, [older, sheet, lump]): (usize, [f64; 3])| {
            let (older, sheet) = (older as usize, SheetId::from_number(sheet as usize));
            (older <= point && sheet.plate < plates).then_some(SheetLink { sheet, older, lump })
        };
        let links = read_rows(source, "links", count)?.into_iter().enumerate();
        let broken = || Error::Input("the saved `links` do not join the points into sheets".into());
        free.links = Option::from_iter(links.map(as_link)).ok_or_else(broken)?;
        for (level, name) in PAST_VELOCITIES.iter().enumerate() {
            self.past.velocities[level] = read_rows(source, name, free.count_before(level + 1))?;
        }
        self.rebalance();
        self.check_finite(self.free.positions.as_flattened())
    }

    /// The first plate's arrays are `left_sheet` and so on. Another's have its name in front.
    pub(super) fn write_sheets(&self, sink: &mut dyn Sink) -> Result<()> {
        let (free, frame) = (&self.free, self.frame());
        let mut sheets = vec![[(); 3].map(|()| (Vec::new(), Vec::new())); self.plates.len()];
        let mut add = |plate: usize, sheet: usize, position, circulation| {
            sheets[plate][sheet].0.push(frame.locate(position));
            sheets[plate][sheet].1.push(circulation);
        };
        for (point, SheetLink { sheet, .. }) in free.links.iter().enumerate() {
            add(
                sheet.plate,
                sheet.edge as usize,
                free.positions[point],
                self.strengths[point],
            );
        }
        for (index, plate) in self.plates.iter().enumerate() {
            for (node, &position) in plate.surface.outline.nodes.iter().enumerate() {
                add(index, 2, position, plate.bound.circulation(node));
            }
        }
        for (index, (plate, sheets)) in zip(&self.names, &sheets).enumerate() {
            let prefix = if index == 0 {
                String::new()
            } else {
                format!("{plate}_")
            };
            for (name, (positions, strengths)) in zip(["left", "right", "bound"], sheets) {
                let about =
                    "x and y in the frame of the still fluid: oldest first, or from left to right";
                self.put(
                    sink,
                    &format!("{prefix}{name}_sheet"),
                    about,
                    aview2(positions),
                )?;
                let about = "anticlockwise circulation of each point";
                self.put(
                    sink,
                    &format!("{prefix}{name}_circulation"),
                    about,
                    aview1(strengths),
                )?;
            }
        }
        Ok(())
    }
}
