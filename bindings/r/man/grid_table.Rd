\name{grid_table}
\alias{grid_table}
\alias{grid_forecasts}
\alias{grid_tests}
\alias{grid_weights}
\alias{grid_fits}
\alias{grid_sweep}
\alias{grid_report}
\title{Query a run}
\description{
\code{grid_table} gives RMSPEs and the scores of the bands, \code{grid_forecasts} every forecast with its outcome, \code{grid_tests} tests of
equal accuracy, \code{grid_weights} the combinations' weights, \code{grid_fits} each fit's status, and \code{grid_sweep} the verdict on
each sweep. \code{grid_report} writes the findings, tables and figures.
}
\usage{
grid_table(.run, ...)
grid_forecasts(.run, ...)
grid_tests(.run, ...)
grid_weights(.run, ...)
grid_fits(.run, ...)
grid_sweep(.run, ...)
grid_report(.run, output = "report.html")
}
\arguments{
  \item{.run}{From \code{\link{grid_run}} or \code{\link{grid_stored_run}}.}
  \item{\dots}{Options of the command of the same name, such as \code{models}, \code{horizon} and \code{benchmark}.}
  \item{output}{An \file{.html} page, or a folder.}
}
\value{
A data frame, where the maturity \code{"trace"} is the whole curve. \code{grid_report} gives \code{output}.
}
\seealso{\link{yieldgrid-package}, for studies, options and conditions.}
\examples{
if (nzchar(Sys.getenv("GRID_PROGRAM")) || nzchar(Sys.which("grid"))) {
  run <- grid_run("demo", models = "RW", store = tempfile())
  grid_tests(run, horizon = 12, test = "diebold-mariano")
}
}
