/* The settings of the wave and of the structure: its period, profiles, materials and junction. */
#ifndef PERISCAT_STRUCTURE_H
#define PERISCAT_STRUCTURE_H

#include <periscat_profile.h>

/* u = 0, or du/dn = 0, on a conductor; or each source and each wave in both, from one set-up. */
typedef enum { PERI_TE, PERI_TM, PERI_TE_AND_TM } PeriPolarization;

/* A unit of length: see PeriScatSetUnit(). */
typedef enum {
  PERI_UNIT_NONE,
  PERI_UNIT_M,
  PERI_UNIT_CM,
  PERI_UNIT_MM,
  PERI_UNIT_UM,
  PERI_UNIT_NM,
  PERI_UNIT_ANGSTROM
} PeriUnit;

/* How a coating grows: along the normal of all that faces the cover, or straight up on what is seen from above. */
typedef enum { PERI_GROWTH_NORMAL, PERI_GROWTH_VERTICAL } PeriGrowth;

/* Gives a material's refractive index n + ik at a wavelength in vacuum. */
typedef PetscErrorCode (*PeriIndexFunction)(PetscReal wavelength, PetscScalar *index, void *context);

/* The period T, a length. Default 1. Option: -period. */
PERI_EXTERN PetscErrorCode PeriScatSetPeriod(PeriScat scat, PetscReal period);
PERI_EXTERN PetscErrorCode PeriScatGetPeriod(PeriScat scat, PetscReal *period);

/* The wavelength in vacuum, a length, and the real refractive index of the cover, so that k = 2 pi index / wavelength.
   Defaults 1 and 1. Options: -wavelength, -index. */
PERI_EXTERN PetscErrorCode PeriScatSetWave(PeriScat scat, PetscReal wavelength, PetscReal index);
PERI_EXTERN PetscErrorCode PeriScatGetWave(PeriScat scat, PetscReal *wavelength, PetscReal *index);

/* A frequency in hertz, from which each set-up takes the wavelength. It needs a unit. The speed is that of light, or of
   a fluid cover. PETSC_DECIDE, the default, leaves the wavelength as it is, and so does setting another wavelength.
   Option: -frequency. */
PERI_EXTERN PetscErrorCode PeriScatSetFrequency(PeriScat scat, PetscReal frequency);
PERI_EXTERN PetscErrorCode PeriScatGetFrequency(PeriScat scat, PetscReal *frequency);

/* The unit of every length that is given or returned. Files that name their own units are converted to it. Default
   PERI_UNIT_NONE, under which a table's heights are converted to the unit of its x1. Option: -unit. */
PERI_EXTERN PetscErrorCode PeriScatSetUnit(PeriScat scat, PeriUnit unit);
PERI_EXTERN PetscErrorCode PeriScatGetUnit(PeriScat scat, PeriUnit *unit);

/* u is the electric field along the grooves in TE, and the magnetic one in TM. Default PERI_TE. Option:
   -polarization. */
PERI_EXTERN PetscErrorCode PeriScatSetPolarization(PeriScat scat, PeriPolarization polarization);
PERI_EXTERN PetscErrorCode PeriScatGetPolarization(PeriScat scat, PeriPolarization *polarization);

/* The periodic surface's profile, flat by default. The solver owns it. Options: -surface_*. */
PERI_EXTERN PetscErrorCode PeriScatGetSurface(PeriScat scat, PeriProfile *surface);

/* The defect's profile, none by default. The solver owns it. Options: -defect_*. */
PERI_EXTERN PetscErrorCode PeriScatGetDefect(PeriScat scat, PeriProfile *defect);

/* What lies beneath everything. A material is "conductor", the default; an index such as "1.5" or "0.22+6.71i"; a
   permittivity such as "eps:-33.2+1.2i"; a built-in name; a file, which is read now; "eps:2:mu:3"; a wall such as
   "impedance:1.5+0.8i"; or for sound "fluid:1500:1000", "rigid" or "soft". Option: -substrate. */
PERI_EXTERN PetscErrorCode PeriScatSetSubstrate(PeriScat scat, const char material[]);
PERI_EXTERN PetscErrorCode PeriScatGetSubstrate(PeriScat scat, const char *material[]);

/* A medium for the cover; a fluid makes the wave sound. Each set-up then replaces the index of PeriScatSetWave() by its
   own. NULL, the default, leaves the index as it is. Option: -cover. */
PERI_EXTERN PetscErrorCode PeriScatSetCover(PeriScat scat, const char material[]);
PERI_EXTERN PetscErrorCode PeriScatGetCover(PeriScat scat, const char *material[]);

/* The layers under the surface, from the top down. Thicknesses are lengths. Layers that were there keep their profiles,
   and with NULL for `materials` those too. None by default. Options: -layer_materials, -layer_thicknesses. */
PERI_EXTERN PetscErrorCode PeriScatSetLayers(PeriScat scat, PetscInt count, const char *const materials[],
                                             const PetscReal thicknesses[]);
/* Fills the caller's arrays. A material that has not been given is NULL. */
PERI_EXTERN PetscErrorCode PeriScatGetLayers(PeriScat scat, PetscInt *count, const char *materials[],
                                             PetscReal thicknesses[]);

/* Stacks the list of PeriScatSetLayers() so many times. The other calls name only the list's own layers, and the
   results number them all. Default 1. Option: -layer_repeat. */
PERI_EXTERN PetscErrorCode PeriScatSetLayerRepeat(PeriScat scat, PetscInt repeat);
PERI_EXTERN PetscErrorCode PeriScatGetLayerRepeat(PeriScat scat, PetscInt *repeat);

/* Makes a thick flat layer, counted from 0, one across which powers add, as in a wafer. The results are then
   efficiencies only. Default PETSC_FALSE. Options: -layer1_incoherent and so on. */
PERI_EXTERN PetscErrorCode PeriScatSetLayerIncoherent(PeriScat scat, PetscInt layer, PetscBool incoherent);
PERI_EXTERN PetscErrorCode PeriScatGetLayerIncoherent(PeriScat scat, PetscInt layer, PetscBool *incoherent);

/* The profile of the bottom of a layer, counted from 0, and that of its defect: flat and none by default. The solver
   owns them, and either pointer may be NULL. Options: -layer1_*, -layer1_defect_* and so on. */
PERI_EXTERN PetscErrorCode PeriScatGetLayer(PeriScat scat, PetscInt layer, PeriProfile *bottom, PeriProfile *defect);

/* Changes a body, counted from 0, or adds the next, which covers those before it. A periodic one has a copy j periods
   on for each j that is not `missing`. Options: -body1_material, -body1_periodic, -body1_missing and so on. */
PERI_EXTERN PetscErrorCode PeriScatSetBody(PeriScat scat, PetscInt body, const char material[], PetscBool periodic,
                                           PetscInt missingCount, const PetscInt missing[]);
/* `missing` is the caller's array. */
PERI_EXTERN PetscErrorCode PeriScatGetStatedBody(PeriScat scat, PetscInt body, const char *material[],
                                                 PetscBool *periodic, PetscInt *missingCount, PetscInt missing[]);
/* The number of bodies, with those whose type is none. */
PERI_EXTERN PetscErrorCode PeriScatGetBodyCount(PeriScat scat, PetscInt *count);

/* A body's outline, which the solver owns. While its type is none, the default, the body is absent. Options:
   -body1_*. */
PERI_EXTERN PetscErrorCode PeriScatGetBody(PeriScat scat, PetscInt body, PeriProfile *outline);

/* Films on all that faces the cover, from the inside out. Thicknesses are lengths. With NULL for `materials`, coatings
   that were there keep theirs. None by default. Options: -coating_materials, -coating_thicknesses. */
PERI_EXTERN PetscErrorCode PeriScatSetCoatings(PeriScat scat, PetscInt count, const char *const materials[],
                                               const PetscReal thicknesses[]);
/* Fills the caller's arrays. A material that has not been given is NULL. */
PERI_EXTERN PetscErrorCode PeriScatGetCoatings(PeriScat scat, PetscInt *count, const char *materials[],
                                               PetscReal thicknesses[]);

/* Grows the list of PeriScatSetCoatings() so many times. The results number them all. Default 1. Option:
   -coating_repeat. */
PERI_EXTERN PetscErrorCode PeriScatSetCoatingRepeat(PeriScat scat, PetscInt repeat);
PERI_EXTERN PetscErrorCode PeriScatGetCoatingRepeat(PeriScat scat, PetscInt *repeat);

/* How all the coatings grow. Default PERI_GROWTH_NORMAL. Option: -coating_growth. */
PERI_EXTERN PetscErrorCode PeriScatSetCoatingGrowth(PeriScat scat, PeriGrowth growth);
PERI_EXTERN PetscErrorCode PeriScatGetCoatingGrowth(PeriScat scat, PeriGrowth *growth);

/* Gives "cover", "substrate", or a layer, body or coating that is there, such as "layer1" or "body2", the material in a
   file, which is read now. `columns` names the file's columns, as in "eV,n,k", and may be NULL. Options:
   -substrate_columns, -layer1_material_columns, -body1_material_columns and so on. */
PERI_EXTERN PetscErrorCode PeriScatSetMaterialFile(PeriScat scat, const char part[], const char path[],
                                                   const char columns[]);
/* Both are NULL unless the material is from a file. */
PERI_EXTERN PetscErrorCode PeriScatGetMaterialFile(PeriScat scat, const char part[], const char *path[],
                                                   const char *columns[]);

/* Gives a part, named as for PeriScatSetMaterialFile(), a constant refractive index n + ik, with n and k not negative.
   Its text becomes that number, to the last bit. */
PERI_EXTERN PetscErrorCode PeriScatSetMaterialIndex(PeriScat scat, const char part[], PetscScalar index);
/* Of any material, at the wavelength that is set; 0 for a conductor. It needs no set-up. */
PERI_EXTERN PetscErrorCode PeriScatGetMaterialIndex(PeriScat scat, const char part[], PetscScalar *index);

/* Gives a part, named as for PeriScatSetMaterialFile(), the index that a function returns. Each solve calls it on every
   rank, but PeriScatSetUp() does so only after a setter. The context stays the caller's, and must outlive the last
   solve. The material's text becomes "function". No option. */
PERI_EXTERN PetscErrorCode PeriScatSetMaterialFunction(PeriScat scat, const char part[], PeriIndexFunction function,
                                                       void *context);
/* Both are NULL unless the material is a function. */
PERI_EXTERN PetscErrorCode PeriScatGetMaterialFunction(PeriScat scat, const char part[], PeriIndexFunction *function,
                                                       void **context);

/* Lays a sheet of no thickness on the curve of one of the solver's profiles, or with NULL removes it. It is
   "conductor", "rigid", "soft", "graphene:0.4:0.003", or its conductivity times Z0, such as "0.1+0.9i". It reaches from
   one x1 to another, in each period if the curve repeats, or everywhere if both are PERI_DEFAULT. A defect's sheet
   replaces that of its surface. None by default. Options: -surface_sheet, -surface_sheet_span, -body1_sheet and so on.
 */
PERI_EXTERN PetscErrorCode PeriScatSetSheet(PeriScat scat, PeriProfile profile, const char material[], PetscReal from,
                                            PetscReal to);
PERI_EXTERN PetscErrorCode PeriScatGetSheet(PeriScat scat, PeriProfile profile, const char *material[], PetscReal *from,
                                            PetscReal *to);

/* Puts a second structure right of x1, or with PERI_DEFAULT removes it. It starts as a copy of the structure as that
   now stands, defects and all. If there is one already, the joint moves. Option: -junction_at, which likewise keeps
   what calls have set. */
PERI_EXTERN PetscErrorCode PeriScatSetJunction(PeriScat scat, PetscReal x1);
PERI_EXTERN PetscErrorCode PeriScatGetStatedJunction(PeriScat scat, PetscReal *x1);

/* A handle for the structure right of the junction, or NULL, which the solver owns. Its period, profiles, layers,
   bodies and coatings, with their materials, can be set, read and viewed. It gives the right side's orders, absorbed
   shares, guided modes, march and wall, and takes no other call. Options: -junction_period, -junction_surface_* and so
   on. */
PERI_EXTERN PetscErrorCode PeriScatGetJunction(PeriScat scat, PeriScat *right);

#endif
