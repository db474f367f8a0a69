# shellcheck shell=bash disable=SC2034
# Everything that differs from one cluster to another. The job scripts need no other change.

# Where jobs go and who pays. jobs/submit.sh passes these on; empty means the cluster's default.
partition=
account=

# The modules that platesim was built with.
load_modules() {
    : # module load gcc openmpi hdf5-parallel
}

# The launcher, which takes the number of ranks from SLURM. "srun --mpi=pmix" is the other usual one.
launcher=${PLATESIM_LAUNCHER:-mpirun}

# The binary.
platesim=${PLATESIM:-$PLATESIM_JOBS/../target/release/platesim}

# How often a job may requeue itself before it gives up.
max_requeues=${PLATESIM_MAX_REQUEUES:-20}
