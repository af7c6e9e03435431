# Put this line in the file that $PROFILE names:
#   grid completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName grid, grid.exe -ScriptBlock {
  param($typed, $command, $cursor)
  $before = $command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | Select-Object -Skip 1
  $line = (@('grid') + @($before | ForEach-Object { $_.Extent.Text -replace '"' }) + $typed) -join ' '
  # Options are offered once a dash is typed.
  grid "[suggest:$($line.Length)]" $line 2>$null |
    Where-Object { $_ -and $_.StartsWith($typed) -and $_ -notlike '/*' -and ($_ -notlike '-*' -or $typed -like '-*') }
  # A study may be a file too.
  if (@($before).Count -eq 1 -and "$before" -ne 'data' -and $typed -notlike '-*') {
    [System.Management.Automation.CompletionCompleters]::CompleteFilename($typed)
  }
}
