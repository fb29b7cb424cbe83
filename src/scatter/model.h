/* A layout with its matrices: all that does not depend on the incidence. */
#pragma once
#include "march/march.h"
#include "reference.h"
#include "stock.h"

/* A march object, and the cell whose blocks it holds. */
typedef struct {
  PeriMarch march;
  Cell *cell;
  PetscScalar *heights; /* the complex x2 of the wall's nodes */
} Marcher;

/* One step of the block elimination along the row. With f = du/dx1 on the walls, f_c = onward f_(c+1) + a part that
   the forcing gives. */
typedef struct {
  KSP solver;
  Block onward;
} RowStep;

/* A guided wave that goes right, and its twin that goes left, on the periodic cell's left wall. */
typedef struct {
  double wavenumber, decay; /* along x1, in (-pi/T, pi/T]; and the rate at which its tail falls along x2 */
  Traces traces;            /* du/dx1 and u; column PERI_LEFT or PERI_RIGHT */
} GuidedMode;

typedef struct {
  const Problem *problem;
  Layout layout;
  Cell **cells; /* of each kind */
  Node **ceilings;
  Reference *reference;
  Mat operators[2][2]; /* R and N of each side */
  Block marching[2], lateral[2];
  RowStep *steps; /* one for each wall */
  PetscInt modeCount;
  GuidedMode *modes;
  double tailDecay; /* of the most weakly guided wave, even one too weak for this PML; 0 if there is none */
} Model;

/* Takes over the layout. What it can use of the stock, and of the donor, which may be NULL, it shares or takes. Destroy
   the model after a failure too. */
PetscErrorCode ModelCreate(const Problem *problem, Layout *layout, Marcher *marcher, Model *donor, Stock stock,
                           Model **created);
PetscErrorCode ModelDestroy(Model **old);

static inline Stock ModelStock(const Model *model)
{
  return model ? (Stock){model->layout.kindCount, model->cells} : (Stock){0};
}

static inline const Cell *ModelCell(const Model *model, PetscInt cell)
{
  return model->cells[LayoutKindOf(&model->layout, cell)];
}

/* The number of a standard wall's nodes below H. */
PetscInt ModelPhysicalNodes(const Model *model);

/* In guided.c. */
bool MayGuide(const Problem *problem, const Surface *surface);
PetscErrorCode ModelFindGuidedModes(Model *model, PeriMarch march);

/* In row.c. */
PetscErrorCode ModelFactorRow(Model *model);
