static const char help[] =
    "Times H0 and H1 on the arguments of a real set-up, in the batches in which it made them, and\n"
    "this machine's zgemm. -arguments FILE saves those arguments as complex doubles.\n";

#include "numerics/block.h"
#include "numerics/hankel.h"
#include <periscat.h>

#define MOST_ARGUMENTS 4000000
#define LONGEST_CALL 512
#define REPEATS 7

/* A negative length marks a call with real arguments. */
static struct {
  double re[MOST_ARGUMENTS], im[MOST_ARGUMENTS];
  PetscInt lengths[MOST_ARGUMENTS], calls, count;
} tape;

static void Record(PetscInt count, const double re[], const double im[])
{
  if (count > LONGEST_CALL || tape.count + count > MOST_ARGUMENTS) return;
  tape.lengths[tape.calls++] = im ? count : -count;
  for (PetscInt i = 0; i < count; i++, tape.count++) {
    tape.re[tape.count] = re[i];
    tape.im[tape.count] = im ? im[i] : 0;
  }
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void __real_HankelComplex(PetscInt count, const double re[], const double im[], HankelValues out);
void __real_HankelReal(PetscInt count, const double x[], HankelValues out);

void __wrap_HankelComplex(PetscInt count, const double re[], const double im[], HankelValues out)
{
  Record(count, re, im);
  __real_HankelComplex(count, re, im, out);
}

void __wrap_HankelReal(PetscInt count, const double x[], HankelValues out)
{
  Record(count, x, NULL);
  __real_HankelReal(count, x, out);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static double Replay(void)
{
  double values[4][LONGEST_CALL];
  const HankelValues out = {values[0], values[1], values[2], values[3]};
  const double start = MPI_Wtime();

  for (PetscInt call = 0, done = 0; call < tape.calls; done += PetscAbs(tape.lengths[call]), call++) {
    if (tape.lengths[call] < 0) __real_HankelReal(-tape.lengths[call], tape.re + done, out);
    else __real_HankelComplex(tape.lengths[call], tape.re + done, tape.im + done, out);
  }
  return MPI_Wtime() - start;
}

static PetscErrorCode ProductRate(double *gigaflops)
{
  enum { SIZE = 600 };
  Block factor, product;

  PetscFunctionBeginUser;
  PetscCall(BlockCreate(SIZE, SIZE, &factor));
  PetscCall(BlockCreate(SIZE, SIZE, &product));
  for (PetscInt i = 0; i < SIZE * SIZE; i++) factor.values[i] = cexp(I * i);
  *gigaflops = 0;
  for (PetscInt repeat = 0; repeat < REPEATS; repeat++) {
    const double start = MPI_Wtime();

    PetscCall(BlockMultiplyTransposed(1, factor, factor, 0, product)); /* which always goes to the BLAS */
    *gigaflops = fmax(*gigaflops, 8e-9 * SIZE * SIZE * SIZE / (MPI_Wtime() - start));
  }
  PetscCall(BlockDestroy(&factor));
  PetscCall(BlockDestroy(&product));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SaveArguments(void)
{
  char path[PETSC_MAX_PATH_LEN] = "";
  FILE *stream;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetString(NULL, NULL, "-arguments", path, sizeof path, NULL));
  if (!path[0]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFOpen(PETSC_COMM_SELF, path, "wb", &stream));
  for (PetscInt i = 0; i < tape.count; i++) fwrite((const double[]){tape.re[i], tape.im[i]}, sizeof(double), 2, stream);
  PetscCall(PetscFClose(PETSC_COMM_SELF, stream));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  double seconds = INFINITY, gigaflops = 0;
  PeriScat scat;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(PeriScatCreate(PETSC_COMM_SELF, &scat));
  PetscCall(PeriScatSetFromOptions(scat));
  PetscCall(PeriScatSetUp(scat));
  PetscCall(PeriScatDestroy(&scat));
  for (PetscInt repeat = 0; repeat < REPEATS; repeat++) seconds = fmin(seconds, Replay());
  PetscCall(ProductRate(&gigaflops));
  PetscCall(SaveArguments());
  printf("{\"arguments\": %d, \"hankel_seconds\": %.6e, \"zgemm_gigaflops\": %.4f}\n", (int)tape.count, seconds,
         gigaflops);
  PetscCall(SlepcFinalize());
  return 0;
}
