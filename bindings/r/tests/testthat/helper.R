# Made-up daily yields with every digit, which end in mid-month. The one-year yield starts late.
daily_yields <- function() {
  set.seed(1)
  days <- seq(as.Date("2010-01-01"), as.Date("2018-06-13"), by = "day")
  days <- days[format(days, "%u") < "6"]
  walk <- function(size) cumsum(rnorm(length(days), sd = size))
  level <- 5 + walk(0.02)
  slope <- walk(0.02) - 1
  curves <- sapply(c("3M" = 3, "1Y" = 12, "2Y" = 24, "5Y" = 60, "10Y" = 120), function(months) {
    level + slope * (1 - exp(-0.06 * months)) / (0.06 * months) + rnorm(length(days), sd = 0.01)
  })
  curves[days < as.Date("2015-01-01"), "1Y"] <- NA
  data.frame(date = days, curves, check.names = FALSE)
}

in_new_folder <- function(test = parent.frame()) {
  testthat::skip_if(inherits(try(yieldgrid:::find_grid(), silent = TRUE), "try-error"), "Needs the grid command.")
  withr::local_dir(withr::local_tempdir(.local_envir = test), .local_envir = test)
  withr::local_envvar(GRID_STORE = NA, GRID_CLUSTER = NA, GRID_OFFLINE = "1", .local_envir = test)
}

write_yields <- function(yields, path) {
  yields[-1] <- lapply(yields[-1], function(column) ifelse(is.na(column), "", sprintf("%.17g", column)))
  write.csv(yields, path, row.names = FALSE)
}

# The command's own answer, with its numbers read by a parser that rounds correctly, as R's does not.
command <- function(...) jsonlite::fromJSON(processx::run(yieldgrid:::find_grid(), c(..., "--format", "json"))$stdout)

quietly <- function(code) suppressMessages(suppressWarnings(code, classes = "yieldgrid_warning"))

expect_same_numbers <- function(frame, rows) {
  testthat::expect_identical(names(frame)[seq_along(rows)], names(rows))
  numbers <- names(Filter(is.numeric, rows))
  testthat::expect_gt(length(numbers), 0)
  testthat::expect_identical(lapply(frame[numbers], as.double), lapply(rows[numbers], as.double))
}

no_change <- function(window, horizons) window[nrow(window), ]
