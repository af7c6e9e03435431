library(testthat)
library(yieldgrid)

results <- Sys.getenv("GRID_TEST_RESULTS")
reporters <- c(CheckReporter$new(), if (nzchar(results)) JunitReporter$new(file = results))
test_check("yieldgrid", reporter = MultiReporter$new(reporters))
