/* The profile object, and what a shape must provide. */
#pragma once
#include "base/cautions.h"
#include "base/options.h"
#include "curve.h"
#include "read/body_table.h"
#include <periscat_profile.h>
#include <petsc/private/petscimpl.h>

#define SHAPE_PARAMETERS 3 /* the most that any shape has */

/* The lengths that a profile is drawn with, and that its proportions are checked against. */
typedef struct {
  double period, wavelength;
  double unit;              /* of all lengths, in metres; 0 if none is stated */
  double precision;         /* the distance by which arcs may miss a spline */
  const char *periodPrefix; /* of the option that gives the period; NULL for none */
} Scales;

/* What a shape is asked to draw: one period of itself, or else the stretch [from, to]. */
typedef struct {
  Scales scales;
  double from, to;
  bool periodic;
  const Curve *beneath; /* of a bump that is a defect: the surface over [from, to] */
  PetscInt outline;     /* which of the outlines in a body's file */
} Canvas;

typedef enum {
  EXTENT_PERIODIC, /* draws a period, which is repeated to fill a defect's span */
  EXTENT_SPAN,     /* draws on [from, to] */
  EXTENT_OWN,      /* its points say where it begins and ends */
  EXTENT_CLOSED    /* round a body */
} Extent;

typedef enum { ROLE_SURFACE, ROLE_DEFECT, ROLE_LAYER, ROLE_BODY } Role;

typedef struct {
  const char *name, *help;
  double preset; /* NaN if the user must give it */
  bool positive;
  bool isAngle; /* and not a length */
} ShapeParameter;

typedef struct {
  const char *name;
  const char *origin; /* the option that gives its points, if one does */
  Extent extent;
  PetscErrorCode (*draw)(PeriProfile profile, const Canvas *canvas, Curve *curve);
  PetscErrorCode (*options)(PeriProfile profile, OptionItems items); /* beyond the parameters; may be NULL */
  ShapeParameter parameters[SHAPE_PARAMETERS];
} Shape;

extern const char *const InterpolationNames[], *const ClosureNames[];

/* How the points of a polyline or a file are to be taken. */
typedef struct {
  PetscInt columns[2], periods; /* the columns are 0 until given */
  double scale[2], crop[2];     /* NaN until given */
  double units[2];              /* that the file names: see read/units.h */
  bool namesDepth;              /* see Table */
  Cautions cautions;            /* from reading it */
} Scan;

/* What the last drawing did to the points. */
typedef struct {
  double scale[2];        /* with any change of unit */
  double stretch, tilt;   /* from closing the ends: the factor on x1, and the height taken off the right end */
  char periodOption[128]; /* that gave the period which the points' width was compared with */
  Cautions cautions;
} Treatment;

/* A body is drawn once for each row of its table, and all that `count` times. */
typedef struct {
  PetscInt count;
  PetscScalar step; /* from one copy to the next */
  char *path;       /* of the table, or NULL */
  BodyTable table;
  bool inherited; /* the table is another profile's */
} Copies;

struct _p_PeriProfile { /* NOLINT(bugprone-reserved-identifier) */
  PETSCHEADER(int);
  Role role;
  bool changed;       /* by a setter, since its side last accepted its changes */
  const Shape *shape; /* NULL for no defect, or a body that has no type yet */
  double parameters[SHAPE_PARAMETERS];
  RealList cosines, sines, points, corners;
  RealList starts; /* the first point of each further outline in a body's file */
  RealList bends;  /* the curved sides of a drawing's outlines; empty if all are straight */
  char *path;
  bool inherited; /* the points are another profile's */
  Scan scan;
  Treatment treatment;
  PeriInterpolation interpolation;
  PeriHeightFunction height;
  void *context;
  PeriVelocityFunction velocity;
  void *velocityContext;
  RealList offsets; /* the factors on each velocity that are added to the heights: 0, but while derivatives are taken */
  double span[2], period; /* of a defect; NaN until given */
  PetscInt count;         /* of a defect's periods; 0 until given */
  PetscScalar shift;
  double rounding; /* the radius in its corners; NaN until given */
  Copies copies;   /* of a body */
  PeriClosure closure;
  double smoothing;
  struct {
    double deviation;
    PetscInt terms; /* vertices kept, or harmonics fitted */
  } smoothed;
};

#define EnterProfile(profile) EnterCall(profile, CLASS_PROFILE)

PetscErrorCode ProfileDestroy(PeriProfile *profile);

/* A new shape starts from its presets. NULL is no defect. */
PetscErrorCode ProfileSetShape(PeriProfile profile, const Shape *shape);
PetscInt ProfileParameterCount(PeriProfile profile);

/* A body's file may hold several outlines; an absent body has none. */
static inline PetscInt ProfileOutlineCount(PeriProfile profile)
{
  return !profile->shape ? 0 : profile->shape->origin ? 1 + profile->starts.count : 1;
}

/* Whether its arcs depend on the canvas's precision. */
static inline bool ProfileIsApproximated(PeriProfile profile)
{
  return profile->shape && profile->shape->extent == EXTENT_OWN && profile->interpolation == PERI_SPLINE &&
         profile->smoothing == 0;
}

/* Whether a defect is a finite grating, whose shape is drawn as a surface's would be. */
static inline bool ProfileIsGrating(PeriProfile profile)
{
  return profile->count || !isnan(profile->period);
}

/* Whether it is a defect that is drawn once. */
static inline bool ProfileIsLocal(PeriProfile profile)
{
  return profile->role == ROLE_DEFECT && !ProfileIsGrating(profile);
}

/* Takes all settings of another profile of the same role, but keeps a table that it has read itself. */
PetscErrorCode ProfileInherit(PeriProfile from, PeriProfile profile);

/* Draws the shape, with its shift. */
PetscErrorCode ProfileDraw(PeriProfile profile, const Canvas *canvas, Curve *curve);

/* The option that gave the shape its points, for messages, without dash and prefix. */
const char *ProfileOrigin(PeriProfile profile);

/* Ends that miss by less than this share of the coordinates' size count as meeting, as printed digits may. */
#define CLOSING_SLACK 1e-12
