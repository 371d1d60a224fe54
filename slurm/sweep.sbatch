#!/usr/bin/env bash
# A sweep over several nodes that requeues itself until it is done.
#
#   sbatch [--nodes=8 --time=12:00:00 ...] slurm/sweep.sbatch SWEEP.toml RESULTS.h5 [options]
#
# Load your cluster's modules first, and have scgldpc on PATH or named by $SCGLDPC.
#SBATCH --job-name=scgldpc
#SBATCH --nodes=2
#SBATCH --exclusive
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u
usage="usage: sbatch sweep.sbatch SWEEP.toml RESULTS.h5 [options]"
sweep=${1:?$usage}
results=${2:?$usage}
shift 2
scgldpc=${SCGLDPC:-scgldpc}

# Units done, frames and steps done.
work_saved() {
  if [[ -e $results ]]; then
    "$scgldpc" status "$results" --format csv | sed -n 2p | cut -d, -f2,5,6
  else
    echo 0,0,0
  fi
}

# Slurm signals this shell alone. The trap passes that on, and also cuts a wait short.
launcher=
trap 'kill -USR1 $launcher' USR1
before=$(work_saved)
# One rank on each CPU of the allocation, unless sbatch was given --ntasks.
ranks=${SLURM_NTASKS:-$(sed -E 's/\(x/*/g; s/\)//g; s/,/+/g' <<<"$SLURM_JOB_CPUS_PER_NODE")}
mpirun --oversubscribe --bind-to none -n $((ranks)) "$scgldpc" run "$sweep" -o "$results" "$@" &
launcher=$!
while kill -0 "$launcher" 2>/dev/null; do wait "$launcher"; done
wait "$launcher"
status=$?

((status == 75)) || exit "$status"
if [[ $(work_saved) == "$before" ]]; then
  echo "No progress in a whole allocation, so the job is not requeued. Give it more --time." >&2
  exit 1
fi
scontrol requeue "$SLURM_JOB_ID"
