/* The generalised Gaussian rule on (0, 1) that is exact for x^j and x^j log x, 0 <= j < LOG_RULE_SIZE.
   The nodes ascend and the weights are positive. */
#pragma once

#define LOG_RULE_SIZE 24

extern const double LogRuleNodes[LOG_RULE_SIZE], LogRuleWeights[LOG_RULE_SIZE];

/* The same with fewer points. */
#define SHORT_LOG_RULE_SIZE 12

extern const double ShortLogRuleNodes[SHORT_LOG_RULE_SIZE], ShortLogRuleWeights[SHORT_LOG_RULE_SIZE];
