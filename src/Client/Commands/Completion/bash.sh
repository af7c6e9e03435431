# Put this line in ~/.bashrc:
#   eval "$(grid completion bash)"
_grid() {
  local typed=${COMP_WORDS[COMP_CWORD]} line="${COMP_WORDS[*]:1:COMP_CWORD}" word
  COMPREPLY=()
  while IFS= read -r word; do
    # Options are offered once a dash is typed.
    if [[ $word == "$typed"* && $word != /* && ($word != -* || $typed == -*) ]]; then COMPREPLY+=("${word%$'\r'}"); fi
  done < <(grid "[suggest:${#line}]" "$line" 2>/dev/null)
  # A study may be a file too, which the shell offers by itself only when nothing else fits.
  if [[ ${#COMPREPLY[@]} -gt 0 && $COMP_CWORD -eq 2 && ${COMP_WORDS[1]} != data && $typed != -* ]]; then
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -d -- "$typed"; compgen -f -X '!*.toml' -- "$typed")
    compopt -o filenames 2>/dev/null
  fi
}
complete -o default -F _grid grid
