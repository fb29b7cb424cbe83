/* Tells which vertices are hard, how many nodes their panels need, and which exponents their tips have. */
#include "hard_corner.h"
#include "geometry/cusp.h"

/* These are empirical. */
#define HARD_EXPONENT 0.45    /* a vertex is hard if Re nu is below this plus |Im nu| */
#define CARRIED_EXPONENT 0.95 /* the Re nu up to which its tips hold the other powers too */
#define MOST_COUPLED 20       /* see OrderOfPenetrableJoint() */

/* A corner of dielectrics alone is left to graded panels. */
static bool HasMetalOrWall(const Physics *physics, PetscInt count, const Sector sectors[])
{
  for (const Sector *sector = sectors; sector < sectors + count; sector++)
    for (PetscInt component = 0; component < physics->components; component++)
      if (sector->law != LAW_INTERFACE || creal(RegionMedium(physics, sector->region).p[component]) < 0) return true;
  return false;
}

static bool IsHard(PetscScalar nu)
{
  return creal(nu) < HARD_EXPONENT + fabs(cimag(nu));
}

/* Moves those that a tip should hold to the front, in their order. Returns their number. */
static PetscInt PutCarriedFirst(Exponents *exponents)
{
  PetscInt count = 0;

  for (PetscInt i = 0; i < exponents->count && count < TIP_EXPONENTS; i++) {
    const PetscScalar nu = exponents->values[i];

    if (!IsHard(nu) && creal(nu) >= CARRIED_EXPONENT) continue;
    memmove(exponents->values + count + 1, exponents->values + count, (i - count) * sizeof nu);
    exponents->values[count++] = nu;
  }
  return count;
}

void HardCornerSet(const Physics *physics, PetscInt count, const Sector sectors[], HardCorner *corner)
{
  bool hard = false;

  *corner = (HardCorner){.finiteLaw = HasFiniteLaw(physics, count, sectors)};
  if (IsContact(count, sectors) || !WeightJumps(physics, count, sectors)) return;
  if (!HasMetalOrWall(physics, count, sectors)) return;
  VertexExponents(physics, count, sectors, &corner->exponents);
  corner->carried = PutCarriedFirst(&corner->exponents);
  for (PetscInt i = 0; i < corner->carried; i++) {
    hard |= IsHard(corner->exponents.values[i]);
    corner->oscillation = fmax(corner->oscillation, fabs(cimag(corner->exponents.values[i])));
  }
  if (!hard) corner->carried = 0;
  for (PetscInt i = 0; i < count; i++) corner->k = fmax(corner->k, Modulus(RegionMedium(physics, sectors[i].region).k));
}

/* The least n at which the Chebyshev series of amplitude t^a has converged: OrderOfPower(), for a complex a. The
   Gamma function is Stirling's. */
static double OrderOfComplexPower(double nepers, double amplitude, PetscScalar a)
{
  const PetscScalar z = 2 * a + 1;
  const double size = M_PI * fabs(cimag(a)) + creal((z - 0.5) * clog(z) - z) + log(2 * M_PI) / 2 - creal(a) * log(4);

  if (amplitude < exp(-nepers)) return 0;
  return fmax(exp((nepers + log(amplitude) + size) / creal(z)) + creal(a) / 4, Modulus(a));
}

/* Each power that the tip holds brings r^(nu + 2) with the wave, and r^(nu + 1) with a bend or a finite law. */
double OrderOfTip(Accuracy accuracy, const HardCorner *corner, const Joint *joint, double clearance, double length,
                  double power)
{
  const double nepers = accuracy.nepers + log1p(fmin(joint->coupled, MOST_COUPLED));
  const double share = fmin(1, length * fmax(corner->k, 1 / clearance));
  const double bend = corner->finiteLaw ? 1 : (joint->bend + joint->jumps[0]) * length;
  const double wave = Square(corner->k * length) / 4 + joint->jumps[1] * Square(length);
  Joint regular = *joint;

  regular.exponent = REGULAR;
  regular.oscillation = 0;
  double order = OrderOfJoint(accuracy, &regular, length, power);
  for (PetscInt i = 0; i < corner->exponents.count; i++) {
    const PetscScalar nu = corner->exponents.values[i];
    const double amplitude = pow(share, creal(nu));

    if (i >= corner->carried) order = fmax(order, OrderOfComplexPower(nepers, amplitude, power * nu));
    else
      order = fmax(order, fmax(OrderOfComplexPower(nepers, amplitude * bend, power * (nu + 1)),
                               OrderOfComplexPower(nepers, amplitude * wave, power * (nu + 2))));
  }
  return order;
}

/* On the ellipse through the corner, r^nu grows by at most exp(|Im nu| pi/2). */
double OrderBesideTip(Accuracy accuracy, const HardCorner *corner, double near, double far)
{
  return (accuracy.nepers + M_PI_2 * corner->oscillation) / (acosh((far + near) / fabs(far - near)) + DBL_EPSILON);
}

static bool IsTipAt(const Panel *panel, PetscScalar vertex)
{
  return panel->exponentCount && panel->arc.start == vertex;
}

/* Every edge at a hard corner has a tip, which starts there. */
static PetscInt SectorsOfTips(const Outline *outline, PetscScalar vertex, Sector sectors[MOST_SECTORS])
{
  PetscInt count = 0;

  for (const Mesh *mesh = &outline->borders[BORDER_FLOOR]; mesh <= &outline->borders[BORDER_FRONT]; mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
      if (IsTipAt(panel, vertex) && count < MOST_SECTORS)
        sectors[count++] = (Sector){.direction = carg(ArcSlope(&panel->arc, 0)),
                                    .region = panel->sign > 0 ? panel->region : panel->beyond,
                                    .law = panel->law};
  qsort(sectors, count, sizeof *sectors, CompareReals);
  for (PetscInt i = 0; i < count; i++)
    sectors[i].opening = sectors[(i + 1) % count].direction + (i + 1 == count) * 2 * M_PI - sectors[i].direction;
  return count;
}

/* Among the exponents and their opposites. */
static PetscScalar Nearest(const Exponents *exponents, PetscScalar nu)
{
  PetscScalar nearest = INFINITY;

  for (PetscInt i = 0; i < 2 * exponents->count; i++) {
    const PetscScalar trial = (i % 2 ? -1 : 1) * exponents->values[i / 2];

    if (Modulus(trial - nu) < Modulus(nearest - nu)) nearest = trial;
  }
  return nearest;
}

static void SetVertex(const Physics *physics, PetscScalar vertex, Outline *outline)
{
  Sector sectors[MOST_SECTORS];
  const PetscInt count = SectorsOfTips(outline, vertex, sectors);
  Exponents exponents, continued;

  VertexExponents(PhysicsOnRealAxis(physics), count, sectors, &exponents);
  (void)PutCarriedFirst(&exponents);
  if (PhysicsOnRealAxis(physics) != physics) {
    VertexExponents(physics, count, sectors, &continued);
    for (PetscInt i = 0; i < exponents.count; i++) exponents.values[i] = Nearest(&continued, exponents.values[i]);
  }
  for (Mesh *mesh = &outline->borders[BORDER_FLOOR]; mesh <= &outline->borders[BORDER_BACK]; mesh++)
    for (Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
      for (PetscInt i = 0; i < panel->exponentCount && IsTipAt(panel, vertex); i++)
        panel->exponents[i] = i < exponents.count ? exponents.values[i] : REGULAR;
}

void OutlineSetExponents(const Physics *physics, Outline *outline)
{
  for (Mesh *mesh = &outline->borders[BORDER_FLOOR]; mesh <= &outline->borders[BORDER_FRONT]; mesh++)
    for (Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
      if (panel->exponentCount && panel->exponents[0] == 0) SetVertex(physics, panel->arc.start, outline);
}
