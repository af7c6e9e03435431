\name{grid_forecast}
\alias{grid_forecast}
\alias{grid_simulate}
\title{Forecast the curve, or draw its paths}
\description{
\code{grid_forecast} forecasts from the latest quotes, with bands, by default 1 to 24 months ahead.
\code{grid_simulate} draws paths whose quantiles are those bands.
}
\usage{
grid_forecast(.study, ...)
grid_simulate(.study, ...)
}
\arguments{
  \item{.study}{Yields, the path of a study, or the name of a bundled one.}
  \item{\dots}{Options of \command{grid forecast}, such as \code{models}, \code{horizon}, \code{on}, \code{of} and \code{output}, or of
    \command{grid simulate}, such as \code{paths}; and keys of the study.}
}
\value{
A data frame with a row for each model, horizon and maturity, or with a row for each path and month and a column for each maturity.
}
\seealso{\link{yieldgrid-package}, for studies, options and conditions.}
\examples{
if (nzchar(Sys.getenv("GRID_PROGRAM")) || nzchar(Sys.which("grid"))) {
  grid_forecast("demo", models = "DNS", horizon = 12, of = "10Y - 2Y", below = 0)
}
}
