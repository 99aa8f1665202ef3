#!/usr/bin/env bash
# What the archive and the wheel both hold. Their scripts source this file, from the checkout's root.

# version_in BIN_FOLDER
version_in() {
    "$1/ldi-init" --version | awk 'NR == 1 { print $2 }'
}

# copy_tools BIN_FOLDER TO_BIN TO_SHARE: every tool, with its manual page and its completions.
copy_tools() {
    local bin=$1 share=$3 main tool
    mkdir -p "$2" "$share"/{man/man1,bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
    for main in crates/*/src/main.rs; do
        tool=$(basename "${main%/src/main.rs}")
        if [[ $("$bin/$tool" --version) != *"NetCDF: built in"* ]]; then
            echo "error: $bin/$tool needs the system's NetCDF; build it with the static feature" >&2
            exit 1
        fi
        cp "$bin/$tool" "$2/"
        "$bin/$tool" --man-page >"$share/man/man1/$tool.1"
        "$bin/$tool" --completions bash >"$share/bash-completion/completions/$tool"
        "$bin/$tool" --completions zsh >"$share/zsh/site-functions/_$tool"
        "$bin/$tool" --completions fish >"$share/fish/vendor_completions.d/$tool.fish"
    done
}

# copy_licences FOLDER
copy_licences() {
    mkdir -p "$1"
    cp LICENSE-APACHE LICENSE-MIT "$1/"
    python3 packaging/notices.py >"$1/THIRD-PARTY-NOTICES.txt"
}

# Sets $scratch to a folder beside the finished files, so that one can be moved there whole.
make_scratch() {
    mkdir -p dist
    scratch=$(mktemp -d dist/.partial.XXXXXX)
    trap 'rm -rf "$scratch"' EXIT
}
