/* Units of length, as a table's header names them. A unit is its length in metres, and 0 if there is none. */
#pragma once
#include "columns.h"
#include <periscat.h>

#define LIGHT_SPEED 299792458.0 /* m/s */

/* e/(hc) in 1/m, from the SI's exact values. */
#define ELECTRONVOLT (1.602176634e-19 / (6.62607015e-34 * LIGHT_SPEED))

/* For the values of PeriUnit, and of -unit. */
extern const char *const UnitNames[];
double UnitLength(PeriUnit unit);

/* The value of -unit for this length, or NULL. */
const char *UnitName(double length);

/* The same for any unit that a header may name. */
const char *UnitSymbol(double length);

/* A word's unit, or 0. Those that are also common words, such as "in", count only if they are set apart. */
double UnitOfWord(Field word, bool setApart);

#define UNKNOWN_UNIT (-1.0) /* named, but not as any length that we know */

/* Takes from a line before the data what it says of the units of two columns, counted from 0 among the fields of the
   first row. It leaves a unit that the line does not give, and returns how many units it names, but for a single one
   that belongs to a number or may be a common word. */
int HeaderUnits(const char *line, const Fields *row, const PetscInt columns[2], double units[2]);

/* The factors that take x1 and x2 to the wanted unit, or without one to that of x1. Heights of no stated unit have
   that of x1, and x1 of no stated unit has the wanted one. */
void UnitFactors(const double units[2], double wanted, double factors[2]);
