#!/bin/bash
# Runs one case of a sweep in each task of a Slurm job array:
#
#   sbatch --array=1-$(plant_diffusion --list-cases sweep.prm | wc -l) sweep.slurm sweep.prm
#
# Submit it again after a failure: the finished cases are skipped.
#SBATCH --job-name=plant-sweep
#SBATCH --ntasks=4
#SBATCH --mem-per-cpu=2G
#SBATCH --time=01:00:00
#SBATCH --output=plant-sweep-%A-%a.log
set -euo pipefail

# Slurm tells mpirun how many ranks there are.
exec mpirun "${PLANT_DIFFUSION:-plant_diffusion}" --case "$SLURM_ARRAY_TASK_ID" "$@"
