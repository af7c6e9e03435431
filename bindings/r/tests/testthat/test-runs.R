test_that("a function sees its window alone", {
  in_new_folder()
  seen <- list()
  spy <- function(window, horizons) {
    seen[[rownames(window)[nrow(window)]]] <<- window
    no_change(window, horizons)
  }
  run <- quietly(grid_run(daily_yields(), models = "RW", add = list(SPY = spy), first_origin = "2014-11", window = 36))
  expect_identical(names(seen)[c(1, length(seen))], c("2014-11", "2018-04"))
  expect_identical(unique(vapply(seen, nrow, 0L)), 36L)
  expect_identical(colnames(seen[["2014-12"]]), c("3", "24", "60", "120"))
  expect_identical(colnames(seen[["2015-01"]]), c("3", "12", "24", "60", "120"))
  expect_identical(unique(quietly(grid_table(run, models = "SPY"))$ratio), 1)
})

test_that("every form of answer gives the same forecasts", {
  in_new_folder()
  curve <- function(h, window) window[nrow(window), ] + h / 30
  rows <- function(window, horizons) do.call(rbind, lapply(horizons, curve, window))
  forms <- list(
    LIST = function(window, horizons) lapply(horizons, curve, window),
    NAMED = function(window, horizons) rev(lapply(setNames(horizons, horizons), function(h) rev(curve(h, window)))),
    ROWS = rows,
    BARE = function(window, horizons) lapply(horizons, function(h) unname(curve(h, window))),
    COLUMNS = function(window, horizons) sapply(horizons, curve, window),
    LONG = function(window, horizons) {
      data.frame(expand.grid(horizon = horizons, maturity = colnames(window)), forecast = c(rows(window, horizons)))
    }
  )
  # As many maturities as horizons, and one number among both.
  run <- quietly(grid_run(daily_yields(), models = "RW", add = forms, maturities = c(3, 24, 60), horizons = c(1, 3, 6)))
  all <- quietly(grid_forecasts(run))
  by_model <- split(all$forecast, all$model)
  for (name in names(forms)) {
    expect_identical(by_model[[name]], by_model$RW + all$horizon[all$model == "RW"] / 30, label = name)
  }
})

test_that("a short form of answer is understood", {
  in_new_folder()
  ratios <- function(add, ...) unique(quietly(grid_table(grid_run(daily_yields(), models = "RW", add = add, ...)))$ratio)
  last_row <- function(window, horizons) tail(window, 1)
  bare_rows <- function(window, horizons) unname(window[rep(nrow(window), 3), ])
  expect_identical(ratios(list(A = last_row, B = bare_rows), maturities = c(3, 60)), 1)
  expect_identical(ratios(list(A = last_row, B = bare_rows, C = no_change), maturities = 60), 1)
})

test_that("text in UTF-8 stays so in the C locale", {
  in_new_folder()
  withr::local_locale(c(LC_CTYPE = "C"))
  unmarked <- function(text) rawToChar(charToRaw(text))
  yields <- daily_yields()
  names(yields)[2] <- unmarked("3\u30f6\u6708")
  name <- unmarked("Mod\u00e8le")
  run <- quietly(grid_run(yields, name = name, models = "RW", add = setNames(list(no_change), name)))
  forecasts <- quietly(grid_forecasts(run, models = name))
  expect_identical(c(run$name, unique(forecasts$model)), rep("Mod\u00e8le", 2))
  expect_true(3 %in% forecasts$maturity)
})

test_that("a function's failure names its window", {
  in_new_folder()
  try_model <- function(own, ...) quietly(grid_run(daily_yields(), add = list(MINE = own), first_origin = "2016-03", ...))
  expect_error(try_model(function(window, horizons) stop("singular")), "MINE failed .* 2016-03: singular", class = "yieldgrid_error")
  expect_error(try_model(function(window, horizons) 1:2), "length 2 without names, for 5", class = "yieldgrid_error")
  expect_error(try_model(function(window, horizons) tail(window, 3)), "named by the horizons", class = "yieldgrid_error")
  expect_error(try_model(function(window, horizons) no_change(window) / 0), "2016-03: .*infinite", class = "yieldgrid_error")
  expect_error(try_model(function(window, horizons) NULL), "no forecast from any", class = "yieldgrid_error")
  expect_error(try_model(function(window, horizons) matrix(4, 3, 3), maturities = c(3, 24, 60)), "horizons or maturities")
  expect_error(try_model(function(window, horizons) no_change(window) / 100), "in percent", class = "yieldgrid_refusal")
})

test_that("odd names stay text, and no file is left but the store", {
  in_new_folder()
  dir.create("scratch")
  withr::local_envvar(TMPDIR = normalizePath("scratch"))
  before <- list.files(tempdir(), recursive = TRUE)
  name <- "--a \"b\" 'c' $(touch x); \u5229\u56de\u308a=*"
  run <- quietly(grid_run(daily_yields(), name = name, store = "-my store", models = "RW", add = setNames(list(no_change), name)))
  withr::with_dir("scratch", {
    expect_identical(quietly(grid_status(run))$run, name)
    expect_identical(unique(quietly(grid_forecasts(run, models = name))$model), name)
  })
  expect_identical(basename(setdiff(list.files(tempdir(), recursive = TRUE), before)), "-my store")
})

test_that("a run answers as the command does, until another takes its name", {
  in_new_folder()
  run <- quietly(grid_run(daily_yields(), name = "one"))
  for (query in c("table", "tests", "weights", "forecasts")) {
    expect_same_numbers(quietly(get(paste0("grid_", query))(run, horizon = 6)), command(query, "one", "--horizon", "6"))
  }
  expect_match(readLines(quietly(grid_report(run))), "<svg", all = FALSE)
  quietly(grid_run(daily_yields(), name = "one", models = "RW"))
  expect_error(grid_table(run), "taken the name", class = "yieldgrid_refusal")
  expect_identical(unique(quietly(grid_table(grid_stored_run("one")))$model), "RW")
})

test_that("an interrupt stops the work and keeps what is stored", {
  skip_on_os("windows")
  in_new_folder()
  interrupt_once_begun <- function(progress) {
    if (!grepl("%  0/", conditionMessage(progress), fixed = TRUE)) tools::pskill(Sys.getpid(), tools::SIGINT)
    invokeRestart("muffleMessage")
  }
  ended <- tryCatch(
    withCallingHandlers(grid_run("demo", name = "long", bootstrap = 1000), yieldgrid_progress = interrupt_once_begun),
    interrupt = function(condition) "interrupted"
  )
  expect_identical(ended, "interrupted")
  status <- grid_status(grid_stored_run("long"))
  expect_identical(status$state, "interrupted")
  expect_gt(status$fits_done, 0)
})
