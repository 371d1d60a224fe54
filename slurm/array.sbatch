#!/usr/bin/env bash
# A sweep as a job array: each task does one shard with threads, and requeues itself until done.
#
#   sbatch [--array=1-100 ...] slurm/array.sbatch SWEEP.toml FOLDER [options]
#   scgldpc merge FOLDER/shard-*.h5 -o RESULTS.h5
#
# To run only some tasks of an array again, say how many shards there are: SHARDS=100 sbatch ...
#SBATCH --job-name=scgldpc
#SBATCH --array=1-16
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u
sweep=${1:?usage: sbatch array.sbatch SWEEP.toml FOLDER [options]}
results=${2:?a folder for the shards is needed}/shard-$SLURM_ARRAY_TASK_ID.h5
shift 2
scgldpc=${SCGLDPC:-scgldpc}

# Units done, frames and steps done; nothing while all three are 0.
shard_progress() {
  "$scgldpc" status "$results" --format csv 2>/dev/null | sed -n 2p | cut -d, -f2,5,6 |
    grep -vx 0,0,0
}

program=
trap 'kill -USR1 $program' USR1
progress_at_start=$(shard_progress)
"$scgldpc" run "$sweep" -o "$results" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" "$@" &
program=$!
# The signal cuts a wait short.
while kill -0 "$program" 2>/dev/null; do wait "$program"; done
wait "$program"
status=$?

if ((status == 75)) && [[ $(shard_progress) != "$progress_at_start" ]]; then
  exec scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
elif ((status == 75)); then
  echo "No progress in a whole allocation, so the task is not requeued. Give it more --time." >&2
  exit 1
fi
exit "$status"
