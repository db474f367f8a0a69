//! report.html: one page that needs no other file. All text reaches it through [`escape`].

use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::draw::Canvas;
use super::style::distinct;
use crate::error::{Error, Result};
use crate::storage::figures::{self, MARK};
use crate::storage::files;
use crate::storage::layout::REPORT;

const FORMAT_VERSION: u32 = 1;

pub struct Page {
    directory: PathBuf,
    body: String,
}

impl Page {
    /// A page to be saved in `directory`, with its figures beside it.
    pub fn new(directory: &Path) -> Self {
        Self {
            directory: directory.into(),
            body: String::new(),
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.body += &element("h2", text);
    }

    pub fn paragraph(&mut self, text: &str) {
        self.body += &element("p", text);
    }

    /// A line of small print.
    pub fn note(&mut self, text: &str) {
        self.body += &element("small", text);
    }

    pub fn listing(&mut self, text: &str) {
        self.body += &element("pre", text);
    }

    pub fn warnings(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            let items: String = warnings
                .iter()
                .map(|warning| element("li", warning))
                .collect();
            self.body += &format!("<ul class=\"warnings\">\n{items}</ul>\n");
        }
    }

    /// The first row is the header.
    pub fn table(&mut self, rows: &[Vec<String>]) {
        self.body += "<div class=\"scroll\"><table>\n";
        for (index, row) in rows.iter().enumerate() {
            let tag = if index == 0 { "th" } else { "td" };
            let cells: String = row.iter().map(|cell| element(tag, cell)).collect();
            self.body += &format!("<tr>{cells}</tr>\n");
        }
        self.body += "</table></div>\n";
    }

    /// Saves a figure as `file` and shows it. With no figure, it removes any that is out of date.
    pub fn figure(&mut self, file: &str, figure: Option<Canvas>, caption: &str) -> Result<()> {
        let width = figure.as_ref().map(Canvas::width);
        let png = figure.map(|figure| figure.png()).transpose()?;
        self.image(file, png, width, caption)
    }

    /// The same for a GIF.
    pub fn animation(&mut self, file: &str, gif: Option<Vec<u8>>, caption: &str) -> Result<()> {
        self.image(file, gif.map(figures::mark_gif), None, caption)
    }

    fn image(
        &mut self,
        file: &str,
        bytes: Option<Vec<u8>>,
        width: Option<f64>,
        caption: &str,
    ) -> Result<()> {
        let path = self.directory.join(file);
        let Some(bytes) = bytes else {
            return figures::remove(&path);
        };
        let (name, data) = (escape(file), BASE64_STANDARD.encode(&bytes));
        let format = file.rsplit('.').next().unwrap_or_default();
        let width = width.map_or(String::new(), |width| format!(" width=\"{width}\""));
        let caption = element("figcaption", &format!("{caption} ({file})"));
        self.body += &format!(
            "<figure><img alt=\"{name}\"{width} src=\"data:image/{format};base64,{data}\">\n{caption}</figure>\n"
        );
        if figures::is_foreign(&path) {
            log::warn!(
                "{} is not platesim's, so it stays, and that figure is only in {REPORT}",
                path.display()
            );
            return Ok(());
        }
        files::replace(&path, bytes)
    }

    /// Says where it is.
    pub fn save(self) -> Result<PathBuf> {
        let (title, body) = (escape(&super::short_name(&self.directory)), self.body);
        let (style, version) = (include_str!("page.css"), env!("CARGO_PKG_VERSION"));
        let html = format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="{MARK}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="format_version" content="{FORMAT_VERSION}">
<title>{title} · platesim</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
{body}<footer>Drawn by platesim {version}.</footer>
</body>
</html>
"#
        );
        let path = self.directory.join(REPORT);
        if figures::is_foreign(&path) {
            return Err(Error::Input(format!(
                "{} is not platesim's, and would be replaced. Move it, and plot again",
                path.display()
            )));
        }
        files::replace(&path, html).map(|()| path)
    }
}

/// A table's rows, from columns whose cells each name their row. Empty rows are left out.
pub fn transposed(columns: &[Vec<(String, String)>]) -> Vec<Vec<String>> {
    let row = |name: &String| {
        let cells = columns.iter().map(|column| {
            let cell = column.iter().find(|cell| cell.0 == *name);
            cell.map_or(String::new(), |cell| cell.1.clone())
        });
        [name.replace('_', " ")].into_iter().chain(cells).collect()
    };
    let names = distinct(columns.iter().flatten().map(|cell| &cell.0));
    let has_cells = |row: &Vec<String>| row[1..].iter().any(|cell| !cell.is_empty());
    names.into_iter().map(row).filter(has_cells).collect()
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", escape(text))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
