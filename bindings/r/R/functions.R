seconds_between_lines <- 2

# Calls a user's model on the windows that the command asks for, and gives its forecasts as the CSV of a file of them.
forecasts_of <- function(model, order, progress) {
  panel <- do.call(cbind, lapply(order$yields, function(column) as.double(to_vector(column))))
  dimnames(panel) <- list(unlist(order$months), unlist(order$maturities))
  horizons <- unlist(order$horizons)
  count <- length(order$windows)
  parts <- vector("list", count)
  shown <- Sys.time()
  for (place in seq_len(count)) {
    if (progress && Sys.time() > shown + seconds_between_lines) {
      share <- (place - 1) / count
      show_progress(share, sprintf("%3.0f%%  %d/%d windows of %s", 100 * share, place - 1, count, order$model))
      shown <- Sys.time()
    }
    window <- order$windows[[place]]
    seen <- panel[1 + window$first:window$last, 1 + unlist(window$columns), drop = FALSE]
    parts[[place]] <- forecast_window(model, order$model, seen, horizons)
  }
  rows <- stack_rows(parts)
  if (length(rows$origin) == 0) fail(order$model, " returned no forecast from any window.")
  to_csv(rows)
}

forecast_window <- function(model, name, window, horizons) {
  origin <- rownames(window)[nrow(window)]
  rows <- withCallingHandlers(to_rows(model(window, horizons), horizons, colnames(window)), error = function(cause) {
    fail(name, " failed on the window that ends in ", origin, ": ", conditionMessage(cause), parent = cause)
  })
  rows$origin <- rep(origin, length(rows$forecast))
  rows
}

stack_rows <- function(parts) {
  headings <- unique(c("origin", "horizon", "maturity", "forecast", unlist(lapply(parts, names))))
  cells <- function(part, heading) if (is.null(part[[heading]])) rep(NA, length(part$origin)) else part[[heading]]
  sapply(headings, function(heading) unlist(lapply(parts, cells, heading), use.names = FALSE), simplify = FALSE)
}
