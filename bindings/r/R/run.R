grid_run <- function(.study, ...) {
  options <- list(...)
  if (!is.null(options[["each"]]) || isTRUE(options[["dry_run"]])) {
    refuse("grid_run makes one run, so it takes neither each nor dry_run. For several markets, call it once for each.")
  }
  made <- call_grid("run", .study, options)$run
  new_run(made$name, made$options, made$key)
}

grid_stored_run <- function(name, ...) new_run(name, list(...), key = NULL)

new_run <- function(name, where, key) structure(list(name = name, where = where, key = key), class = "yieldgrid_run")

print.yieldgrid_run <- function(x, ...) {
  cat("<run ", x$name, ">\n", sep = "")
  invisible(x)
}

ask <- function(command, run, options) {
  if (!inherits(run, "yieldgrid_run")) {
    refuse("This needs a run from grid_run or grid_stored_run.")
  }
  where <- run$where[!names(run$where) %in% names(options)]
  call_grid(command, run$name, c(where, options), run_key = run$key)
}

grid_table <- function(.run, ...) frame_of(ask("table", .run, list(...)))

grid_forecasts <- function(.run, ...) frame_of(ask("forecasts", .run, list(...)))

grid_tests <- function(.run, ...) frame_of(ask("tests", .run, list(...)))

grid_weights <- function(.run, ...) frame_of(ask("weights", .run, list(...)))

grid_fits <- function(.run, ...) frame_of(ask("fits", .run, list(...)))

grid_sweep <- function(.run, ...) frame_of(ask("sweep", .run, list(...)))

grid_status <- function(.run, ...) frame_of(ask("status", .run, list(...)))

grid_report <- function(.run, output = "report.html") {
  ask("report", .run, list(output = output))
  invisible(output)
}

grid_cancel <- function(.run) {
  ask("cancel", .run, list())
  invisible(.run)
}

grid_remove <- function(.run) {
  ask("remove", .run, list())
  invisible(NULL)
}
