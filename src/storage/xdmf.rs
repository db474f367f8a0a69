//! fields.xdmf: the index that makes one model's snapshots a time series in ParaView.
//!
//! It keeps to what both the XDMF 2 and the XDMF 3 readers take. The latter abort on a data item
//! with no `Format`, and draw no line that does not list its points.

use std::fs;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::files;
use crate::case::ModelKind;
use crate::error::{Context, Result};
use crate::motion::Kinematics;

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

/// The arrays of one snapshot.
pub(super) struct Contents<'a> {
    pub path: &'a Path,
    pub shape: &'a dyn Fn(&str) -> Result<Vec<usize>>,
}

impl Contents<'_> {
    /// The index's entry for this snapshot: the flow and the plate, in the lab frame.
    pub fn entry(&self, kind: ModelKind, time: f64, plate: Kinematics) -> Result<String> {
        let flow = match kind {
            ModelKind::Viscous => self.cells()?,
            ModelKind::Inviscid => {
                self.sheet("left")? + &self.sheet("right")? + &self.sheet("bound")?
            }
        };
        let [[x0, y0], [x1, y1]] = [-0.5, 0.5].map(|edge| plate.locate([edge, 0.0]));
        Ok(format!(
            r#"  <Grid Name="snapshot" GridType="Collection" CollectionType="Spatial">
    <Time Value="{time:?}"/>
{flow}    <Grid Name="plate">
      <Topology TopologyType="Polyline" NumberOfElements="1" NodesPerElement="2"><DataItem Format="XML" NumberType="Int" Dimensions="2">0 1</DataItem></Topology>
      <Geometry GeometryType="XY"><DataItem Format="XML" Precision="8" Dimensions="2 2">{x0:?} {y0:?} {x1:?} {y1:?}</DataItem></Geometry>
    </Grid>
  </Grid>
"#
        ))
    }

    fn cells(&self) -> Result<String> {
        let corners = self.dimensions("nodes", 2)?;
        let nodes = self.item("nodes")?;
        let velocity = self.item("velocity")?;
        let pressure = self.item("pressure")?;
        let vorticity = self.item("vorticity")?;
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
    fn sheet(&self, side: &str) -> Result<String> {
        let name = format!("{side}_sheet");
        let count = self.dimensions(&name, 1)?;
        if count == "0" {
            return Ok(String::new());
        }
        let order = self.item(&format!("{name}_order"))?;
        let points = self.item(&name)?;
        let circulation = self.item(&format!("{side}_circulation"))?;
        Ok(format!(
            r#"    <Grid Name="{name}">
      <Topology TopologyType="Polyline" NumberOfElements="1" NodesPerElement="{count}">{order}</Topology>
      <Geometry GeometryType="XY">{points}</Geometry>
      <Attribute Name="circulation" AttributeType="Scalar" Center="Node">{circulation}</Attribute>
    </Grid>
"#
        ))
    }

    fn item(&self, name: &str) -> Result<String> {
        // Relative to the index, so that the folder can be moved.
        let file = self.path.file_name().unwrap_or_default().display();
        let dimensions = self.dimensions(name, usize::MAX)?;
        Ok(format!(
            r#"<DataItem Format="HDF" Precision="4" Dimensions="{dimensions}">{file}:/{name}</DataItem>"#
        ))
    }

    /// The lengths of an array's first `axes` axes, slowest first.
    fn dimensions(&self, name: &str, axes: usize) -> Result<String> {
        let lengths: Vec<String> = (self.shape)(name)?
            .iter()
            .take(axes)
            .map(usize::to_string)
            .collect();
        Ok(lengths.join(" "))
    }
}
