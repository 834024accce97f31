# bash completion for bxc. The program knows its own words; file names are the fallback.
_bxc() {
    mapfile -t COMPREPLY < <("$1" help --complete -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2> /dev/null)
    if ((COMP_CWORD == 1)); then
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -X '!*.led' -- "$2")
    fi
}
complete -o default -F _bxc bxc
