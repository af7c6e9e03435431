# Reads what a model's function returns, in any form whose meaning is beyond doubt.
# Gives a list of columns, with horizon, maturity and forecast among them.
to_rows <- function(answer, horizons, maturities) {
  if (is.data.frame(answer) && "forecast" %in% names(answer)) {
    return(lapply(answer, function(column) if (is.factor(column)) as.character(column) else column))
  }
  curves <- Filter(Negate(is.null), by_horizon(answer, horizons, maturities))
  if (!all(vapply(curves, function(curve) is.numeric(curve) || all(is.na(curve)), TRUE))) {
    stop("its curves must be numbers")
  }
  forecasts <- as.double(unlist(curves, use.names = FALSE))
  if (any(is.infinite(forecasts))) {
    stop("it returned an infinite yield. NA stands for no forecast")
  }
  list(
    horizon = rep(names(curves), lengths(curves)),
    maturity = unlist(lapply(curves, maturities_of, maturities), use.names = FALSE),
    forecast = forecasts
  )
}

# A list of curves, named by their horizons.
by_horizon <- function(answer, horizons, maturities) {
  if (is.matrix(answer) || is.data.frame(answer)) {
    answer <- split_table(as.matrix(answer), horizons, maturities)
  }
  if (!is.list(answer)) {
    is_one_path <- length(maturities) == 1 && length(answer) == length(horizons)
    answer <- if (is_one_path) as.list(unname(answer)) else rep(list(answer), length(horizons))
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

# A matrix's curves in a list, or its only one.
split_table <- function(table, horizons, maturities) {
  if (has_maturities_down(table, horizons, maturities)) {
    table <- t(table)
  }
  labels <- rownames(table)
  is_labelled <- any(labels %in% horizons)
  if (!is_labelled && is.null(colnames(table)) && all(c(nrow(table), length(horizons)) == length(maturities)) && nrow(table) > 1) {
    stop("its rows could be horizons or maturities, as they are equally many. Return a list of curves")
  }

  # Curves that were made from the window's last row all bear its month. Different months are no horizons.
  months <- unique(grep("^[0-9]{4}-[0-9]{2}$", labels, value = TRUE))
  curves <- lapply(seq_len(nrow(table)), function(row) stats::setNames(as.vector(table[row, ]), colnames(table)))
  if (length(curves) == 1 && length(months) == 1) curves[[1]] else stats::setNames(curves, if (is_labelled || length(months) > 1) labels)
}

# As sapply and cbind give them. The numbers alone may not tell, since 1, 6 and 12 are maturities too.
has_maturities_down <- function(table, horizons, maturities) {
  labels <- rownames(table)
  has_curves_across <- identical(colnames(table), maturities) || (identical(labels, as.character(horizons)) && !is.null(colnames(table)))
  !has_curves_across && !is.null(labels) && all(labels %in% maturities) && ncol(table) == length(horizons)
}

maturities_of <- function(curve, maturities) {
  if (length(curve) == 1 && length(maturities) == 1) {
    return(maturities)
  }
  if (!is.null(names(curve))) {
    return(names(curve))
  }
  if (length(curve) != length(maturities)) {
    stop("it returned a curve of length ", length(curve), " without names, for ", length(maturities), " maturities")
  }
  maturities
}
