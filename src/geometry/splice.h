/* From two profiles to an interface. */
#pragma once
#include "surface.h"

/* What an interface is made from. */
typedef struct {
  PeriProfile periodic, defect;
  Scales scales;
  double defectPeriod;  /* the period that the defect's options refer to: right of a junction, still the left one */
  double shown[2];      /* the range of x1 on its side of the joint. Beyond, a defect's end need not meet it */
  double level;         /* the height that the profiles' own are added to */
  double leftLevel;     /* right of a junction, the left side's level less its own; 0 if that may not be used */
  bool onWall;          /* what lies beneath holds no field, so that a fin matters */
  const char *finsNeed; /* what fins of no thickness need and do not have here, for a refusal; NULL if they may stand */
} SurfaceRecipe;

/* Draws the interface, and checks that it does not cross itself. Destroy it after a failure too. */
PetscErrorCode SurfaceCreate(const SurfaceRecipe *recipe, Surface *surface);
