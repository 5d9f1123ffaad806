/* Shrinks a refuted question to what its proof needs. Every edit that is kept has been refuted
 * anew, so a core does not depend on an engine's account of its own proof. */
#ifndef XPISECT_CORE_H
#define XPISECT_CORE_H
#include "analyzer/decide/attempt.h"

xpi_core xpi_find_core(xpi_arena *arena, const xpi_question *question, const xpi_terms *terms,
                       const xpi_attempt *refutation);
#endif
