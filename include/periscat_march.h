/* The marching operators of a periodic waveguide, from the Neumann-to-Dirichlet blocks of one cell.

   With f the outward flux on the cell's walls, [u_left; u_right] = [N00 N01; N10 N11] [f_left; f_right].
   R+ carries the flux of an outgoing field one period to the right, and R- one period to the left:
     N10 - (N00 + N11) R+ + N01 R+^2 = 0,      N01 - (N00 + N11) R- + N10 R-^2 = 0.
   On the wall of a semi-infinite guide u = N+- f, with f pointing out of the guide. */
#ifndef PERISCAT_MARCH_H
#define PERISCAT_MARCH_H

#include <periscat_system.h>

/* Holds one cell's blocks, and the operators R+- and N+- that come from them. */
typedef struct _p_PeriMarch *PeriMarch; /* NOLINT(bugprone-reserved-identifier): PETSc's name for an object */

/* How R+- are found. Doubling joins equal cells until their walls no longer see each other. The spectral method takes
   an ordered Schur form of the quadratic eigenproblem. */
typedef const char *PeriMarchType;
#define PERIMARCHAUTO "auto"         /* doubling; but a PeriScat's own march is spectral where waves may be guided */
#define PERIMARCHDOUBLING "doubling" /* needs every mode to decay */
#define PERIMARCHSPECTRAL "spectral" /* also takes guided waves, and keeps those that carry energy away */

/* The side toward -x1, or toward +x1. */
typedef enum { PERI_LEFT, PERI_RIGHT } PeriSide;

/* Makes a march with no blocks. The caller destroys it. */
PERI_EXTERN PetscErrorCode PeriMarchCreate(MPI_Comm comm, PeriMarch *march);

/* The prefix that goes in front of -march_ in all the march's options. None by default. It is copied. */
PERI_EXTERN PetscErrorCode PeriMarchSetOptionsPrefix(PeriMarch march, const char prefix[]);
PERI_EXTERN PetscErrorCode PeriMarchGetOptionsPrefix(PeriMarch march, const char *prefix[]);
/* Adds to the end of the prefix. */
PERI_EXTERN PetscErrorCode PeriMarchAppendOptionsPrefix(PeriMarch march, const char prefix[]);

/* The method that finds R+-. Default PERIMARCHAUTO. Option: -march_type. */
PERI_EXTERN PetscErrorCode PeriMarchSetType(PeriMarch march, PeriMarchType type);
PERI_EXTERN PetscErrorCode PeriMarchGetType(PeriMarch march, PeriMarchType *type);

/* Reads its own options, and its inner solvers' -march_ksp_*, -march_pc_* and -march_eps_*. */
PERI_EXTERN PetscErrorCode PeriMarchSetFromOptions(PeriMarch march);

/* Shows the sizes and the checks. NULL is standard output. Option: -march_view. */
PERI_EXTERN PetscErrorCode PeriMarchView(PeriMarch march, PetscViewer viewer);

/* Frees the blocks, the wall and the results, and keeps the settings. */
PERI_EXTERN PetscErrorCode PeriMarchReset(PeriMarch march);

/* Frees the march and its matrices, and sets the handle to NULL, which it also accepts. */
PERI_EXTERN PetscErrorCode PeriMarchDestroy(PeriMarch *march);

/* Copies four square matrices of any type, sequential or parallel. Resets the wall to ones. */
PERI_EXTERN PetscErrorCode PeriMarchSetBlocks(PeriMarch march, Mat N00, Mat N01, Mat N10, Mat N11);

/* Entry i of a flux is scales[i] du/dx1 at a node that stands for the length weights[i]. Norms and energy use these.
   Both are copied, and are ones by default. Call it after PeriMarchSetBlocks(). */
PERI_EXTERN PetscErrorCode PeriMarchSetWall(PeriMarch march, const PetscReal weights[], const PetscScalar scales[]);
PERI_EXTERN PetscErrorCode PeriMarchGetWall(PeriMarch march, const PetscReal *weights[], const PetscScalar *scales[]);

/* A fixed number of doublings, from 1 to 60, or PETSC_DECIDE, the default, to go on until rounding. Option:
   -march_steps. */
PERI_EXTERN PetscErrorCode PeriMarchSetSteps(PeriMarch march, PetscInt steps);
PERI_EXTERN PetscErrorCode PeriMarchGetSteps(PeriMarch march, PetscInt *steps);

/* Whether to print the Riccati residual after each doubling, and keep it for PeriMarchGetHistory(). Default
   PETSC_FALSE. Option: -march_monitor. */
PERI_EXTERN PetscErrorCode PeriMarchSetMonitor(PeriMarch march, PetscBool monitor);
PERI_EXTERN PetscErrorCode PeriMarchGetMonitor(PeriMarch march, PetscBool *monitor);

/* Finds R+- and N+- from the blocks. It fails if the Riccati residual is large, or if doubling gives a spectral radius
   that is not below 1. */
PERI_EXTERN PetscErrorCode PeriMarchSolve(PeriMarch march);

/* The cell's four blocks. They are sequential and dense, with a copy on every rank. The march owns them until its
   blocks or settings change, and they must not be changed. Any output pointer may be NULL. */
PERI_EXTERN PetscErrorCode PeriMarchGetBlocks(PeriMarch march, Mat *N00, Mat *N01, Mat *N10, Mat *N11);

/* R+ and N+ for PERI_RIGHT; R- and N- for PERI_LEFT. They are stored and owned like the matrices of
   PeriMarchGetBlocks(). */
PERI_EXTERN PetscErrorCode PeriMarchGetOperators(PeriMarch march, PeriSide side, Mat *R, Mat *N);

/* The Riccati residual, relative to N00 + N11 in the Frobenius norm, and the spectral radius of R. */
PERI_EXTERN PetscErrorCode PeriMarchGetChecks(PeriMarch march, PeriSide side, PetscReal *residual, PetscReal *radius);

/* The type that the solve used, and its number of doublings. If those were monitored, `residuals` has one more entry,
   from step 0 on; otherwise it is NULL. */
PERI_EXTERN PetscErrorCode PeriMarchGetHistory(PeriMarch march, PeriMarchType *type, PetscInt *doublings,
                                               const PetscReal *residuals[]);

/* The solver of its linear systems, an LU factorisation by default. The march owns it. Options: -march_ksp_*,
   -march_pc_*. */
PERI_EXTERN PetscErrorCode PeriMarchGetKSP(PeriMarch march, KSP *ksp);

/* The solver of PeriMarchComputeSpectrum(), EPSLAPACK by default. The march owns it. Options: -march_eps_*. */
PERI_EXTERN PetscErrorCode PeriMarchGetEPS(PeriMarch march, EPS *eps);

/* Solves the eigenproblem of R with the EPS: all of it, unless that is told how many eigenvalues to find. The program's
   option is -spectrum. */
PERI_EXTERN PetscErrorCode PeriMarchComputeSpectrum(PeriMarch march, PeriSide side, PetscInt *count);

/* An eigenpair of the last spectrum computed, counted from 0 and largest first, with its residual and its condition
   number. The flux is the caller's array, with as many entries as a block has rows, and gets unit norm. */
PERI_EXTERN PetscErrorCode PeriMarchGetMode(PeriMarch march, PetscInt index, PetscScalar *eigenvalue,
                                            PetscReal *residual, PetscReal *condition, PetscScalar flux[]);

/* The norm of R^power, as an operator on du/dx1 in L2 of the wall. */
PERI_EXTERN PetscErrorCode PeriMarchComputePowerNorm(PeriMarch march, PeriSide side, PetscInt power, PetscReal *norm);

/* The first power whose norm is below 1, or -1 if there is none up to 2^30. */
PERI_EXTERN PetscErrorCode PeriMarchComputeContractingPower(PeriMarch march, PeriSide side, PetscInt *power);

#endif
