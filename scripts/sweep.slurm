#!/bin/bash
# Runs the cases of a sweep in the tasks of a Slurm job array, one in each:
#
#   sbatch --array=1-$(plant_diffusion --list-cases sweep.prm | wc -l) sweep.slurm sweep.prm
#
# Slurm allows 1,000 tasks by default. With STRIDE, task K also runs the cases K + STRIDE,
# K + 2 STRIDE and so on, so that an array of that size runs any number:
#
#   STRIDE=500 sbatch --array=1-500 sweep.slurm sweep.prm
#
# Submit it again after a failure: the finished cases are skipped.
#SBATCH --job-name=plant-sweep
#SBATCH --ntasks=4
#SBATCH --mem-per-cpu=2G
#SBATCH --time=01:00:00
#SBATCH --output=plant-sweep-%A-%a.log
set -euo pipefail

program=${PLANT_DIFFUSION:-plant_diffusion}
cases=$SLURM_ARRAY_TASK_ID
if [[ -n ${STRIDE:-} ]]; then
  n_cases=$(mpirun -n 1 "$program" --list-cases "$@" | wc -l)
  cases=$(seq "$SLURM_ARRAY_TASK_ID" "$STRIDE" "$n_cases")
fi

# A case that fails does not end the others. The task ends with the status of the last that did.
status=0
for case in $cases; do
  # Slurm tells mpirun how many ranks there are.
  mpirun "$program" --case "$case" "$@" || status=$?
done
exit $status
