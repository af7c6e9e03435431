\name{grid_fit}
\alias{grid_fit}
\alias{grid_premia}
\title{Fit models to the whole sample}
\description{
\code{grid_fit} gives one model's parameters, likelihood, errors and factors. \code{grid_premia} splits yields into expected short rates
and term premia; bare yields get the models \code{ACM} and \code{AFNS}.
}
\usage{
grid_fit(.study, model, ...)
grid_premia(.study, ...)
}
\arguments{
  \item{.study}{Yields, the path of a study, or the name of a bundled one.}
  \item{model}{The model's name. Its own keys go under \code{settings}.}
  \item{\dots}{Options of \command{grid fit} or \command{grid premia}, such as \code{to} or \code{daily}, and keys of the study.}
}
\value{
A long data frame: by \code{section} and \code{name} for a fit, and by model, date and maturity for premia.
}
\seealso{\link{yieldgrid-package}, for studies, options and conditions.}
\examples{
if (nzchar(Sys.getenv("GRID_PROGRAM")) || nzchar(Sys.which("grid"))) {
  subset(grid_fit("demo", "DNS"), section == "parameter")
}
}
