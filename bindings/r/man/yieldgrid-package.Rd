\name{yieldgrid-package}
\alias{yieldgrid-package}
\alias{yieldgrid}
\docType{package}
\title{Yield-curve forecasts, backtests and tests of accuracy}
\description{
Every function calls the \command{grid} command and gives its digits, in the columns of its CSV. The command is found on the path, or
through the variable \env{GRID_PROGRAM}. The manual is \file{docs/r.md} in the project's repository.
}
\section{Studies}{
The first argument is a table of yields, the path of a file of yields, or a list of either; these get the study that \command{grid init}
would write. A table is a data frame, a matrix with dates for row names, a monthly \code{ts} or a \code{zoo} series.
The argument may also be the path of a study, or the name of a bundled one such as \code{"demo"}.
}
\section{Options}{
Further arguments are the command's options, so that \option{--first-origin} is \code{first_origin}, and the keys of a study, such as
\code{window = 120} or \code{model = list(DNS = list(decay = 0.05))}. An option that takes a file takes a table too. Three are the package's:
\describe{
  \item{\code{settings}}{A list of keys of the study, for those that an option of the same name hides. \code{NULL} takes a key out.}
  \item{\code{add}}{Further models by name: see \code{\link{grid_run}}.}
  \item{\code{progress}}{\code{FALSE} turns the messages of progress off.}
}
}
\section{Results}{
Results are data frames. A month is the \code{Date} of its last day. The attributes \code{warnings} and \code{notes} keep what the
command said beside them.
}
\section{Conditions}{
\describe{
  \item{\code{yieldgrid_warning}}{Something to know before trusting a result, such as a suspect quote.}
  \item{\code{yieldgrid_error}}{The work failed. It is also a \code{yieldgrid_refusal} if the input was refused, and a
    \code{yieldgrid_not_found} if there is no command.}
  \item{\code{yieldgrid_progress}}{A message, with the \code{share} of the work that is done.}
}
}
\seealso{\code{\link{grid_forecast}}, \code{\link{grid_run}}, \code{\link{grid_table}}}
