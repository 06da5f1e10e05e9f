# The R side of a row: `Rscript peers.R WORK FILE` prints its time and answers as JSON.

answers_json <- function(values) paste0('"answers":[', paste0(sprintf("[%.17g,0]", values), collapse = ","), "]")

read <- function(file) {
  bars <- data.table::fread(file, sep = ";", col.names = c("time", "open", "high", "low", "close", "volume"))
  times <- as.numeric(as.POSIXct(bars$time, format = "%Y%m%d %H%M%S", tz = "UTC"))
  answers_json(c(nrow(bars), range(times), tail(bars$close, 1)))
}

garch <- function(file) {
  suppressMessages(library(fGarch))
  returns <- read.csv(file)[[1]]
  fit <- function() garchFit(~ garch(1, 1), data = returns, trace = FALSE)
  estimates <- coef(fit())
  seconds <- min(replicate(5, system.time(fit())[["elapsed"]]))
  paste0('"seconds":', seconds, ",", answers_json(estimates))
}

watchlist <- function(file) {
  suppressMessages(library(fGarch))
  panel <- read.csv(file)
  forecasts <- sapply(split(panel$close, panel$symbol), function(close) {
    fit <- garchFit(~ garch(1, 1), data = 100 * diff(log(close)), trace = FALSE)
    sqrt(252 * mean(predict(fit, n.ahead = 22)$standardDeviation^2))
  })
  answers_json(c(length(forecasts), median(forecasts)))
}

words <- commandArgs(trailingOnly = TRUE)
cat("{", list(read = read, garch = garch, watchlist = watchlist)[[words[1]]](words[2]), "}\n")
