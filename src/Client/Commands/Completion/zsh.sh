# Put this line in ~/.zshrc, after compinit:
#   eval "$(grid completion zsh)"
_grid() {
  local line="${(j: :)words[2,CURRENT]}"
  local -a found=(${(f)"$(grid "[suggest:${#line}]" "$line" 2>/dev/null)"})
  # Options are offered once a dash is typed.
  [[ $PREFIX == -* ]] || found=(${found:#[-/]*})
  compadd -a found || { _files; return }
  # A study may be a file too.
  (( CURRENT == 3 )) && [[ $PREFIX != -* && $words[2] != data ]] && _files -g '*.toml'
  return 0
}
compdef _grid grid
