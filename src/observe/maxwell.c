/* With g = k3/k0 and c = eps mu - g^2, Maxwell's equations give

     E1 = i (g dE3/dx1 + mu dB3/dx2)/(k0 c),       E2 = i (g dE3/dx2 - mu dB3/dx1)/(k0 c),
     B1 = i (g dB3/dx1 - eps dE3/dx2)/(k0 c),   B2 = i (g dB3/dx2 + eps dE3/dx1)/(k0 c). */
#include "maxwell.h"
#include "problem/orders.h"

#define ALONG_NORMAL (8 * DBL_EPSILON) /* the sine from the normal, below which an order has no plane of its own */

void TransverseFields(const Physics *physics, const PetscInt regions[], const Block gradients[2])
{
  const PetscScalar factor = I * physics->wavelength / (2 * M_PI);
  const PetscInt count = gradients->rows / MOST_COMPONENTS;

  for (PetscInt column = 0; column < gradients->columns; column++)
    for (PetscInt i = 0; i < count; i++) {
      const Medium medium = RegionMedium(physics, regions[i]);
      const PetscScalar electric =
                            PhysicsCouples(physics) ? medium.weights[FIELD_E3] : 1 / medium.substance.permeability,
                        magnetic = PhysicsCouples(physics) ? medium.weights[FIELD_B3]
                                                           : 1 / SubstancePermittivity(medium.substance);
      PetscScalar *E[2] = {&At(gradients[0], i, column), &At(gradients[1], i, column)},
                  *B[2] = {E[0] + count, E[1] + count};
      const PetscScalar dE[2] = {*E[0], *E[1]}, dB[2] = {*B[0], *B[1]};

      for (PetscInt axis = 0; axis < 2; axis++) {
        const double sign = axis ? -1 : 1;

        *E[axis] = factor * (medium.coupling * dE[axis] + sign * magnetic * dB[1 - axis]);
        *B[axis] = factor * (medium.coupling * dB[axis] - sign * electric * dE[1 - axis]);
      }
    }
}

/* An order's vector s = (s1, 0, s3), and the part d2 of its direction. */
typedef struct {
  double s1, s3, d2;
  bool alongNormal;
} Axes;

static Axes AxesOf(const Physics *physics, const Incident *incident, PetscInt half, double shift, double alpha,
                   double beta)
{
  const double k0 = 2 * M_PI / physics->wavelength, n = creal(HalfMedium(physics, half).index),
               k3 = k0 * (double)incident->axialIndex;
  const double k = k0 * creal(HalfMedium(physics, IncidentHalf(incident->theta)).index), length = hypot(k3, alpha);
  const double inPlane =
      k * cos(incident->theta) + shift; /* alpha at azimuth 0. Where that is 0, the order's number gives the sign */
  const double sign = (fabs(inPlane) < ALONG_NORMAL * k ? shift : inPlane) < 0 ? -1 : 1;
  const bool alongNormal = length < ALONG_NORMAL * k;

  return (Axes){alongNormal ? -(double)ExactSine(incident->azimuth) : -sign * k3 / length,
                alongNormal ? (double)ExactCosine(incident->azimuth) : sign * alpha / length,
                Outward(half) * beta / (k0 * n), alongNormal};
}

/* With a = s3 and b = d2 s1, an s wave has E3 = a and B3 = -Y b, and a p wave has E3 = b and B3 = Y a, for the
 * admittance Y. */
static void Split(Axes axes, PetscScalar E, PetscScalar B, PetscScalar parts[MOST_COMPONENTS])
{
  const double a = axes.s3, b = axes.s1 * axes.d2;

  parts[0] = (a * E - b * B) / (a * a + b * b);
  parts[1] = (b * E + a * B) / (a * a + b * b);
}

void OrderParts(const Physics *physics, const Incident *incident, PetscInt half, double shift, double alpha,
                double beta, const PetscScalar wave[MOST_COMPONENTS], PetscScalar parts[MOST_COMPONENTS])
{
  Split(AxesOf(physics, incident, half, shift, alpha, beta), wave[physics->fields.first],
        wave[1 - physics->fields.first] / creal(Admittance(HalfMedium(physics, half))), parts);
}

/* The vector s turns with the direction of (alpha, k3). */
void OrderPartRates(const Physics *physics, const Incident *incident, PetscInt half, double shift, double alpha,
                    double beta, const PetscScalar wave[MOST_COMPONENTS], const PetscScalar waveRates[MOST_COMPONENTS],
                    OrderChange change, PetscScalar rates[MOST_COMPONENTS])
{
  const Axes axes = AxesOf(physics, incident, half, shift, alpha, beta);
  const PetscInt electric = physics->fields.first;
  const double k0 = 2 * M_PI / physics->wavelength, n = creal(HalfMedium(physics, half).index),
               g = (double)incident->axialIndex;
  const double k3 = k0 * g, k3Rate = k0 * (change.axialIndex + g * change.wavenumber);
  const bool leavesPlane =
      Modulus(axes.s3 * k3Rate + axes.s1 * change.alpha) > ALONG_NORMAL * (Modulus(change.alpha) + fabs(k3Rate));
  const PetscScalar turn = !axes.alongNormal ? (alpha * k3Rate - k3 * change.alpha) / (Square(alpha) + Square(k3))
                           : shift != 0 && leavesPlane ? NAN
                                                       : change.azimuth;
  const PetscScalar a = axes.s1 * turn, b = axes.s1 * (Outward(half) * change.beta / (k0 * n) -
                                                       axes.d2 * (change.wavenumber + change.index / n)) -
                                            axes.s3 * turn * axes.d2;
  PetscScalar parts[MOST_COMPONENTS];

  OrderParts(physics, incident, half, shift, alpha, beta, wave, parts);
  Split(axes, waveRates[electric] - a * parts[0] - b * parts[1],
        (waveRates[1 - electric] - wave[1 - electric] * change.admittance) /
                creal(Admittance(HalfMedium(physics, half))) +
            b * parts[0] - a * parts[1],
        rates);
}
