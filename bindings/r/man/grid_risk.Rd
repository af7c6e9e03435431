\name{grid_risk}
\alias{grid_risk}
\title{The risk of a bond portfolio}
\description{
A portfolio's value, duration, expected return, value at risk and expected shortfall, with their record.
}
\usage{
grid_risk(.study, holdings, ...)
}
\arguments{
  \item{.study}{Yields, the path of a study, or the name of a bundled one.}
  \item{holdings}{A table or file of bonds (\code{maturity}, \code{coupon}, \code{amount}) or cash flows (\code{maturity}, \code{amount}).}
  \item{\dots}{Options of \command{grid risk}, such as \code{horizon} and \code{levels}, and keys of the study.}
}
\value{
A data frame with a row for each horizon and level.
}
\seealso{\link{yieldgrid-package}, for studies, options and conditions.}
\examples{
if (nzchar(Sys.getenv("GRID_PROGRAM")) || nzchar(Sys.which("grid"))) {
  grid_risk("demo", data.frame(maturity = "5Y", coupon = 4, amount = 100), horizon = 1)
}
}
