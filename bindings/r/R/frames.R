# Makes a data frame of the command's typed columns. Each chunk holds some rows of every column.
to_frame <- function(names, types, chunks) {
  columns <- lapply(seq_along(names), function(place) {
    to_column(types[[place]], unlist(lapply(chunks, `[[`, place), use.names = FALSE))
  })
  list2DF(stats::setNames(columns, unlist(names)))
}

# One chunk of a column as a vector. Numbers among text become text, since R has no column for both.
to_vector <- function(cells) {
  cells[lengths(cells) == 0] <- NA
  unlist(cells, use.names = FALSE)
}

to_column <- function(type, cells) {
  switch(type,
    integer = as.integer(cells),
    number = as.double(cells),
    month = month_end(cells),
    date = as.Date(as.character(cells), format = "%Y-%m-%d"),
    as.character(cells)
  )
}

month_end <- function(months) {
  distinct <- unique(months)
  first <- as.Date(paste0(distinct, "-01"), format = "%Y-%m-%d")
  ends <- as.Date(format(first + 31, "%Y-%m-01"), format = "%Y-%m-%d") - 1
  ends[match(months, distinct)]
}
