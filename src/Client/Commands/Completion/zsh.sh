# Put this line in ~/.zshrc, after compinit:
#   eval "$(grid completion zsh)"
_grid() {
  local line="${(j: :)words[2,CURRENT]}"
  local -a found=(${(f)"$(grid "[suggest:${#line}]" "$line" 2>/dev/null)"})
  # Options are offered once a dash is typed.
  [[ $PREFIX == -* ]] || found=(${found:#[-/]*})
  compadd -a found || _files
}
compdef _grid grid
