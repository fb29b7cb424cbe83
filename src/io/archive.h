/* HDF5 files. They are built in memory, so that FileReplace() can put them in place whole.

   Single numbers and texts are attributes; arrays are datasets. Complex numbers are the compound {r, i} and flags the
   enumeration {FALSE, TRUE}, which h5py reads as NumPy's own types. */
#pragma once
#include "record.h"
#include <hdf5.h>

#define CallHDF5(call) PetscCheck((call) >= 0, PETSC_COMM_SELF, PETSC_ERR_LIB, "HDF5 failed in %s", #call)

PetscErrorCode ArchiveCreate(hid_t *file);

/* Writes the record's children into a file or group. */
PetscErrorCode ArchiveAdd(hid_t group, const Record *record);

/* Saves and closes. */
PetscErrorCode ArchiveSave(hid_t file, const char *path, const char *option);

/* A file of the record alone. */
PetscErrorCode ArchiveWrite(const Record *record, const char *path, const char *option);
