/* Where a model borders another medium in TM, plasmons accumulate at certain ratios of their permittivities. */
#pragma once
#include "problem/layout.h"

typedef struct {
  PetscInt model, other; /* regions */
  double ratios[2];      /* the least and the greatest, both negative, of the model's permittivity over the other's */
} ModelContact;

typedef struct {
  PetscInt count;
  ModelContact *at; /* one for each pair of regions */
} ModelContacts;

/* Destroy them after a failure too. */
PetscErrorCode ModelContactsCreate(const Problem *problem, const Structure *structure, ModelContacts *contacts);

static inline void ModelContactsDestroy(ModelContacts *contacts)
{
  FreeArray(&contacts->at);
}
