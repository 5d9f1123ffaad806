/* Places in the text of a well-formed XML file. libxml2 tells only where a tag ends; these scan the
 * text for the rest. */
#ifndef XPISECT_XML_PLACES_H
#define XPISECT_XML_PLACES_H
#include "xpath/model/xml_reader.h"

#include <libxml/tree.h>

/* Moves forwards in time linear in the distance, however long the lines are. */
typedef struct {
    const xpi_source *source;
    xpi_xml_place place;
} xpi_xml_cursor;

xpi_xml_place xpi_xml_move(xpi_xml_cursor *cursor, uint32_t offset);

/* The offset of the last `byte` before `offset`; 0 if there is none. */
uint32_t xpi_xml_find_back(const xpi_source *source, uint32_t offset, char byte);

/* Places the attributes that are written in the start tag at the cursor. They come first in
 * `attributes`, in their order. `doc` has the entities. */
void xpi_xml_place_attributes(xpi_arena *arena, xpi_xml_cursor *cursor, const xmlDoc *doc,
                              xpi_xml_attribute *attributes, size_t count);
#endif
