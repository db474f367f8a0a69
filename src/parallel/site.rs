//! What the site and the user have chosen for Open MPI, which platesim must leave as it is.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Whether anyone may have set a parameter whose name starts with `prefix`. A variable outranks
/// the files, so those are read too; and if the site's cannot be found, it may say anything.
pub fn may_have_set(prefix: &str) -> bool {
    let of_site = Vec::from_iter(site_files().filter(|file| file.exists()));
    let sets_it = |file: &PathBuf| {
        fs::read(file).map_or(true, |text| {
            mentions(&String::from_utf8_lossy(&text), prefix)
        })
    };
    has_variable(&format!("OMPI_MCA_{prefix}"))
        || of_site.is_empty()
        || of_site.iter().chain(&user_files()).any(sets_it)
}

/// Whether the name of any variable in the environment starts with `prefix`.
pub fn has_variable(prefix: &str) -> bool {
    env::vars_os().any(|(name, _)| name.to_string_lossy().starts_with(prefix))
}

fn mentions(settings: &str, prefix: &str) -> bool {
    let mut lines = settings.lines().filter_map(|line| line.split('#').next());
    lines.any(|line| line.contains(prefix))
}

/// Where a site's files may be: in a folder that a module names, or above the library in use.
fn site_files() -> impl Iterator<Item = PathBuf> {
    let maps = fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let library = maps.lines().find(|line| line.contains("/libmpi."));
    let library = library.and_then(|line| Some(Path::new(&line[line.find('/')?..])));
    let variable = |name| env::var_os(name).map(PathBuf::from);
    let prefixes = library.into_iter().flat_map(Path::ancestors);
    let prefixes = prefixes.map(PathBuf::from).chain(variable("OPAL_PREFIX"));
    let folders: Vec<_> = prefixes
        .flat_map(|prefix| [prefix.join("etc"), prefix.join("etc/openmpi")])
        .chain(variable("OPAL_SYSCONFDIR"))
        .chain(variable("MPI_SYSCONFIG"))
        .collect();
    folders.into_iter().flat_map(|folder| {
        ["", "-override"].map(|kind| folder.join(format!("openmpi-mca-params{kind}.conf")))
    })
}

/// The one in the home directory, and those named by `mca_base_param_files`, `--tune` or `-am`.
fn user_files() -> Vec<PathBuf> {
    let own = env::home_dir().map(|home| home.join(".openmpi/mca-params.conf"));
    let mut files = Vec::from_iter(own.filter(|file| file.exists()));
    for name in [
        "mca_base_param_files",
        "mca_param_files",
        "mca_base_envar_file_prefix",
        "mca_base_param_file_prefix",
    ] {
        let list = env::var(format!("OMPI_MCA_{name}")).unwrap_or_default();
        let named = list.split([',', ':']).filter(|file| !file.is_empty());
        files.extend(named.map(PathBuf::from));
    }
    files
}
