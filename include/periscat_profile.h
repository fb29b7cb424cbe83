/* The shape of the periodic surface, of a layer's bottom, of the defect of either, or of a body. */
#ifndef PERISCAT_PROFILE_H
#define PERISCAT_PROFILE_H

#include <periscat_system.h>

/* One shape. The solver owns it: see PeriScatGetSurface(), PeriScatGetDefect(), PeriScatGetLayer() and
   PeriScatGetBody(). The options named here are the surface's; those of the others start with -defect_, -layerJ_,
   -layerJ_defect_ and -bodyJ_. */
typedef struct _p_PeriProfile *PeriProfile; /* NOLINT(bugprone-reserved-identifier): PETSc's name for an object */

/* The types of shape, each with the names that PeriProfileSetParameter() takes for it. */
typedef const char *PeriProfileType;
#define PERIPROFILENONE "none"           /* no defect */
#define PERIPROFILEFLAT "flat"           /* x2 = 0 */
#define PERIPROFILESINE "sine"           /* amplitude, phase */
#define PERIPROFILEBINARY "binary"       /* depth, width */
#define PERIPROFILETRAPEZOID "trapezoid" /* depth, width, bottom */
#define PERIPROFILESAWTOOTH "sawtooth"   /* blaze, antiblaze */
#define PERIPROFILEBUMP "bump"           /* height */
#define PERIPROFILEFOURIER "fourier"
#define PERIPROFILEPOLYLINE "polyline"
#define PERIPROFILEFILE "file"
#define PERIPROFILEFUNCTION "function"
#define PERIPROFILECONFORMAL "conformal" /* only for a layer: the interface above, with its defect */

/* A body takes these, or PERIPROFILEFILE. Its shift is its centre, and has the option -bodyJ_center. */
#define PERIPROFILECIRCLE "circle"       /* radius */
#define PERIPROFILEELLIPSE "ellipse"     /* width, height */
#define PERIPROFILERECTANGLE "rectangle" /* width, height */
#define PERIPROFILEPOLYGON "polygon"     /* see PeriProfileSetVertices() */

/* What joins a profile's points: straight lines, or a cubic spline. */
typedef enum { PERI_LINEAR, PERI_SPLINE } PeriInterpolation;

/* What to do with ends that do not meet: refuse them, join them, or tilt the profile until they do. */
typedef enum { PERI_CLOSE_NONE, PERI_CLOSE_JOIN, PERI_CLOSE_TILT } PeriClosure;

/* Gives a profile's height x2 at x1: see PeriProfileSetFunction(). */
typedef PetscErrorCode (*PeriHeightFunction)(PetscReal x1, PetscReal *x2, void *context);
/* Gives the derivative of that height with respect to one parameter: see PeriProfileSetVelocities(). */
typedef PetscErrorCode (*PeriVelocityFunction)(PetscReal x1, PetscInt index, PetscReal *rate, void *context);

/* The type of shape. A new type starts from its own presets. Default flat for a surface, and none for a defect. Option:
   -surface_type. */
PERI_EXTERN PetscErrorCode PeriProfileSetType(PeriProfile profile, PeriProfileType type);
PERI_EXTERN PetscErrorCode PeriProfileGetType(PeriProfile profile, PeriProfileType *type);

/* Sets one of the parameters that the list of types names. The phase is in radians, with default 0; blaze and antiblaze
   are in degrees, the second with default 90. The others are lengths, and must be given. Option: -surface_ and the
   name. */
PERI_EXTERN PetscErrorCode PeriProfileSetParameter(PeriProfile profile, const char name[], PetscReal value);
/* It is NaN until it has been given, if it has no default. */
PERI_EXTERN PetscErrorCode PeriProfileGetParameter(PeriProfile profile, const char name[], PetscReal *value);

/* Sets the type to the sum of a_j cos(2 pi j x1/T) + b_j sin(2 pi j x1/T), with cosines = a0, a1, ... and sines = b1,
   b2, ... They are lengths, and are copied. Options: -surface_cos, -surface_sin. */
PERI_EXTERN PetscErrorCode PeriProfileSetFourier(PeriProfile profile, PetscInt cosineCount, const PetscReal cosines[],
                                                 PetscInt sineCount, const PetscReal sines[]);
PERI_EXTERN PetscErrorCode PeriProfileGetFourier(PeriProfile profile, PetscInt *cosineCount, const PetscReal *cosines[],
                                                 PetscInt *sineCount, const PetscReal *sines[]);

/* Sets the type to straight lines through `count` points, which are copied. Option: -surface_vertices. */
PERI_EXTERN PetscErrorCode PeriProfileSetVertices(PeriProfile profile, PetscInt count, const PetscReal points[]);
/* Also a file's points, as they were read. */
PERI_EXTERN PetscErrorCode PeriProfileGetVertices(PeriProfile profile, PetscInt *count, const PetscReal *points[]);

/* Sets the type to the points of a table, which is read now. Options: -surface_file, and -surface_interpolation with
   default linear. */
PERI_EXTERN PetscErrorCode PeriProfileSetFile(PeriProfile profile, const char path[], PeriInterpolation interpolation);
/* The path is NULL unless the type is a file. */
PERI_EXTERN PetscErrorCode PeriProfileGetFile(PeriProfile profile, const char *path[],
                                              PeriInterpolation *interpolation);

/* What joins the points of a polyline or a file. PeriProfileSetVertices() makes it linear, so call this after that.
   Option: -surface_interpolation. */
PERI_EXTERN PetscErrorCode PeriProfileSetInterpolation(PeriProfile profile, PeriInterpolation interpolation);
PERI_EXTERN PetscErrorCode PeriProfileGetInterpolation(PeriProfile profile, PeriInterpolation *interpolation);

/* Sets the type to the graph of a function, which is called on the span, [-T/2, T/2] by default, and must be smooth
   between the ascending `corners`. Those are copied; the context stays the caller's, and must outlive the last solve.
   No option. */
PERI_EXTERN PetscErrorCode PeriProfileSetFunction(PeriProfile profile, PeriHeightFunction height, void *context,
                                                  PetscInt cornerCount, const PetscReal corners[]);
PERI_EXTERN PetscErrorCode PeriProfileGetFunction(PeriProfile profile, PeriHeightFunction *height, void **context,
                                                  PetscInt *cornerCount, const PetscReal *corners[]);

/* Gives the function of PeriProfileSetFunction() `count` parameters, which PeriScatSetDerivatives() names as
   surface_function, or with another profile's prefix. `velocity` gives the derivative of the height at x1 with respect
   to one of them, counted from 0. It must be smooth between the same corners, which do not move. No option. */
PERI_EXTERN PetscErrorCode PeriProfileSetVelocities(PeriProfile profile, PetscInt count, PeriVelocityFunction velocity,
                                                    void *context);
PERI_EXTERN PetscErrorCode PeriProfileGetVelocities(PeriProfile profile, PetscInt *count,
                                                    PeriVelocityFunction *velocity, void **context);

/* The columns of x1 and x2, counted from 1, in the files that PeriProfileSetFile() reads from now on. With PETSC_DECIDE
   for both, the default, a file must have only two. Option: -surface_columns. */
PERI_EXTERN PetscErrorCode PeriProfileSetColumns(PeriProfile profile, PetscInt x1, PetscInt x2);
PERI_EXTERN PetscErrorCode PeriProfileGetColumns(PeriProfile profile, PetscInt *x1, PetscInt *x2);

/* Multiplies the points of a polyline or a file, after any change of unit. PERI_DEFAULT for both is as 1, 1; but
   setting those also vouches for proportions that would be refused as a mistake of units. Option: -surface_scale. */
PERI_EXTERN PetscErrorCode PeriProfileSetScale(PeriProfile profile, PetscReal x1, PetscReal x2);
PERI_EXTERN PetscErrorCode PeriProfileGetScale(PeriProfile profile, PetscReal *x1, PetscReal *x2);

/* Keeps the part of the scaled points between these two x1. PERI_DEFAULT for both keeps all. Option: -surface_crop. */
PERI_EXTERN PetscErrorCode PeriProfileSetCrop(PeriProfile profile, PetscReal from, PetscReal to);
PERI_EXTERN PetscErrorCode PeriProfileGetCrop(PeriProfile profile, PetscReal *from, PetscReal *to);

/* The cropped points of a surface cover this many periods, which are averaged onto the first. Default 1. Option:
   -surface_periods. */
PERI_EXTERN PetscErrorCode PeriProfileSetPeriods(PeriProfile surface, PetscInt count);
PERI_EXTERN PetscErrorCode PeriProfileGetPeriods(PeriProfile surface, PetscInt *count);

/* The stretch of x1 that a defect replaces. PERI_DEFAULT for both is -T/2 to T/2; points span their own ends. Option:
   -defect_span. */
PERI_EXTERN PetscErrorCode PeriProfileSetSpan(PeriProfile defect, PetscReal from, PetscReal to);
PERI_EXTERN PetscErrorCode PeriProfileGetSpan(PeriProfile defect, PetscReal *from, PetscReal *to);

/* Makes a defect a finite grating: its shape is drawn as a surface's is, with a period of its own, and `count` periods
   of it stand from the start of the first on. PETSC_DECIDE, the default of both, takes the structure's period, or fills
   the span. Options: -defect_period, -defect_count. */
PERI_EXTERN PetscErrorCode PeriProfileSetGrating(PeriProfile defect, PetscReal period, PetscInt count);
PERI_EXTERN PetscErrorCode PeriProfileGetGrating(PeriProfile defect, PetscReal *period, PetscInt *count);

/* Moves the shape by these lengths. Default 0, 0. Option: -surface_shift. */
PERI_EXTERN PetscErrorCode PeriProfileSetShift(PeriProfile profile, PetscReal x1, PetscReal x2);
PERI_EXTERN PetscErrorCode PeriProfileGetShift(PeriProfile profile, PetscReal *x1, PetscReal *x2);

/* Puts an arc of this radius in each corner. With PERI_DEFAULT, the default, there are none, except that a defect takes
   the radius of the interface that it lies in. Option: -surface_rounding. */
PERI_EXTERN PetscErrorCode PeriProfileSetRounding(PeriProfile profile, PetscReal radius);
PERI_EXTERN PetscErrorCode PeriProfileGetRounding(PeriProfile profile, PetscReal *radius);

/* Draws a body `count` times, each moved by x1, x2 from the one before. Default 1. Options: -body1_repeat,
   -body1_step. */
PERI_EXTERN PetscErrorCode PeriProfileSetRepeat(PeriProfile body, PetscInt count, PetscReal x1, PetscReal x2);
PERI_EXTERN PetscErrorCode PeriProfileGetRepeat(PeriProfile body, PetscInt *count, PetscReal *x1, PetscReal *x2);

/* Draws a body once for each row of a file, which is read now. A row holds x1 and x2, which are added to the centre,
   and the sizes that are not set otherwise. NULL, the default, is no table. Option: -body1_table. */
PERI_EXTERN PetscErrorCode PeriProfileSetTable(PeriProfile body, const char path[]);
PERI_EXTERN PetscErrorCode PeriProfileGetTable(PeriProfile body, const char *path[]);

/* What to do with the profile's ends if they do not meet. Default PERI_CLOSE_NONE. Option: -surface_close. */
PERI_EXTERN PetscErrorCode PeriProfileSetClosure(PeriProfile profile, PeriClosure closure);
PERI_EXTERN PetscErrorCode PeriProfileGetClosure(PeriProfile profile, PeriClosure *closure);

/* Replaces a polyline or a file's points by a simpler curve within this distance of them. The default, 0, keeps them.
   Option: -surface_smooth. */
PERI_EXTERN PetscErrorCode PeriProfileSetSmoothing(PeriProfile profile, PetscReal deviation);
PERI_EXTERN PetscErrorCode PeriProfileGetSmoothing(PeriProfile profile, PetscReal *deviation);

/* Shows the type and its settings. NULL is standard output. */
PERI_EXTERN PetscErrorCode PeriProfileView(PeriProfile profile, PetscViewer viewer);

#endif
