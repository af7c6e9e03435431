# The first argument has a dot, so that no option is taken for a part of its name.

grid_read <- function(.data, ...) frame_of(call_grid("data show", .data, list(...)))

grid_forecast <- function(.study, ...) frame_of(call_grid("forecast", .study, list(...)))

grid_simulate <- function(.study, ...) frame_of(call_grid("simulate", .study, list(...)))

grid_risk <- function(.study, holdings, ...) frame_of(call_grid("risk", .study, list(holdings = holdings, ...)))

grid_premia <- function(.study, ...) frame_of(call_grid("premia", .study, list(...)))

grid_fit <- function(.study, model, ...) frame_of(call_grid("fit", .study, list(model = model, ...)))
