\name{grid_read}
\alias{grid_read}
\title{Read yields as the models see them}
\description{
Reads a publisher's file, a table or a study's data into monthly yields in percent.
}
\usage{
grid_read(.data, ...)
}
\arguments{
  \item{.data}{Yields, the path of a study, or the name of a bundled one.}
  \item{\dots}{Options of \command{grid data show}, such as \code{units = "decimal"}, or \code{macro = TRUE} for macro series.}
}
\value{
A data frame with the columns \code{date}, \code{maturity}, \code{yield} and \code{as_of}.
}
\seealso{\link{yieldgrid-package}, for studies, options and conditions.}
\examples{
if (nzchar(Sys.getenv("GRID_PROGRAM")) || nzchar(Sys.which("grid"))) {
  head(grid_read("demo"))
}
}
