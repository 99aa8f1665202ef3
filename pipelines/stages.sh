#!/usr/bin/env bash
# What `just run`, `just reanalyze` and the Snakefile share; they source this file.
# FOLDER is a model's folder, which holds init.nc and run/. MODEL... are the arguments of ldi-init
# that name the model. macOS has bash 3.2, where "${list[@]}" of an empty list is an error.

# shellcheck source=pipelines/commands.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/commands.sh"

# starting_state FOLDER: prints the file that says which model FOLDER holds, if there is one.
starting_state() {
    local file
    for file in "$1/init.nc" "$1/run/checkpoint.nc"; do
        if [[ -e $file ]]; then
            printf '%s' "$file"
            return
        fi
    done
}

holds_run() {
    local files=("$1"/run/*)
    [[ -e ${files[0]} || -L ${files[0]} ]]
}

# Refuses a FOLDER whose contents are out of reach, since they would pass for absent.
check_folder() {
    local file
    for file in "$1" "$1/init.nc" "$1/run" "$1/run/checkpoint.nc"; do
        if [[ -L $file && ! -e $file ]]; then
            refuse "$file is a link to $(readlink "$file"), which is not there. Bring that back, or remove the link."
        fi
    done
    if holds_run "$1" && [[ -z $(starting_state "$1") ]]; then
        refuse "$1/run holds a run, but there is neither init.nc nor run/checkpoint.nc to go on from.
Unpack them if they are compressed, use \`just reanalyze\` on the snapshots, or move the folder away."
    fi
}

# end_ks MODEL...
end_ks() {
    ldi-init "$@" --print-free-keys 2>/dev/null | sed -n 's/^time\.end_ks=//p'
}

# ends_sooner FOLDER MODEL...: whether the model ends before the run in FOLDER does.
ends_sooner() {
    local checkpoint=$1/run/checkpoint.nc
    shift
    [[ -e $checkpoint ]] && LC_ALL=C awk -v new="$(end_ks "$@")" -v old="$(end_ks --from "$checkpoint")" \
        'BEGIN { exit !(new + 0 < old + 0) }'
}

# Keeps the run of FOLDER, with its initial state, as run.replaced-N.
set_run_aside() {
    local file count=1
    for file in "$1/run" "$1/init.nc"; do
        [[ ! -L $file ]] || refuse "the model has changed, but $file is a link. Move the earlier run away by hand."
    done
    while [[ -e $1/run.replaced-$count || -L $1/run.replaced-$count ]]; do count=$((count + 1)); done
    mv "$1/run" "$1/run.replaced-$count"
    [[ ! -e $1/init.nc ]] || mv "$1/init.nc" "$1/run.replaced-$count/"
    printf 'the model has changed: its earlier run is now %s\n' "$1/run.replaced-$count" >&2
}

# prepare_model refuse|replace FOLDER MODEL...: leaves FOLDER ready for evolve_model. The first word
# says what becomes of another model's run. The same model keeps its init.nc: one that was made anew
# could differ in its last bits, on another processor, and the run could not go on from it.
prepare_model() {
    local other_run=$1 folder=$2 state differences
    shift 2
    check_folder "$folder"
    state=$(starting_state "$folder")
    if [[ -n $state ]]; then
        differences=$(ldi-init "$@" --compare "$state") || return
        if [[ -z $differences ]] && { [[ $other_run == refuse ]] || ! ends_sooner "$folder" "$@"; }; then
            return 0
        fi
        if holds_run "$folder"; then
            [[ $other_run == replace ]] || refuse "$folder was made from another configuration:
$differences
Move or remove that folder, or choose another one with --name."
            set_run_aside "$folder"
            printf '%s\n' "${differences:-time.end_ks is earlier than it was}" >&2
        fi
    fi
    forwarding_signals ldi-init "$@" -o "$folder/init.nc"
}

# evolve_model FOLDER MODEL... -- [OPTION]...: starts, resumes or extends the run.
evolve_model() {
    local folder=$1 model=() sets=() free_keys setting state
    shift
    while [[ $1 != -- ]]; do
        model+=("$1")
        shift
    done
    shift
    check_folder "$folder"
    state=$(starting_state "$folder")
    free_keys=$(ldi-init "${model[@]}" --print-free-keys) || return
    while read -r setting; do sets+=(--set "$setting"); done <<<"$free_keys"
    forwarding_signals ldi-evolve "${state:-$folder/init.nc}" -o "$folder/run" "${sets[@]}" "$@"
}

# go_on_without_observables STATUS FOLDER: ldi-observe's exit code 2 refuses a wind, as when no β law
# fits it, and the other stages are still wanted. Any other failure ends the script.
go_on_without_observables() {
    (($1 == 2)) || exit "$1"
    echo "warning: ldi-observe refused this wind, so the other stages go on without it" >&2
    [[ ! -e $2/summary.json ]] || printf 'warning: %s is from an earlier call, and is not used\n' "$2" >&2
}

# observe_run RUN OUTPUT [OPTION]... -- [OPTION OF ldi-analyze]...: ldi-observe, over the window of
# the statistics unless its own options give another.
observe_run() {
    local command=(ldi-observe "$1" -o "$2")
    shift 2
    while [[ $1 != -- ]]; do
        command+=("$1")
        shift
    done
    local own=" ${command[*]:4} "
    while shift && (($# > 0)); do
        case $own in *" ${1%%=*}"[\ =]*) continue ;; esac
        case $1 in
        --from | --to) command+=("$1" "$2") ;;
        --from=* | --to=*) command+=("$1") ;;
        esac
    done
    forwarding_signals "${command[@]}"
}
