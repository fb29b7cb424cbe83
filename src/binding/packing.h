/* A tree of records as one run of bytes, laid out as periscat_binding.h says. */
#pragma once
#include "io/record.h"

/* The caller frees the bytes with PetscFree(). */
PetscErrorCode RecordPack(const Record *root, char **bytes, size_t *size);
