\name{grid_status}
\alias{grid_status}
\alias{grid_cancel}
\alias{grid_remove}
\title{Follow, stop or delete a run}
\description{
\code{grid_status} gives a run's state and counts of fits. \code{grid_cancel} stops a run that is going on a cluster, and keeps its results.
\code{grid_remove} deletes a run, and its results unless another run uses them.
}
\usage{
grid_status(.run, ...)
grid_cancel(.run)
grid_remove(.run)
}
\arguments{
  \item{.run}{From \code{\link{grid_run}} or \code{\link{grid_stored_run}}.}
  \item{\dots}{\code{watch = TRUE} first waits for the run's end, and fails if it did not finish.}
}
\value{
\code{grid_status} gives a data frame of one row.
}
\seealso{\link{yieldgrid-package}, for studies, options and conditions.}
\examples{
if (nzchar(Sys.getenv("GRID_PROGRAM")) || nzchar(Sys.which("grid"))) {
  run <- grid_run("demo", models = "RW", store = tempfile())
  grid_status(run)
  grid_remove(run)
}
}
