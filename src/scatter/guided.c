/* Guided waves: Bloch modes with a real wavenumber beyond k, whose tails fall like exp(-kappa x2). */
#include "far_field.h"

/* Below the first diffraction threshold only, as above it every Bloch wave can radiate. A Dirichlet surface guides
   nothing unless it overhangs. */
bool MayGuide(const Problem *problem, const Surface *surface)
{
  if (Wavenumber(problem) * problem->period >= M_PI || SurfaceIsFlat(surface)) return false;
  return problem->polarization == PERI_TM || !CurveIsGraph(&surface->tile);
}

static PetscErrorCode AddMode(Model *model, PeriMarch march, PetscScalar lambda, double decay)
{
  GuidedMode mode = {carg(lambda) / model->problem->period, decay, {{0}, {0}}};

  PetscFunctionBegin;
  PetscCall(TracesCreate(march->size, 2, &mode.traces));
  for (PetscInt side = 0; side < 2; side++)
    PetscCall(MarchBlochMode(march, side == PERI_RIGHT ? lambda : 1 / lambda, BlockColumns(mode.traces.flux, side, 1),
                             BlockColumns(mode.traces.value, side, 1)));
  Append(model->modes, model->modeCount, mode);
  for (PetscInt i = model->modeCount - 1; i && model->modes[i - 1].wavenumber > mode.wavenumber; i--) {
    model->modes[i] = model->modes[i - 1];
    model->modes[i - 1] = mode;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The PML's own modes have kappa near i j pi/D, with D the complex height of the lid, which is far from real. Even when
   a guided wave is too weak to stand out among them, the lowest tells of it: under a Dirichlet lid, its
   kappa coth(kappa D) is the rate at which the guided tail would fall. */
PetscErrorCode ModelFindGuidedModes(Model *model, PeriMarch march)
{
  const Absorber *absorber = &model->layout.absorber;
  const PetscScalar height = absorber->stretch.H - model->layout.surface.top + StretchThickness(absorber->stretch);
  const double k = absorber->k, T = model->problem->period;
  const double faintest = 4 / LongestLayer(model->problem, 0); /* a slower tail fits in no PML */
  PetscScalar lowest = INFINITY;

  PetscFunctionBegin;
  model->tailDecay = INFINITY;
  for (PetscInt j = 0; j < march->size; j++) {
    const PetscScalar lambda = march->rightGoing[j], alpha = -I * clog(lambda) / T,
                      kappa = csqrt(alpha * alpha - k * k);
    const double leak = 30 * Modulus(kappa * kappa / alpha) * exp(-2 * creal(kappa * height)) +
                        1e3 * exp(-model->layout.effort.digits) / T;

    /* The PML and the mesh move a guided mode off the circle by the leak, and by more near the edge of its band. */
    if (Modulus(lambda) < 0.9) continue;
    if (Modulus(kappa) < Modulus(lowest)) lowest = kappa;
    if (creal(kappa) < faintest || creal(kappa * height) < 2 || fabs(cimag(kappa)) > 0.1 * creal(kappa) ||
        fabs(cimag(alpha)) * fmin(1, Modulus(lambda + 1)) > leak)
      continue;
    PetscCall(AddMode(model, march, lambda, creal(kappa)));
    model->tailDecay = fmin(model->tailDecay, creal(kappa));
  }
  const PetscScalar ratio = ctanh(lowest * height), weakest = absorber->neumannLid ? lowest * ratio : lowest / ratio;
  if (creal(weakest * height) < 4 && creal(weakest) > fabs(cimag(weakest)))
    model->tailDecay = fmin(model->tailDecay, creal(weakest));
  if (isinf(model->tailDecay) || model->tailDecay < faintest) model->tailDecay = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The integral over the wall, PML and all, of u dv/dx1 - v du/dx1. It is zero for two Bloch modes unless they are
 * twins. */
static PetscScalar Reaction(const Node nodes[], Traces u, PetscInt i, Traces v, PetscInt j)
{
  PetscScalar sum = 0;

  for (PetscInt node = 0; node < u.flux.rows; node++)
    sum +=
        nodes[node].weight * (At(u.value, node, i) * At(v.flux, node, j) - At(v.value, node, j) * At(u.flux, node, i));
  return sum;
}

/* The modulus of c, where below H the left-going twin is c times the conjugate of the right-going mode. The reaction
   of the two is then 2 i c times the latter's power. */
static double TwinRatio(const Model *model, const GuidedMode *mode)
{
  const Block values = BlockRows(mode->traces.value, 0, ModelPhysicalNodes(model));

  return BlockNorm(BlockColumns(values, PERI_LEFT, 1)) / BlockNorm(BlockColumns(values, PERI_RIGHT, 1));
}

PetscErrorCode GuidedPower(const Solution *solution, Block powers)
{
  const Model *model = solution->model;
  const Node *nodes = model->cells[PERIODIC_KIND]->boundary.nodes;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    Traces outgoing;

    PetscCall(SolutionOutgoing(solution, (PeriSide)side, &outgoing));
    for (PetscInt i = 0; i < model->modeCount; i++) {
      const Traces mode = model->modes[i].traces;
      const double own = Modulus(Reaction(nodes, mode, PERI_LEFT, mode, PERI_RIGHT)),
                   ratio = TwinRatio(model, &model->modes[i]);

      for (PetscInt column = 0; column < solution->count; column++) {
        const double amplitude = Modulus(Reaction(nodes, mode, 1 - side, outgoing, column)) / own;
        const double power = Square(amplitude) * own / 2 * (side == PERI_RIGHT ? 1 / ratio : ratio);

        At(powers, POWER_MODES + 2 * i + side, column) = power;
        At(powers, POWER_GUIDED, column) += power;
      }
    }
    PetscCall(TracesDestroy(&outgoing));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
