/* A face is all that lies between two incoherent layers, or between one and a half space. It is a problem of its own,
   whose half spaces are those two. Its x2 is measured from the bottom of the layer above it. */
#pragma once
#include "incoherence.h"

/* It shares the stated problem's storage, but for what is listed here. */
typedef struct {
  const Problem *stated;
  Problem problem;                 /* with its own layers, bodies, thetas, azimuths and derivatives */
  struct _p_PeriProfile *outlines; /* of each stated body, moved with x2; without a shape if it is in another face */
  PetscInt first, end;             /* its layers are the stated ones from the first, and before the end */
} Face;

/* It has no incidences yet. Destroy it after a failure too. */
PetscErrorCode FaceCreate(const Problem *stated, const Structure *structure, IncoherentLayers layers, PetscInt number,
                          Face *face);
void FaceDestroy(Face *face);

/* The face's copy of a number or a material of the stated problem; or the same address, if it has none. */
void *FaceCounterpart(const Face *face, const void *address);

/* Gives a stated material a constant index in the face, if the face has it. */
void FaceSetIndex(Face *face, const Material *material, double index);
