//! Records in the binary where MPI and HDF5 were found. Spack's and EasyBuild's modules may set no
//! `LD_LIBRARY_PATH`, as they expect every program to carry such a run path.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "cli")]
    run_path::record();
}

#[cfg(feature = "cli")]
mod run_path {
    use std::env;
    use std::path::{Path, PathBuf};

    pub fn record() {
        for name in ["HDF5_DIR", "MPICC", "MPI_PKG_CONFIG", "CRAY_MPICH_DIR"] {
            println!("cargo::rerun-if-env-changed={name}");
        }
        // If either library is missing, its own crate says so.
        let mpi = build_probe_mpi::probe().map(|mpi| mpi.lib_paths);
        for folder in [hdf5_folders(), mpi.unwrap_or_default()].concat() {
            if folder.is_absolute() && folder.is_dir() && !is_searched_anyway(&folder) {
                println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
            }
        }
        if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
            // The kind of run path that yields to a user's LD_LIBRARY_PATH.
            println!("cargo::rustc-link-arg=-Wl,--enable-new-dtags");
        }
    }

    /// Where the HDF5 crate looks, in its order.
    fn hdf5_folders() -> Vec<PathBuf> {
        if let Some(prefix) = env::var_os("HDF5_DIR").map(PathBuf::from) {
            return vec![prefix.join("lib"), prefix.join("lib64")];
        }
        let found = pkg_config::Config::new()
            .cargo_metadata(false)
            .probe("hdf5");
        found.map(|hdf5| hdf5.link_paths).unwrap_or_default()
    }

    /// In a run path, the system's own folders could hide a module's library.
    fn is_searched_anyway(folder: &Path) -> bool {
        let multiarch = folder.to_string_lossy().ends_with("-linux-gnu");
        let folder = folder.parent().filter(|_| multiarch).unwrap_or(folder);
        ["/lib", "/lib64", "/usr/lib", "/usr/lib64"]
            .map(Path::new)
            .contains(&folder)
    }
}
