exit_refused <- 2
seconds_to_stop <- 30
bytes_at_once <- 65536

# One request to `grid call`, which docs/calls.md describes. Warnings are raised as they come, and a failure at the end.
call_grid <- function(command, subject, options, ...) {
  if (length(options) > sum(nzchar(names(options)))) {
    refuse("Options must be given by name.")
  }
  added <- added_models(options[["add"]])
  request <- to_json(list(
    command = command,
    subject = unname_files(subject),
    options = options[!names(options) %in% c("add", "settings", "progress")],
    settings = options[["settings"]],
    add = lapply(added, function(source) if (is.function(source)) list("function" = TRUE) else source),
    ...
  ))

  process <- processx::process$new(find_grid(), c("call", "--attached"), stdin = "|", stdout = "|", stderr = "|", encoding = "UTF-8")
  on.exit(stop_grid(process))
  send(process, request)
  converse(process, added, progress = !isFALSE(options[["progress"]]))
}

added_models <- function(add) {
  added <- if (is.character(add)) as.list(add) else add
  if (is_table(added) || length(added) > sum(nzchar(names(added))) || anyDuplicated(names(added)) > 0) {
    refuse("add takes models by name, as in add = list(MINE = f).")
  }
  with_utf8_names(added)
}

# A list of files is one by position, whatever names it has picked up.
unname_files <- function(subject) if (is_table(subject)) subject else unname(subject)

converse <- function(process, added, progress) {
  reply <- list(notes = character(), warnings = character())
  chunks <- list()
  errors <- character()
  while (process$is_incomplete_output()) {
    process$poll_io(-1)
    errors <- c(errors, process$read_error())
    for (line in process$read_output_lines()) {
      said <- tryCatch(jsonlite::parse_json(line), error = function(cause) list(kind = "stray"))
      switch(said$kind,
        rows = chunks[[length(chunks) + 1]] <- lapply(said$columns, to_vector),
        table = reply$table <- to_frame(said$names, said$types, chunks),
        note = reply$notes <- c(reply$notes, said$text),
        warning = {
          reply$warnings <- c(reply$warnings, said$text)
          warn(said$text)
        },
        progress = if (progress) show_progress(said$share, said$text),
        windows = send(process, to_json(list(csv = forecasts_of(added[[said$model]], said, progress)))),
        run = reply$run <- said,
        end = return(ended(said, reply))
      )
    }
  }
  errors <- paste(c(errors, process$read_all_error()), collapse = "")
  fail("The grid command ended without an answer. It may be older than this package. ", errors)
}

ended <- function(end, reply) {
  if (end$code == exit_refused) refuse(end$text)
  if (end$code != 0) fail(end$text)
  reply
}

frame_of <- function(reply) {
  frame <- reply$table
  attr(frame, "notes") <- reply$notes
  attr(frame, "warnings") <- reply$warnings
  frame
}

find_grid <- function() {
  named <- path.expand(Sys.getenv("GRID_PROGRAM"))
  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  # Sys.which would start a shell.
  places <- if (nzchar(named)) named else file.path(folders, if (.Platform$OS.type == "windows") "grid.exe" else "grid")
  found <- places[utils::file_test("-f", places) & utils::file_test("-x", places)]
  if (length(found) == 0) {
    fail(
      if (nzchar(named)) paste0("GRID_PROGRAM names ", named, ", which is no program. ") else "The grid command is not on the path. ",
      "Unpack the archive of a Yield Grid release, which needs no .NET, and put its folder on the path, ",
      "or give the command's own path to Sys.setenv(GRID_PROGRAM = ...). docs/install.md in the project has the other ways.",
      class = "yieldgrid_not_found"
    )
  }
  found[[1]]
}

# A pipe takes only so much at once. If the command has ended, its output says why.
send <- function(process, json) {
  bytes <- charToRaw(paste0(as_utf8(json), "\n"))
  sent <- 0
  while (sent < length(bytes)) {
    piece <- bytes[(sent + 1):min(sent + bytes_at_once, length(bytes))]
    left <- tryCatch(length(process$write_input(piece)), error = function(cause) NA)
    if (is.na(left)) break
    if (left > 0) Sys.sleep(0.001)
    sent <- sent + length(piece) - left
  }
}

# However a call ends, closing its input stops the command in good order.
stop_grid <- function(process) {
  on.exit(process$kill())
  close(process$get_input_connection())
  deadline <- Sys.time() + seconds_to_stop
  while (process$is_incomplete_output() && Sys.time() < deadline) {
    process$poll_io(200)
    process$read_output()
    process$read_error()
  }
  process$wait(1000)
}
