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
static PetscErrorCode ExpectExactMoments(PetscInt size, const double nodes[], const double weights[])
{
  for (PetscInt j = 0; j < size; j++) {
    double plain = 0, singular = 0;
    for (PetscInt i = 0; i < size; i++) {
      const double term = weights[i] * pow(nodes[i], j);
      plain += term;
      singular += term * log(nodes[i]);
    }
    ExpectBelow(fabs(plain * (j + 1) - 1), 1e-15);
    ExpectBelow(fabs(singular * (j + 1) * (j + 1) + 1), 1e-15);
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode MomentsAreExact(void)
{
  return ExpectExactMoments(LOG_RULE_SIZE, LogRuleNodes, LogRuleWeights);
}

static PetscErrorCode ShortMomentsAreExact(void)
{
  return ExpectExactMoments(SHORT_LOG_RULE_SIZE, ShortLogRuleNodes, ShortLogRuleWeights);
}

TEST_MAIN(TEST_CASE(NodesAscendAndWeightsArePositive), TEST_CASE(MomentsAreExact), TEST_CASE(ShortMomentsAreExact))
