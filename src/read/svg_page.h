/* The page of an SVG drawing: its unit, and the lengths that refer to it. */
#pragma once
#include "xml.h"

typedef struct {
  bool hasBox;
  PetscScalar corner, size; /* in the root's coordinates; the parts of the size are NaN if unknown */
  Transform transform;      /* from those to the outlines' */
} Page;

/* Gives the sketch its unit and its first transform, which turns y up and keeps the origin. */
PetscErrorCode SvgReadPage(const XmlElement *root, Sketch *sketch, Page *page);

/* A length such as x or ry, in the element's coordinates. It is left as it is if the element has none. */
PetscErrorCode SvgReadLength(const XmlElement *element, const char *name, const Page *page, Sketch *sketch,
                             double *length);

/* The same for two, as a point that is 0 by default. */
PetscErrorCode SvgReadPoint(const XmlElement *element, const char *x, const char *y, const Page *page, Sketch *sketch,
                            PetscScalar *point);
