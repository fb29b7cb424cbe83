/* A material, as the user names it: a conductor, a constant, a built-in name, a model, a file, a function, or one of
   the forms of material_forms.h. */
#pragma once
#include "material_forms.h"
#include "read/dispersion.h"
#include <periscat.h>

#define LARGEST_INDEX 1e7 /* and one over it the least: a permittivity of 1e14 rounds the cover's away */

typedef struct {
  char *text;        /* NULL for the default, a conductor */
  char *columns;     /* the user's names for those of a file, or NULL */
  char option[96];   /* that gave it, for messages */
  PetscScalar index; /* of a constant; 0 for a conductor, and for a form */
  Form form;
  bool isSheet;
  bool disperses; /* its index comes from `function`, or else from `dispersion` */
  bool inherited; /* it was copied from the left of a junction */
  PeriIndexFunction function;
  void *context;
  Dispersion dispersion;
  const char *citation; /* of one that is built in */
} Material;

/* Collective, as it may read a file. A refusal leaves the material as it was. Messages name the option `name` for the
   text, and the option `part` + "_columns" for the columns, which may be NULL. */
PetscErrorCode MaterialSet(PetscObject owner, const char *name, const char *part, const char *text, const char *columns,
                           Material *material);
PetscErrorCode MaterialSetSheet(const char *option, const char *text, Material *material);
PetscErrorCode MaterialSetIndex(PetscObject owner, const char *name, PetscScalar index, Material *material);
PetscErrorCode MaterialSetFunction(PetscObject owner, const char *name, PeriIndexFunction function, void *context,
                                   Material *material);

/* Both replace `material`. The second leaves `from` empty. */
PetscErrorCode MaterialCopy(const Material *from, Material *material);
PetscErrorCode MaterialMove(Material *from, Material *material);
PetscErrorCode MaterialDestroy(Material *material);

/* At a wavelength in vacuum. It lies in the first quadrant, and is 0 for a conductor. A form needs ProblemSubstance().
 */
PetscErrorCode MaterialIndex(PetscObject owner, const Material *material, double wavelength, PeriUnit unit,
                             PetscScalar *index);

/* Narrows a range of wavelengths to those at which the material has data. */
void MaterialRange(const Material *material, PeriUnit unit, double range[2]);

/* Adds what is doubtful in a file, or in its use at this wavelength. */
void MaterialCautions(const Material *material, double wavelength, PeriUnit unit, Cautions *cautions);

/* How a file was read, and its range in the unit of the options. */
void MaterialDescribe(const Material *material, PeriUnit unit, char text[], size_t size);

/* Of a model: its permittivity at any complex wavenumber in vacuum, the derivative of that in ln k0, and the wavenumber
   of an oscillator's pole. */
PetscScalar MaterialModelPermittivity(const Material *material, PetscScalar k0, PeriUnit unit);
PetscScalar MaterialModelSlope(const Material *material, PetscScalar k0, PeriUnit unit);
PetscScalar MaterialModelPole(const Material *material, PetscInt oscillator, PeriUnit unit);

/* Whether it holds no field. */
static inline bool MaterialIsWall(const Material *material)
{
  return material->index == 0 && !material->disperses && material->form.kind != FORM_MAGNETIC &&
         material->form.kind != FORM_FLUID;
}

static inline bool MaterialIsModel(const Material *material)
{
  return DispersionIsModel(&material->dispersion);
}

static inline bool MaterialIsFile(const Material *material)
{
  return material->disperses && !material->citation && !material->function && !MaterialIsModel(material);
}

static inline const char *MaterialText(const Material *material)
{
  return material->text ? material->text : "conductor";
}
