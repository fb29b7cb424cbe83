#include "numerics/log_rule.h"
#include "harness.h"

static PetscErrorCode NodesAscendAndWeightsArePositive(void)
{
  Expect(LogRuleNodes[0] > 0 && LogRuleNodes[LOG_RULE_SIZE - 1] < 1);
  for (PetscInt i = 1; i < LOG_RULE_SIZE; i++) Expect(LogRuleNodes[i - 1] < LogRuleNodes[i]);
  for (PetscInt i = 0; i < LOG_RULE_SIZE; i++) Expect(LogRuleWeights[i] > 0);
  return PETSC_SUCCESS;
}

/* The integrals of x^j and x^j log x are 1/(j + 1) and -1/(j + 1)^2. */
static PetscErrorCode MomentsAreExact(void)
{
  for (PetscInt j = 0; j < LOG_RULE_SIZE; j++) {
    double plain = 0, singular = 0;
    for (PetscInt i = 0; i < LOG_RULE_SIZE; i++) {
      const double term = LogRuleWeights[i] * pow(LogRuleNodes[i], j);
      plain += term;
      singular += term * log(LogRuleNodes[i]);
    }
    ExpectBelow(fabs(plain * (j + 1) - 1), 1e-15);
    ExpectBelow(fabs(singular * (j + 1) * (j + 1) + 1), 1e-15);
  }
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(NodesAscendAndWeightsArePositive), TEST_CASE(MomentsAreExact))
