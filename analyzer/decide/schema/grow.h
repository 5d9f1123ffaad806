/* Grows a valid document around the paths of a problem, by a search that can backtrack. */
#ifndef XPISECT_SCHEMA_GROW_H
#define XPISECT_SCHEMA_GROW_H
#include "analyzer/decide/schema/places.h"

/* Returns false if it finds no model within the survey's budget, which proves nothing. */
bool xpi_grow_model(xpi_survey *survey, const xpi_problem *problem, xpi_model *model);
#endif
