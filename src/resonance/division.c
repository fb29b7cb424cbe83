/* The parts have equal ratios of k0. One with an obstacle is halved, until that is gone or the part is a sliver. */
#include "division.h"
#include "obstacles.h"

/* These are empirical. */
#define WIDEST 1.5        /* the ratio of the k0 that one mesh serves */
#define NARROWEST 1.004   /* the ratio that is not halved again */
#define CUT_OFFSET 0.0137 /* moves a cut between two such parts off a round number, at which a pole may lie */
#define HEIGHT 0.05       /* of a contour above the real axis, and its least depth, over its width */

typedef struct {
  const Problem *problem;
  const Structure *structure;
  const ModelContacts *contacts;
  RealList *cuts;
  Obstacle obstacle; /* in the first run of slivers that have one */
  double blocked[2]; /* the k0 of that run */
} Division;

Region RegionOfPart(Window window, double from, double to)
{
  const double height = HEIGHT * (to - from);

  return RegionCreate(from, to, fmin(window.leastQ, to / (2 * height)), height);
}

static PetscErrorCode Divide(Division *division, double from, double to)
{
  const Region region = RegionOfPart(division->problem->window, from, to);
  const double middle = from + (0.5 + CUT_OFFSET) * (to - from);
  const bool isBlocked = division->obstacle.kind != OBSTACLE_NONE;
  Obstacle obstacle;

  PetscFunctionBegin;
  if (isBlocked && from > division->blocked[1]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ObstacleFind(division->problem, division->structure, division->contacts, &region, &obstacle));
  if (obstacle.kind == OBSTACLE_NONE) Append(division->cuts->values, division->cuts->count, to);
  else if (to > NARROWEST * from) {
    PetscCall(Divide(division, from, middle));
    PetscCall(Divide(division, middle, to));
  } else {
    if (!isBlocked) division->blocked[0] = from;
    division->blocked[1] = to;
    division->obstacle = FirstObstacle(division->obstacle, obstacle);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WindowDivide(const Problem *problem, const Structure *structure, RealList *cuts)
{
  const double *wavelengths = problem->window.wavelengths, ratio = wavelengths[1] / wavelengths[0];
  const PetscInt parts = (PetscInt)ceil(log(ratio) / log(WIDEST));
  const char *prefix = Prefix(problem->owner);
  Owned(ModelContactsDestroy) ModelContacts contacts = {0};
  Division division = {problem, structure, &contacts, cuts, .obstacle = {OBSTACLE_NONE, NULL}};
  double from = 2 * M_PI / wavelengths[1];

  PetscFunctionBegin;
  PetscCall(ModelContactsCreate(problem, structure, &contacts));
  Append(cuts->values, cuts->count, from);
  for (PetscInt i = 1; i <= parts; i++) {
    const double to = 2 * M_PI / (i == parts ? wavelengths[0] : wavelengths[1] / pow(ratio, (i + CUT_OFFSET) / parts));

    PetscCall(Divide(&division, from, to));
    from = to;
  }
  /* The message adds a sliver on each side, since another window is cut elsewhere. */
  const Material *material = division.obstacle.material;
  CheckInput(division.obstacle.kind == OBSTACLE_NONE,
             "from the wavelength %.5g to %.5g, %s %.120s %s; leave that part out of -%sresonances, or raise "
             "-%sresonance_q if the material has loss",
             2 * M_PI / division.blocked[1] / NARROWEST, 2 * M_PI / division.blocked[0] * NARROWEST, material->option,
             material->text, ObstacleText(division.obstacle.kind), prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}
