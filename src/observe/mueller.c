/* From a wave's s and p parts to its Stokes parameters. */
#include "mueller.h"

/* These give I, Q, U and V of a field (s, p) as ellipsometers define them: Q = |p|^2 - |s|^2, U = 2 Re(p conj(s)) and,
   as time goes like exp(-i omega t), V = 2 Im(p conj(s)). */
static const Jones sigmas[STOKES] = {{{1, 0}, {0, 1}}, {{-1, 0}, {0, 1}}, {{0, 1}, {1, 0}}, {{0, -I}, {I, 0}}};

void Mueller(Jones J, Jones K, double scale, double mueller[STOKES * STOKES])
{
  for (PetscInt entry = 0; entry < STOKES * STOKES; entry++) {
    PetscScalar trace = 0;

    for (PetscInt term = 0; term < 2 * 2 * 2 * 2; term++) {
      const PetscInt i = term / 8, j = term / 4 % 2, k = term / 2 % 2, l = term % 2;

      trace += sigmas[entry / STOKES][i][j] * J[j][k] * sigmas[entry % STOKES][k][l] * conj(K[i][l]);
    }
    mueller[entry] = scale * creal(trace) / 2;
  }
}

void StokesVector(const PetscScalar parts[2], double stokes[STOKES])
{
  const double size = Square(Modulus(parts[PART_S])) + Square(Modulus(parts[PART_P]));

  for (PetscInt a = 0; a < STOKES; a++) {
    stokes[a] = 0;
    for (PetscInt i = 0; i < 4; i++)
      stokes[a] += creal(conj(parts[i / 2]) * sigmas[a][i / 2][i % 2] * parts[i % 2]) / size;
  }
}
