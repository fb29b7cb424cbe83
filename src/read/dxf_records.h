/* An ASCII DXF file as groups, each a code and a value. A record is a group of code 0 and those up to the next. */
#pragma once
#include "sketch.h"
#include <strings.h>

typedef struct {
  int code;
  PetscInt line; /* of the value */
  const char *text;
  double number; /* NaN if the text is none */
} Group;

/* The codes that have one meaning in all records that are read. A point's y and z follow its x in steps of 10. */
enum {
  CODE_NAME = 2,
  CODE_LAYER = 8,
  CODE_POINT = 10,
  CODE_SECOND_POINT = 11,
  CODE_TO_Y = 10,
  CODE_TO_Z = 20,
  CODE_FLAGS = 70,
  CODE_NORMAL = 210
};

/* Splits the text in place. The groups start with a record, and end with the record EOF. The caller frees them. */
PetscErrorCode DxfSplit(char *text, Sketch *sketch, Group **groups);

static inline bool DxfIs(const Group *group, const char *name)
{
  return !strcasecmp(group->text, name);
}

/* The record after the one that holds this group, which must not be EOF. */
const Group *DxfNext(const Group *group);

/* The record's first group with this code, or NULL. */
const Group *DxfFind(const Group *record, int code);
const char *DxfText(const Group *record, int code, const char *preset);
double DxfNumber(const Group *record, int code, double preset);
PetscScalar DxfPoint(const Group *record, int code);
bool DxfHasFlag(const Group *record, int flag);

/* Makes this the record that is being drawn, and refuses it if one of its numbers is damaged. */
PetscErrorCode DxfVisit(const Group *record, Sketch *sketch);

/* Refuses a record that lacks one of these codes, whose list ends with 0. */
PetscErrorCode DxfRequire(const Group *record, const int codes[], Sketch *sketch);

/* 1 or -1, as the record's normal points along z or against it. Any other direction is refused. */
PetscErrorCode DxfFacing(const Group *record, Sketch *sketch, double *facing);

/* Puts the pen in the record's own coordinates, whose x is mirrored if it faces against z. */
PetscErrorCode DxfEnterPlane(const Group *record, Sketch *sketch);
