//! fields.xdmf: the index that makes one model's snapshots a time series in ParaView.
//!
//! It keeps to what both the XDMF 2 and the XDMF 3 readers take. The latter abort on a data item
//! with no `Format`, and draw no line that does not list its points.

use std::fs;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::files;
use super::snapshot::Snapshot;
use crate::case::ModelKind;
use crate::error::{Context, Result};

const FORMAT_VERSION: u32 = 1;

const TAIL: &str = "</Grid>\n</Domain>\n</Xdmf>\n";

/// Writes the index, or removes it if there are no entries: ParaView cannot open an empty one.
pub(super) fn write(path: &Path, kind: ModelKind, entries: &str) -> Result<()> {
    if entries.is_empty() {
        return files::remove(path);
    }
    let name = kind.name();
    let text = format!(
        r#"<?xml version="1.0"?>
<Xdmf Version="3.0">
<Domain>
<Information Name="format_version" Value="{FORMAT_VERSION}"/>
<Grid Name="{name}" GridType="Collection" CollectionType="Temporal">
{entries}{TAIL}"#
    );
    files::replace(path, text)
}

/// Adds an entry in place of the closing tags, and those again, in one write.
pub(super) fn append(path: &Path, kind: ModelKind, entry: &str) -> Result<()> {
    let length = fs::metadata(path).map_or(0, |file| file.len());
    let Some(end) = length.checked_sub(TAIL.len() as u64) else {
        return write(path, kind, entry);
    };
    let file = fs::File::options().write(true).open(path);
    file.and_then(|file| file.write_all_at(format!("{entry}{TAIL}").as_bytes(), end))
        .context(|| files::cannot_write(path))
}

/// The index's entry for one snapshot: the flow and the plates, in the still fluid's frame.
pub(super) fn entry(snapshot: &Snapshot, kind: ModelKind) -> Result<String> {
    let flow = match kind {
        ModelKind::Viscous => cells(snapshot)?,
        ModelKind::Inviscid => (snapshot.sheets(&["left", "right", "bound"])?.iter())
            .map(|name| sheet(snapshot, name))
            .collect::<Result<_>>()?,
    };
    let (time, plates) = (snapshot.time, snapshot.plates()?);
    let points = plates.concat();
    let (lines, count) = (plates.len(), points.len());
    let each = count / lines.max(1);
    let (order, points) = (spaced(0..count), spaced(points.as_flattened()));
    Ok(format!(
        r#"  <Grid Name="snapshot" GridType="Collection" CollectionType="Spatial">
    <Time Value="{time:?}"/>
{flow}    <Grid Name="plate">
      <Topology TopologyType="Polyline" NumberOfElements="{lines}" NodesPerElement="{each}"><DataItem Format="XML" NumberType="Int" Dimensions="{count}">{order}</DataItem></Topology>
      <Geometry GeometryType="XY"><DataItem Format="XML" Precision="8" Dimensions="{count} 2">{points}</DataItem></Geometry>
    </Grid>
  </Grid>
"#
    ))
}

fn cells(snapshot: &Snapshot) -> Result<String> {
    let corners = spaced(snapshot.file.shape("nodes")?.iter().take(2));
    let nodes = item(snapshot, "nodes")?;
    let velocity = item(snapshot, "velocity")?;
    let pressure = item(snapshot, "pressure")?;
    let vorticity = item(snapshot, "vorticity")?;
    Ok(format!(
        r#"    <Grid Name="flow">
      <Topology TopologyType="2DSMesh" Dimensions="{corners}"/>
      <Geometry GeometryType="XY">{nodes}</Geometry>
      <Attribute Name="vorticity" AttributeType="Scalar" Center="Cell">{vorticity}</Attribute>
      <Attribute Name="pressure" AttributeType="Scalar" Center="Cell">{pressure}</Attribute>
      <Attribute Name="velocity" AttributeType="Vector" Center="Cell">{velocity}</Attribute>
    </Grid>
"#
    ))
}

/// Nothing for an edge that does not shed.
fn sheet(snapshot: &Snapshot, side: &str) -> Result<String> {
    let name = format!("{side}_sheet");
    let [count @ (1..), _] = snapshot.file.shape(&name)?[..] else {
        return Ok(String::new());
    };
    let order = item(snapshot, &format!("{name}_order"))?;
    let points = item(snapshot, &name)?;
    let circulation = item(snapshot, &format!("{side}_circulation"))?;
    Ok(format!(
        r#"    <Grid Name="{name}">
      <Topology TopologyType="Polyline" NumberOfElements="1" NodesPerElement="{count}">{order}</Topology>
      <Geometry GeometryType="XY">{points}</Geometry>
      <Attribute Name="circulation" AttributeType="Scalar" Center="Node">{circulation}</Attribute>
    </Grid>
"#
    ))
}

fn item(snapshot: &Snapshot, name: &str) -> Result<String> {
    // Relative to the index, so that the folder can be moved.
    let file = snapshot.path.file_name().unwrap_or_default().display();
    let dimensions = spaced(snapshot.file.shape(name)?);
    Ok(format!(
        r#"<DataItem Format="HDF" Precision="4" Dimensions="{dimensions}">{file}:/{name}</DataItem>"#
    ))
}

fn spaced(numbers: impl IntoIterator<Item: std::fmt::Debug>) -> String {
    Vec::from_iter(numbers.into_iter().map(|number| format!("{number:?}"))).join(" ")
}
