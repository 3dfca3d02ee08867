#!/bin/sh
# A sweep as a Slurm job array. The folder must be one that every node sees.
#
#   sbatch --wait examples/sweep.sbatch
#   aisleway sweep --merge study --target 600
#
#SBATCH --job-name=aisleway-sweep
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1

exec aisleway sweep examples/real-floor.json --robots 8..64:8 --seeds 5 --output study \
  --threads "$SLURM_CPUS_PER_TASK" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
