/* Green's formula: the field of traces, at targets strictly inside their regions. A field has one row for each target
   and component, like a boundary. */
#pragma once
#include "boundary.h"
#include "kernel.h"
#include "traces.h"

/* field += S du/dn - D u, or its gradient, over a mesh of Gauss panels. */
PetscErrorCode MeshField(const Quadrature *quadrature, Potential potential, const Mesh *mesh, Traces traces,
                         const Target targets[], Block field);

/* The same as a cell's equations have it, and so with the terms of the value's jumps: see tangent.h. */
PetscErrorCode MeshForcing(const Quadrature *quadrature, const Mesh *mesh, Traces traces, const Target targets[],
                           Block field);

/* Adds a source's field to the forcing of a boundary's equations. `amplitudes` is components by the forcing's
   columns. */
PetscErrorCode BoundaryAddSource(const Boundary *boundary, Source source, Block amplitudes, Block forcing);

/* As MeshField(), over a whole boundary. */
PetscErrorCode BoundaryField(const Boundary *boundary, Potential potential, Traces traces, const Target targets[],
                             Block field);
