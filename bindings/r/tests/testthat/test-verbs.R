test_that("each verb gives the digits of the command on the study that init writes", {
  in_new_folder()
  yields <- daily_yields()
  write_yields(yields, "yields.csv")
  bonds <- data.frame(maturity = c("2Y", "7Y"), coupon = c(1 / 3, 4), amount = c(100, -50))
  write_yields(bonds, "bonds.csv")
  processx::run(find_grid(), c("init", "yields.csv"))

  forecast <- quietly(grid_forecast(yields))
  expect_same_numbers(forecast, command("forecast", "study.toml"))
  expect_identical(forecast$as_of[1], as.Date("2018-06-13"))
  expect_identical(forecast$origin[1], as.Date("2018-06-30"))
  expect_same_numbers(quietly(grid_read(yields)), command("data", "show", "yields.csv"))
  expect_same_numbers(quietly(grid_simulate(yields, paths = 700)), command("simulate", "study.toml", "--paths", "700"))
  expect_same_numbers(quietly(grid_risk(yields, bonds)), command("risk", "study.toml", "--holdings", "bonds.csv"))
  expect_same_numbers(quietly(grid_premia(yields, models = "AFNS")), command("premia", "yields.csv", "--models", "AFNS"))
  fit <- quietly(grid_fit(yields, "DNS", settings = list(model = list(DNS = list(decay = 0.1 / 3)))))
  expect_same_numbers(fit, command("fit", "study.toml", "--model", "DNS", "--set", "model.DNS.decay=0.03333333333333333"))
  expect_type(fit$value, "double")
})

test_that("every form of table is read alike", {
  in_new_folder()
  values <- matrix(4 + sin(1:96) / 3, 48, dimnames = list(NULL, c("2Y", "10Y")))
  ends <- seq(as.Date("2001-02-01"), by = "month", length.out = 48) - 1
  expected <- quietly(grid_read(data.frame(day = ends, values, check.names = FALSE)))
  forms <- list(
    ts(values, start = c(2001, 1), frequency = 12),
    `rownames<-`(values, format(ends)),
    data.frame(values, row.names = format(ends)),
    data.frame(day = as.POSIXct(format(ends), tz = "Asia/Tokyo"), values),
    data.frame(date = factor(rep(ends, 2)), maturity = factor(rep(c("2Y", "10Y"), each = 48)), yield = c(values)),
    expected
  )
  withr::local_options(OutDec = ",", digits = 3)
  for (form in forms) {
    expect_identical(c(quietly(grid_read(form))), c(expected))
  }
  expect_error(grid_read(ts(values, frequency = 4)), "monthly", class = "yieldgrid_refusal")
})

test_that("yields that were read keep the day of an unfinished month", {
  in_new_folder()
  again <- quietly(grid_read(quietly(grid_read(daily_yields()))))
  expect_identical(max(again$as_of), as.Date("2018-06-13"))
})

test_that("doubts are warnings, refusals are errors, and clean data draw neither", {
  in_new_folder()
  expect_warning(grid_read("demo"), "simulated", class = "yieldgrid_warning")
  clean <- expect_silent(grid_read(daily_yields(), to = "2018-05"))
  expect_match(attr(clean, "notes"), "percent", all = FALSE)
  expect_error(grid_forecast("demo", modles = "DNS"), "Did you mean 'models'", class = "yieldgrid_refusal")
  expect_error(grid_forecast("demo", 12), "by name", class = "yieldgrid_refusal")
  expect_error(grid_forecast("demo", window = NA), "NA", class = "yieldgrid_refusal")
  expect_error(grid_table("demo"), "needs a run", class = "yieldgrid_refusal")
})

test_that("a missing command is explained", {
  withr::local_envvar(GRID_PROGRAM = NA, PATH = tempdir())
  expect_error(grid_read("demo"), "Unpack the archive", class = "yieldgrid_not_found")
})
