\name{grid_run}
\alias{grid_run}
\alias{grid_stored_run}
\title{Backtest a study}
\description{
\code{grid_run} fits a study's models on every window and stores their forecasts. Only what the store lacks is computed, so after an
interrupt the same call goes on. \code{grid_stored_run} finds an earlier run by its name.
}
\usage{
grid_run(.study, ...)
grid_stored_run(name, ...)
}
\arguments{
  \item{.study}{Yields, the path of a study, or the name of a bundled one.}
  \item{name}{As \command{grid runs} lists it.}
  \item{\dots}{Options of \command{grid run}, such as \code{models}, \code{name}, \code{store}, \code{cluster} and \code{detach}; keys of
    the study; and \code{add}. For a stored run, only where it is.}
}
\section{Models as functions}{
\code{add = list(MINE = f)} adds a model, here and in \code{\link{grid_forecast}}, \code{\link{grid_simulate}} and \code{\link{grid_risk}}.
\code{f(window, horizons)} is called once for each origin. \code{window} is a matrix with a row for each month up to the origin, and a
column for each maturity that was quoted by then.

It returns yields in percent: a list of curves, one for each horizon; a matrix with a row for each, which needs names if it is
square; one curve for all; or \code{NULL}.
For bands of its own it returns a data frame with the columns \code{horizon}, \code{maturity}, \code{forecast} and such pairs as
\code{lower_90} and \code{upper_90}. A table or file of forecasts may stand in place of \code{f}.
}
\value{
A run, for \code{\link{grid_table}} and the other questions.
}
\seealso{\link{yieldgrid-package}, for studies, options and conditions.}
\examples{
if (nzchar(Sys.getenv("GRID_PROGRAM")) || nzchar(Sys.which("grid"))) {
  no_change <- function(window, horizons) window[nrow(window), ]
  run <- grid_run("demo", models = "DNS", add = list(MINE = no_change), store = tempfile())
  subset(grid_table(run), maturity == "trace", c(model, horizon, ratio))
}
}
