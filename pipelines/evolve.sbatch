#!/usr/bin/env bash
# Takes a model, or ldi-evolve alone, to its end, over as many time limits as it takes.
#
#   sbatch evolve.sbatch ldi run wind -o MODEL [further options of ldi run]
#   sbatch evolve.sbatch init.nc -o RUN [further options of ldi-evolve]
#
# Options of sbatch, given before the script's name, override these:
#SBATCH --job-name=ldi-evolve
#SBATCH --time=4:00:00
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -uo pipefail

if [[ -z ${SLURM_JOB_ID:-} ]]; then
    echo "error: submit this script: sbatch $0 init.nc -o RUN" >&2
    exit 2
fi

arguments=(ldi-evolve)
if [[ ${1:-} == ldi || ${1:-} == */ldi ]] && [[ ${2:-} == run ]]; then
    # With --verbose, the job's output shows the progress and each resume.
    arguments=(--ntasks=1 --nodes=1 "$1" run --verbose)
    shift 2
fi
arguments+=(--threads "${SLURM_CPUS_PER_TASK:-1}")
# Only the first start may delete an earlier run: later ones would delete this job's own work.
for argument in "$@"; do
    [[ $argument == --force && ${SLURM_RESTART_COUNT:-0} != 0 ]] || arguments+=("$argument")
done

# Slurm sends the signal to the tasks of srun, which write a checkpoint and exit 75.
srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" "${arguments[@]}"
status=$?

# A cancelled job ends with 75 too, and must stay cancelled.
if ((status == 75)) && [[ $(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T) == RUNNING ]]; then
    echo "stopped before the end: requeueing job $SLURM_JOB_ID" >&2
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
