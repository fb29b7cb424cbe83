/* The materials that are stated by a stem and constants: magnetic media, fluids, walls and sheets. */
#pragma once
#include "base/nearest.h"
#include "physics/substance.h"

typedef enum {
  FORM_INDEX,    /* any other material, and a conductor */
  FORM_MAGNETIC, /* permittivity and permeability */
  FORM_FLUID,    /* speed and density */
  FORM_SOFT,
  FORM_RIGID,
  FORM_IMPEDANCE,
  FORM_SHEET,   /* conductivity */
  FORM_GRAPHENE /* one pair: its Fermi energy and its damping, in eV */
} FormKind;

typedef struct {
  FormKind kind;
  PetscScalar values[2];
} Form;

/* The kind stays FORM_INDEX if the text is none of these. `option` is for messages. Call it in the plain locale. */
PetscErrorCode FormParse(const char *option, const char *text, Form *form);

/* A sheet's text must be one of its own forms, or name an ideal wall. */
PetscErrorCode FormParseSheet(const char *option, const char *text, Form *form);

/* Offers the stems, or else the whole words. */
void FormsOffer(bool stems, Nearest *nearest);

/* The number of real numbers in `values`. */
PetscInt FormNumberCount(FormKind kind);

static inline bool FormIsAcoustic(FormKind kind)
{
  return kind == FORM_FLUID || kind == FORM_SOFT || kind == FORM_RIGID;
}

/* A fluid's index and permeability are relative to the real parts of the cover's speed and density. The energy of a
   photon, in eV, is for graphene, and may be complex. */
Substance FormSubstance(Form form, Form cover, PetscScalar energy);

/* The rates of that substance, for those of the values and of ln(energy), with the cover's values held. */
Substance FormRates(Form form, Form cover, PetscScalar energy, const PetscScalar rates[2], PetscScalar growth);
