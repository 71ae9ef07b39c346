package features

// Tuned values, which the tests take as they are.
const LeastLogPrior = leastLogPrior

var RivalScore = rivalScore
