/* The laws themselves. An unknown flux points inward, so that every column of a cell's matrix is plus a layer. */
#include "law.h"

const EdgeLaw LawPort = {1, {TRACE_VALUE}, {[FACE_FRONT] = {[TRACE_VALUE] = {1}}}, true};

/* u = 0 */
const EdgeLaw LawDirichlet = {1, {TRACE_FLUX}, {[FACE_FRONT] = {[TRACE_FLUX] = {-1}}}, false};

/* du/dn = 0 */
const EdgeLaw LawNeumann = {1, {TRACE_VALUE}, {[FACE_FRONT] = {[TRACE_VALUE] = {1}}}, false};

/* Both faces have one u, and what flows out of one flows into the other. */
const EdgeLaw LawContinuous = {2,
                               {TRACE_VALUE, TRACE_FLUX},
                               {[FACE_FRONT] = {[TRACE_FLUX] = {0, -1}, [TRACE_VALUE] = {1, 0}},
                                [FACE_BACK] = {[TRACE_FLUX] = {0, 1}, [TRACE_VALUE] = {1, 0}}},
                               false};

EdgeLaw LawOfImpedance(PetscScalar coefficient)
{
  EdgeLaw law = LawNeumann;

  law.weights[FACE_FRONT][TRACE_FLUX][0] = coefficient;
  return law;
}

EdgeLaw LawOfFluxJump(PetscScalar coefficient)
{
  EdgeLaw law = LawContinuous;

  law.weights[FACE_FRONT][TRACE_FLUX][0] = law.weights[FACE_BACK][TRACE_FLUX][0] = coefficient / 2;
  return law;
}

EdgeLaw LawOfValueJump(PetscScalar coefficient, double scale)
{
  return (EdgeLaw){2,
                   {TRACE_VALUE, TRACE_VALUE},
                   {[FACE_FRONT] = {[TRACE_FLUX] = {0, -coefficient * scale}, [TRACE_VALUE] = {1, -scale / 2}},
                    [FACE_BACK] = {[TRACE_FLUX] = {0, coefficient * scale}, [TRACE_VALUE] = {1, scale / 2}}},
                   false};
}

EdgeLaw LawOnBothFaces(EdgeLaw wall)
{
  wall.faces = 2;
  wall.kinds[1] = wall.kinds[0];
  for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE; trace++)
    wall.weights[FACE_BACK][trace][1] = wall.weights[FACE_FRONT][trace][0];
  return wall;
}

bool LawEqual(const EdgeLaw *one, const EdgeLaw *other)
{
  bool equal = one->faces == other->faces && one->isPort == other->isPort;

  for (PetscInt unknown = 0; unknown < one->faces; unknown++) {
    equal &= one->kinds[unknown] == other->kinds[unknown];
    for (PetscInt face = 0; face < one->faces; face++)
      for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE; trace++)
        equal &= one->weights[face][trace][unknown] == other->weights[face][trace][unknown];
  }
  return equal;
}
