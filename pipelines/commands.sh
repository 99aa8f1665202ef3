#!/usr/bin/env bash
# How the workflows' scripts run a command and report a fault. stages.sh sources this file.

refuse() {
    printf 'error: %s\n' "$1" >&2
    exit 2
}

# Prints a path in a form that no program takes for an option.
as_path() {
    case $1 in
    -*) printf './%s' "$1" ;;
    *) printf '%s' "$1" ;;
    esac
}

# Runs a command, and passes on a request to stop that was sent to the script alone.
# A signal that was ignored at the start, as under nohup, cannot be trapped and so stays ignored.
forwarding_signals() {
    local child status
    "$@" &
    child=$!
    # Always TERM, because a command in the background ignores INT.
    trap 'kill -TERM "$child" 2>/dev/null || true' HUP INT TERM USR1 USR2 XCPU
    # A trapped signal ends the wait before the command has written its checkpoint.
    while kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
    wait "$child" && status=0 || status=$?
    trap - HUP INT TERM USR1 USR2 XCPU
    return "$status"
}

# Sends the rest of the script's messages to a file, which is shown when the script ends.
log_to() {
    log_file=$1
    exec 3>&2 2>"$log_file"
    trap 'cat "$log_file" >&3' EXIT
}
