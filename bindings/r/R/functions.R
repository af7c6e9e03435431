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
  to_csv(stack_rows(parts))
}

forecast_window <- function(model, name, window, horizons) {
  origin <- rownames(window)[nrow(window)]
  rows <- withCallingHandlers(to_rows(model(window, horizons), horizons, colnames(window)), error = function(cause) {
    fail(name, " failed on the window that ends in ", origin, ": ", conditionMessage(cause), parent = cause)
  })
  rows$origin <- rep(origin, length(rows$forecast))
  rows
}

# A list of columns, with horizon, maturity and forecast among them.
to_rows <- function(answer, horizons, maturities) {
  if (is.data.frame(answer) && "forecast" %in% names(answer)) {
    return(lapply(answer, function(column) if (is.factor(column)) as.character(column) else column))
  }
  curves <- Filter(Negate(is.null), to_curves(answer, horizons, maturities))
  if (!all(vapply(curves, function(curve) is.numeric(curve) || all(is.na(curve)), TRUE))) {
    stop("its curves must be numbers")
  }
  list(
    horizon = rep(names(curves), lengths(curves)),
    maturity = unlist(lapply(curves, maturities_of, maturities), use.names = FALSE),
    forecast = as.double(unlist(curves, use.names = FALSE))
  )
}

# Named by their horizons.
to_curves <- function(answer, horizons, maturities) {
  if (is.matrix(answer) || is.data.frame(answer)) {
    answer <- matrix_rows(as.matrix(answer), horizons, maturities)
  } else if (!is.list(answer)) {
    answer <- rep(list(answer), length(horizons))
  }
  if (!is.null(names(answer))) {
    if (!any(names(answer) %in% horizons)) stop("its curves must be named by the horizons ", toString(horizons), ", or not at all")
    return(answer[names(answer) %in% horizons])
  }
  if (length(answer) != length(horizons)) {
    stop("it returned ", length(answer), " curves for the horizons ", toString(horizons), ". A matrix has a row for each horizon")
  }
  stats::setNames(answer, horizons)
}

matrix_rows <- function(curves, horizons, maturities) {
  # sapply and cbind give a column for each horizon.
  labels <- rownames(curves)
  has_curves_across <- identical(colnames(curves), maturities) || (identical(labels, as.character(horizons)) && !is.null(colnames(curves)))
  if (!has_curves_across && !is.null(labels) && all(labels %in% maturities) && ncol(curves) == length(horizons)) {
    curves <- t(curves)
  }
  rows <- lapply(seq_len(nrow(curves)), function(row) stats::setNames(as.vector(curves[row, ]), colnames(curves)))
  stats::setNames(rows, if (any(rownames(curves) %in% horizons)) rownames(curves))
}

maturities_of <- function(curve, maturities) {
  if (length(curve) == 1 && length(maturities) == 1) {
    return(maturities)
  }
  if (!is.null(names(curve))) {
    return(names(curve))
  }
  if (length(curve) != length(maturities)) {
    stop("it returned a curve of ", length(curve), " yields without names, for ", length(maturities), " maturities")
  }
  maturities
}

stack_rows <- function(parts) {
  headings <- unique(c("origin", "horizon", "maturity", "forecast", unlist(lapply(parts, names))))
  cells <- function(part, heading) if (is.null(part[[heading]])) rep(NA, length(part$origin)) else part[[heading]]
  sapply(headings, function(heading) unlist(lapply(parts, cells, heading), use.names = FALSE), simplify = FALSE)
}
