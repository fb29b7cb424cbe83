/* Adds the powers of all paths between the faces of incoherent layers.

   A channel is one order on one side of one face. Its s and p parts cross a layer with the same phase, and so stay
   coherent: its state is a Stokes vector or, for a scalar field, a power alone. With the faces' Mueller matrices M and
   the crossings A, the states x that arrive at the faces and y that leave them obey y = M x and x = e + A y, where e is
   the incident wave. */
#pragma once
#include "numerics/block.h"

typedef struct {
  PetscInt face, half, order;
  PetscInt across; /* the channel of the same order at the layer's other face; -1 in the cover or the substrate */
} Channel;

/* A block with derivatives has a run of columns for its values, and then one for each parameter. */
typedef struct {
  PetscInt count, entrance; /* the second is the incident wave's channel */
  Channel *channels;
  PetscInt components, parameters;
  Block jones;    /* from what arrives to what leaves, with derivatives. A modulus squared is a share of the power */
  Block survival; /* the share of a channel's power that crosses its layer, with derivatives */
  Block absorbed; /* by each part, for each state that arrives */
} Network;

/* The numbers in one channel's state. */
static inline PetscInt NetworkStates(const Network *network)
{
  return network->components * network->components;
}

/* Whether a wave can arrive in it. */
static inline bool ChannelIsLit(const Network *network, PetscInt channel)
{
  return channel == network->entrance || network->channels[channel].across >= 0;
}

/* In a block like `jones`. Run 0 has the values. */
static inline Block JonesBetween(const Network *network, Block jones, PetscInt run, PetscInt out, PetscInt in)
{
  const PetscInt size = network->components;

  return BlockPart(jones, out * size, size, (run * network->count + in) * size, size);
}

/* Both have derivatives, and a column for each number of the incident state. */
typedef struct {
  Block arriving, leaving;
} PowerSum;

/* Destroy it after a failure too. */
PetscErrorCode PowerSumCreate(const Network *network, PowerSum *sum);
void PowerSumDestroy(PowerSum *sum);

void NetworkDestroy(Network *network);
