//! `[viscous]`.

use super::grid;
use super::section::{Added, Section};
use super::step::{self, Demands};
use crate::case::document::{Document, Origin};
use crate::case::reader::Reader;
use crate::case::values;
use crate::models::viscous::{Advection, Resolution, ViscousSettings};

pub const SECTION: Section = Section {
    name: "viscous",
    keys: &[
        "reynolds",
        "grid",
        "resolution",
        "advection",
        "plate_cells",
        "region",
        "dt",
        "stride",
        "wake",
        "domain",
        "sponge_radius",
        "filter",
        "tolerance",
        "max_iterations",
    ],
    inherited: &["dt", "stride", "domain", "region"],
    added: &[
        Added {
            key: "advection",
            format: 2,
            before: |_| "second".into(),
        },
        Added {
            key: "wake",
            format: 2,
            before: |_| "2".into(),
        },
        Added {
            key: "grid",
            format: 3,
            before: |_| "attached".into(),
        },
    ],
};

/// The grid has to suit the plates only if the model `is_run`.
pub fn read(reader: &mut Reader, demands: Demands, is_run: bool) -> Option<ViscousSettings> {
    let reynolds = reader.number("viscous.reynolds", 1000.0, 1e-2..=1e7);
    let is_immersed = grid::kind(reader, demands.plates);
    let options = [
        ("draft", Resolution::Draft),
        ("standard", Resolution::Standard),
        ("fine", Resolution::Fine),
        ("study", Resolution::Study),
    ];
    let resolution = reader.choice("viscous.resolution", "standard", &options);
    let preset = resolution.unwrap_or(Resolution::Standard);
    let (usual_scheme, usual_cells) = match preset {
        Resolution::Draft => ("fifth", 32),
        Resolution::Standard => ("fifth", 64),
        Resolution::Fine => ("fifth", 128),
        Resolution::Study => ("second", 128),
    };
    let schemes = [("fifth", Advection::Fifth), ("second", Advection::Second)];
    let advection = reader.choice("viscous.advection", usual_scheme, &schemes);
    let cells = reader.count("viscous.plate_cells", usual_cells, 8..=2048);
    let odd = cells.is_some_and(|cells| cells % 2 == 1);
    reader.require(!odd, "viscous.plate_cells", "expected an even number");
    reader
        .warnings
        .extend(on_pinned_resolution(reader.document));

    let region = is_immersed.and_then(|is_immersed| grid::region(reader, is_immersed, demands));
    if let (Some(Some(region)), Some(cells), true) = (region, cells, is_run) {
        grid::check_cells(reader, region, cells, demands.plates);
    }

    // After an error the defaults are not used, but the other keys are still checked.
    let at_rest = preset.defaults(
        advection.unwrap_or(Advection::Fifth),
        reynolds.unwrap_or(1000.0),
        cells.unwrap_or(usual_cells),
    );
    let default = demands.plates.iter().fold(at_rest, |settings, plate| {
        settings.following(plate.prescribed(demands.stream), demands.horizon)
    });
    let step = step::read(
        reader,
        "viscous",
        match is_immersed {
            Some(true) => default.dt,
            _ => (default.dt).min(step::for_light_plate(&default, demands.plates)),
        },
        default.usual_stride() * default.stride_factor(),
        demands,
    );
    let wake = reader.number("viscous.wake", default.wake, 0.25..=100.0);
    if preset == Resolution::Study && wake.is_some_and(|wake| wake != default.wake) {
        let warning =
            "viscous.wake has no effect at resolution = study, which has the study's own grid";
        reader.warnings.push(warning.into());
    }
    let domain = reader.number("viscous.domain", default.domain, 3.0..=1e4);
    let sponge_radius = reader.number("viscous.sponge_radius", default.sponge_radius, 0.0..=5e3);
    let filter = reader.read("viscous.filter", Some(default.filter), values::switch);
    let tolerance = reader.number("viscous.tolerance", default.tolerance, 1e-15..=1.0);
    let max_iterations = reader.count("viscous.max_iterations", default.max_iterations, 1..=1000);
    if is_immersed? && is_run {
        let cause = "that is the study's own grid, for one straight rigid plate; use fine";
        reader.require(preset != Resolution::Study, "viscous.resolution", cause)?;
        let cause = "an immersed grid has no sponge, so it must be 0";
        reader.require(sponge_radius? == 0.0, "viscous.sponge_radius", cause)?;
    }
    let fits = sponge_radius? == 0.0 || (1.0..domain? / 2.0).contains(&sponge_radius?);
    let cause = "must be 0 for no sponge, or at least 1 and under half of viscous.domain";
    reader.require(fits, "viscous.sponge_radius", cause)?;
    Some(ViscousSettings {
        reynolds: reynolds?,
        region: region?,
        resolution: resolution?,
        advection: advection?,
        wake: wake?,
        plate_cells: cells?,
        dt: step?.0,
        stride: step?.1,
        domain: domain?,
        sponge_radius: sponge_radius?,
        filter: filter?,
        tolerance: tolerance?,
        max_iterations: max_iterations?,
    })
}

/// A resolved case pins all that a resolution sets, so overriding only its name does little.
fn on_pinned_resolution(document: &Document) -> Option<String> {
    let is_pinned = |name: &&str| {
        (document.get(name)).is_some_and(|entry| matches!(entry.origin, Origin::Line(_)))
    };
    let pinned: Vec<_> = ["viscous.plate_cells", "viscous.dt"]
        .into_iter()
        .filter(is_pinned)
        .collect();
    (document.is_overridden("viscous.resolution") && !pinned.is_empty()).then(|| {
        let (pinned, file) = (pinned.join(" and "), &document.name);
        format!("viscous.resolution does not change {pinned}, which {file} sets")
    })
}
