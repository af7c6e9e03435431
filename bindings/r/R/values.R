# Writes R's values as those of a request.
to_json <- function(request) {
  jsonlite::toJSON(plain(request), auto_unbox = TRUE, null = "null", json_verbatim = TRUE)
}

plain <- function(value) {
  if (is.function(value)) {
    refuse("A model as a function goes under add, as in add = list(MINE = f).")
  }
  if (is_table(value)) {
    return(list(csv = to_csv(as_frame(value))))
  }
  if (is_date(value) || is.factor(value)) {
    value <- cell_text(value)
  }
  if (is.list(value) || !is.null(names(value))) {
    return(with_utf8_names(lapply(value, plain)))
  }
  if (anyNA(value) || any(is.infinite(value))) {
    refuse("A setting is NA or infinite. NULL leaves one out.")
  }
  if (is.double(value)) exact_json(value) else if (is.character(value)) as_utf8(value) else value
}

# jsonlite would keep only fifteen digits.
exact_json <- function(numbers) {
  listed <- paste(cell_text(numbers), collapse = ",")
  structure(if (length(numbers) == 1) listed else paste0("[", listed, "]"), class = "json")
}

# In the C locale, R would turn the bytes of a script or file in UTF-8 into such text as <c3><bc>.
as_utf8 <- function(text) {
  if (!l10n_info()[["MBCS"]] && length(text) > 0) {
    Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  }
  enc2utf8(text)
}

with_utf8_names <- function(items) if (length(names(items)) == 0) items else stats::setNames(items, as_utf8(names(items)))

is_table <- function(value) is.data.frame(value) || is.matrix(value) || inherits(value, c("ts", "zoo"))

is_date <- function(value) inherits(value, c("Date", "POSIXt", "yearmon", "yearmonth"))

# Dates that are kept beside the columns become the first of them.
as_frame <- function(table) {
  if (stats::is.ts(table)) {
    if (stats::frequency(table) != 12) refuse("A ts must be monthly. Other data need a column of dates.")
    months <- round(12 * as.numeric(stats::time(table)))
    dates <- sprintf("%04d-%02d", months %/% 12, months %% 12 + 1)
  } else if (inherits(table, "zoo")) {
    dates <- stats::time(table)
  } else {
    dates <- if (is.matrix(table) || is.character(attr(table, "row.names"))) rownames(table)
  }
  columns <- if (is.data.frame(table)) as.list(table) else matrix_columns(table)
  c(if (!is.null(dates)) list(date = dates), columns)
}

matrix_columns <- function(table) {
  values <- matrix(unclass(table), nrow = NROW(table))
  headings <- if (is.null(colnames(table))) character(ncol(values)) else colnames(table)
  stats::setNames(lapply(seq_len(ncol(values)), function(column) values[, column]), headings)
}

# A moment stands for its day in its own time zone.
cell_text <- function(column) {
  if (is_date(column)) {
    format(column, format = if (inherits(column, c("Date", "POSIXt"))) "%Y-%m-%d" else "%Y-%m")
  } else if (is.double(column)) {
    sprintf("%.17g", column)
  } else {
    as_utf8(as.character(column))
  }
}

# The columns as a file would hold them, for the command's own reader.
to_csv <- function(columns) {
  quoted <- function(text) paste0('"', gsub('"', '""', text, fixed = TRUE), '"', recycle0 = TRUE)
  cells <- lapply(unname(columns), function(column) {
    if (!is.null(dim(column))) refuse("A column of the data frame is itself a table. Give each series a column of its own.")
    text <- cell_text(column)
    ifelse(is.na(column), "", if (is.numeric(column)) text else quoted(text))
  })
  heading <- paste(quoted(as_utf8(names(columns))), collapse = ",")
  paste0(c(heading, do.call(paste, c(cells, sep = ","))), "\n", collapse = "")
}
