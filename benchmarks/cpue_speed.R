# The same 8-model selection with MASS::glm.nb. Prints wall seconds, CPU seconds and the 8 AICs.
library(MASS)
days <- read.csv(commandArgs(TRUE)[1], stringsAsFactors = TRUE)
days$year <- factor(days$year)
covariates <- c("water_temp", "weather", "wind")
subsets <- unlist(lapply(0:3, function(n) combn(covariates, n, simplify = FALSE)), recursive = FALSE)

select <- function() {
  sort(sapply(subsets, function(terms) {
    AIC(glm.nb(reformulate(c("year", terms, "offset(log(effort))"), "catch"), data = days))
  }))
}

aic <- select()
if (length(commandArgs(TRUE)) > 1) {
  took <- system.time(select())
  cat(took[["elapsed"]], took[["user.self"]] + took[["sys.self"]], format(aic, digits = 12), "\n")
}
