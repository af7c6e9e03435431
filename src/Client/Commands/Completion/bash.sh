# Put this line in ~/.bashrc:
#   eval "$(grid completion bash)"
_grid() {
  local typed=${COMP_WORDS[COMP_CWORD]} line="${COMP_WORDS[*]:1:COMP_CWORD}" word
  COMPREPLY=()
  while IFS= read -r word; do
    # Options are offered once a dash is typed.
    if [[ $word == "$typed"* && $word != /* && ($word != -* || $typed == -*) ]]; then COMPREPLY+=("${word%$'\r'}"); fi
  done < <(grid "[suggest:${#line}]" "$line" 2>/dev/null)
}
complete -o default -F _grid grid
