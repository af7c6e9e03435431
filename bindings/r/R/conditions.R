grid_condition <- function(text, classes, ...) {
  structure(list(message = text, call = NULL, ...), class = c(classes, "condition"))
}

fail <- function(..., class = NULL, parent = NULL) {
  stop(grid_condition(paste0(...), c(class, "yieldgrid_error", "error"), parent = parent))
}

refuse <- function(...) fail(..., class = "yieldgrid_refusal")

warn <- function(text) warning(grid_condition(text, c("yieldgrid_warning", "warning")))

show_progress <- function(share, text) {
  message(grid_condition(paste0(text, "\n"), c("yieldgrid_progress", "message"), share = share))
}
