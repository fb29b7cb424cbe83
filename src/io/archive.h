/* HDF5 files, put in place whole.

   Single numbers and texts are attributes; arrays are datasets. Complex numbers are the compound {r, i} and flags the
   enumeration {FALSE, TRUE}, which h5py reads as NumPy's own types. */
#pragma once
#include "record.h"
#include <hdf5.h>

#define CallHDF5(call) PetscCheck((call) >= 0, PETSC_COMM_SELF, PETSC_ERR_LIB, "HDF5 failed in %s", #call)

/* Writes the record's children into a file or group. */
PetscErrorCode ArchiveAdd(hid_t group, const Record *record);

/* About what the record takes in a file, and not less. */
double ArchiveBytes(const Record *record);

/* A file with whatever `fill` puts in it, which takes about so many bytes. */
PetscErrorCode ArchiveWriteWith(PetscErrorCode (*fill)(hid_t file, const void *context), const void *context,
                                double bytes, const char *path, const char *option);

/* A file of the record alone. */
PetscErrorCode ArchiveWrite(const Record *record, const char *path, const char *option);

/* The bytes of that file, which the caller frees with PetscFree(). */
PetscErrorCode ArchiveImage(const Record *record, char **image, size_t *size);

/* For reading. Negative, and silent, if that fails. */
hid_t ArchiveOpen(const char *path);

/* A group's attribute, or NULL if it has none of that name. The caller frees it with H5free_memory(). */
PetscErrorCode ArchiveReadText(hid_t file, const char *group, const char *name, char **text);
