#!/bin/bash
# Solves one large plant on several nodes:
#
#   sbatch solve.slurm params.prm
#
# plant_diffusion --validate params.prm estimates the memory; see docs/running.md.
#SBATCH --job-name=plant-solve
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=32
#SBATCH --mem-per-cpu=2G
#SBATCH --time=00:30:00
#SBATCH --output=plant-solve-%j.log
set -euo pipefail

# There is a rank on every core, so the libraries must start no threads.
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
exec mpirun "${PLANT_DIFFUSION:-plant_diffusion}" "$@"
