/* The settings of the accuracy and of the method. Most callers need only the tolerance. */
#ifndef PERISCAT_METHOD_H
#define PERISCAT_METHOD_H

#include <periscat_march.h>

/* The condition on the lid, where the PML ends: u = 0, or du/dn = 0. */
typedef enum { PERI_LID_DIRICHLET, PERI_LID_NEUMANN } PeriLid;

/* The discretisation: Gauss panels, or the paper's graded mesh with Alpert's rule. */
typedef enum { PERI_CELL_PANEL, PERI_CELL_ALPERT } PeriCellType;

/* See PeriScatSetReferenceClosure(). */
typedef enum { PERI_REFERENCE_RAYLEIGH, PERI_REFERENCE_PML } PeriReferenceClosure;

/* Configures one new linear solver: see PeriScatSetCellKSPFunction(). */
typedef PetscErrorCode (*PeriKSPFunction)(KSP ksp, void *context);

/* The error wanted in each quantity, relative to its largest value. Default 1e-10. Option: -tol. */
PERI_EXTERN PetscErrorCode PeriScatSetTolerance(PeriScat scat, PetscReal tolerance);
PERI_EXTERN PetscErrorCode PeriScatGetTolerance(PeriScat scat, PetscReal *tolerance);

/* Whether to solve once more, much finer and with other walls and another PML: see PeriScatGetVerification(). Default
   PETSC_FALSE. Option: -verify. */
PERI_EXTERN PetscErrorCode PeriScatSetVerify(PeriScat scat, PetscBool verify);
PERI_EXTERN PetscErrorCode PeriScatGetVerify(PeriScat scat, PetscBool *verify);

/* A problem that needs more, in units of 1e9 bytes, is refused before it is built. Default 8. Option: -memory_limit. */
PERI_EXTERN PetscErrorCode PeriScatSetMemoryLimit(PeriScat scat, PetscReal gigabytes);
PERI_EXTERN PetscErrorCode PeriScatGetMemoryLimit(PeriScat scat, PetscReal *gigabytes);

/* The PML starts at x2 = H and is L thick, both lengths, and stretches x2 by 1 + i S sigma. By default the solver
   chooses them, which is PETSC_DECIDE for S and L, and PERI_DEFAULT for H. S and L also hold in a substrate. Options:
   -pml_S, -pml_L, -pml_H. */
PERI_EXTERN PetscErrorCode PeriScatSetPML(PeriScat scat, PetscReal S, PetscReal L, PetscReal H);
PERI_EXTERN PetscErrorCode PeriScatGetStatedPML(PeriScat scat, PetscReal *S, PetscReal *L, PetscReal *H);

/* The PML's profile sigma, and the condition on its lid. sigma is 1 for m = 0, and otherwise rises like (x2 - H)^m, for
   m up to 16. Defaults 0 and PERI_LID_DIRICHLET. Options: -pml_m, -pml_bc. */
PERI_EXTERN PetscErrorCode PeriScatSetPMLShape(PeriScat scat, PetscInt m, PeriLid lid);
PERI_EXTERN PetscErrorCode PeriScatGetPMLShape(PeriScat scat, PetscInt *m, PeriLid *lid);

/* What closes the problem without the defect, under a plane wave: Rayleigh's expansion, the default, or the PML.
   Option: -reference_closure. */
PERI_EXTERN PetscErrorCode PeriScatSetReferenceClosure(PeriScat scat, PeriReferenceClosure closure);
PERI_EXTERN PetscErrorCode PeriScatGetReferenceClosure(PeriScat scat, PeriReferenceClosure *closure);

/* The discretisation, and for PERI_CELL_ALPERT the points on each smooth segment, which PETSC_DECIDE keeps. Defaults
   PERI_CELL_PANEL and 600. Options: -cell_type, -cell_points. */
PERI_EXTERN PetscErrorCode PeriScatSetCellType(PeriScat scat, PeriCellType type, PetscInt points);
PERI_EXTERN PetscErrorCode PeriScatGetCellType(PeriScat scat, PeriCellType *type, PetscInt *points);

/* For PERI_CELL_ALPERT: the power of the graded mesh, from 2 to 16, and the order of the rule, 6, 10 or 16. Defaults 6
   and 6. Options: -cell_grading, -cell_order. */
PERI_EXTERN PetscErrorCode PeriScatSetAlpertRule(PeriScat scat, PetscInt grading, PetscInt order);
PERI_EXTERN PetscErrorCode PeriScatGetAlpertRule(PeriScat scat, PetscInt *grading, PetscInt *order);

/* Puts the periodic cells' walls at x1 + j T, and meshes them for the caller's own sources and scatterers, which stay
   `clearance` or more away. Both are lengths. The defaults are PERI_DEFAULT, which leaves the walls to the solver, and
   PETSC_DECIDE, for no such scatterers. Option: -cell_wall, for x1. */
PERI_EXTERN PetscErrorCode PeriScatSetWall(PeriScat scat, PetscReal x1, PetscReal clearance);
PERI_EXTERN PetscErrorCode PeriScatGetStatedWall(PeriScat scat, PetscReal *x1, PetscReal *clearance);

/* A cell with this many unknowns on its edges, or more, is compressed. Default 800. Option: -cell_compress. */
PERI_EXTERN PetscErrorCode PeriScatSetCellCompression(PeriScat scat, PetscInt unknowns);
PERI_EXTERN PetscErrorCode PeriScatGetCellCompression(PeriScat scat, PetscInt *unknowns);

/* On several ranks: whether to deal out whole cells, where that shares the work evenly; and otherwise the unknowns from
   which all ranks factor a cell together. Defaults PETSC_TRUE and 800. Options: -cell_deal, -cell_divide. */
PERI_EXTERN PetscErrorCode PeriScatSetCellDistribution(PeriScat scat, PetscBool deal, PetscInt unknowns);
PERI_EXTERN PetscErrorCode PeriScatGetCellDistribution(PeriScat scat, PetscBool *deal, PetscInt *unknowns);

/* A solve makes a sequential KSP for each cell and for each step along their row, an LU factorisation by default. This
   function is called on each new one, on the rank that has it and before it reads its options. Cells are then neither
   compressed nor divided. NULL, the default, is no function. The context stays the caller's. It resets the solver.
   Options: -cell_ksp_*, -cell_pc_*. */
PERI_EXTERN PetscErrorCode PeriScatSetCellKSPFunction(PeriScat scat, PeriKSPFunction function, void *context);
PERI_EXTERN PetscErrorCode PeriScatGetCellKSPFunction(PeriScat scat, PeriKSPFunction *function, void **context);

/* The march object of the periodic cell, which holds its blocks, R+-, N+-, and the inner KSP and EPS. The solver owns
   it, and puts its own blocks back at the next set-up if the caller has replaced them. Options: -march_*. */
PERI_EXTERN PetscErrorCode PeriScatGetMarch(PeriScat scat, PeriMarch *march);

#endif
