#include "xpath/syntax/functions.h"

#include "xpath/syntax/inspect.h"
#include "xpath/syntax/parse.h"

#include <stdlib.h>

enum {
    NODE = XPI_YIELDS_NODES,
    BOOLEAN = XPI_YIELDS_BOOLEANS,
    NUMBER = XPI_YIELDS_NUMBERS,
    STRING = XPI_YIELDS_STRINGS,
    OTHER = XPI_YIELDS_OTHERS,
    ANYTHING = XPI_YIELDS_ANYTHING,
    ATOM = ANYTHING & ~NODE
};

/* In the order of strcmp(). */
static const xpi_function functions[] = {
    {"QName", "2", OTHER, XPI_USES_VALUE, -1, false},
    {"abs", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"accumulator-after", "", ANYTHING, XPI_USES_TREE, 1, false},
    {"accumulator-before", "", ANYTHING, XPI_USES_TREE, 1, false},
    {"adjust-date-to-timezone", "12", OTHER, XPI_USES_VALUE, -1, false},
    {"adjust-dateTime-to-timezone", "12", OTHER, XPI_USES_VALUE, -1, false},
    {"adjust-time-to-timezone", "12", OTHER, XPI_USES_VALUE, -1, false},
    {"analyze-string", "23", NODE, XPI_USES_VALUE, -1, false},
    {"apply", "2", ANYTHING, XPI_USES_TREE, -1, false},
    {"available-environment-variables", "0", STRING, XPI_USES_VALUE, -1, false},
    {"available-system-properties", "", OTHER, XPI_USES_VALUE, -1, false},
    {"avg", "1", ATOM, XPI_USES_VALUE, -1, false},
    {"base-uri", "01", STRING, XPI_USES_TREE, 0, false},
    {"boolean", "1", BOOLEAN, XPI_USES_IDENTITY, -1, false},
    {"ceiling", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"codepoint-equal", "2", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"codepoints-to-string", "1", STRING, XPI_USES_VALUE, -1, false},
    {"collation-key", "12", OTHER, XPI_USES_VALUE, -1, false},
    {"collection", "01", ANYTHING, XPI_USES_VALUE, -1, false},
    {"compare", "23", NUMBER, XPI_USES_VALUE, -1, false},
    {"concat", "2+", STRING, XPI_USES_VALUE, -1, false},
    {"contains", "23", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"contains-token", "23", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"copy-of", "", ANYTHING, XPI_USES_TREE, 0, false},
    {"count", "1", NUMBER, XPI_USES_IDENTITY, -1, false},
    {"current", "", ANYTHING, XPI_USES_VALUE, -1, false},
    {"current-date", "0", OTHER, XPI_USES_VALUE, -1, false},
    {"current-dateTime", "0", OTHER, XPI_USES_VALUE, -1, false},
    {"current-group", "", ANYTHING, XPI_USES_VALUE, -1, false},
    {"current-grouping-key", "", ATOM, XPI_USES_VALUE, -1, false},
    {"current-merge-group", "", ANYTHING, XPI_USES_VALUE, -1, false},
    {"current-merge-key", "", ATOM, XPI_USES_VALUE, -1, false},
    {"current-output-uri", "", STRING, XPI_USES_VALUE, -1, false},
    {"current-time", "0", OTHER, XPI_USES_VALUE, -1, false},
    {"data", "01", ATOM, XPI_USES_VALUE, 0, false},
    {"dateTime", "2", OTHER, XPI_USES_VALUE, -1, false},
    {"day-from-date", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"day-from-dateTime", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"days-from-duration", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"deep-equal", "23", BOOLEAN, XPI_USES_SUBTREE, -1, false},
    {"default-collation", "0", STRING, XPI_USES_VALUE, -1, false},
    {"default-language", "0", STRING, XPI_USES_VALUE, -1, false},
    {"distinct-values", "12", ATOM, XPI_USES_VALUE, -1, false},
    {"doc", "1", NODE, XPI_USES_VALUE, -1, false},
    {"doc-available", "1", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"document", "", NODE, XPI_USES_TREE, -1, false},
    {"document-uri", "01", STRING, XPI_USES_TREE, 0, false},
    {"element-available", "", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"element-with-id", "12", NODE, XPI_USES_TREE, 1, false},
    {"empty", "1", BOOLEAN, XPI_USES_IDENTITY, -1, false},
    {"encode-for-uri", "1", STRING, XPI_USES_VALUE, -1, false},
    {"ends-with", "23", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"environment-variable", "1", STRING, XPI_USES_VALUE, -1, false},
    {"error", "0123", ANYTHING, XPI_USES_VALUE, -1, false},
    {"escape-html-uri", "1", STRING, XPI_USES_VALUE, -1, false},
    {"exactly-one", "1", 0, XPI_USES_IDENTITY, -1, true},
    {"exists", "1", BOOLEAN, XPI_USES_IDENTITY, -1, false},
    {"false", "0", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"filter", "2", 0, XPI_USES_TREE, -1, true},
    {"floor", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"fold-left", "3", ANYTHING, XPI_USES_TREE, -1, false},
    {"fold-right", "3", ANYTHING, XPI_USES_TREE, -1, false},
    {"for-each", "2", ANYTHING, XPI_USES_TREE, -1, false},
    {"for-each-pair", "3", ANYTHING, XPI_USES_TREE, -1, false},
    {"format-date", "25", STRING, XPI_USES_VALUE, -1, false},
    {"format-dateTime", "25", STRING, XPI_USES_VALUE, -1, false},
    {"format-integer", "23", STRING, XPI_USES_VALUE, -1, false},
    {"format-number", "23", STRING, XPI_USES_VALUE, -1, false},
    {"format-time", "25", STRING, XPI_USES_VALUE, -1, false},
    {"function-arity", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"function-available", "", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"function-name", "1", OTHER, XPI_USES_VALUE, -1, false},
    {"generate-id", "01", STRING, XPI_USES_IDENTITY, 0, false},
    {"has-children", "01", BOOLEAN, XPI_USES_SUBTREE, 0, false},
    {"head", "1", 0, XPI_USES_IDENTITY, -1, true},
    {"hours-from-dateTime", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"hours-from-duration", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"hours-from-time", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"id", "12", NODE, XPI_USES_TREE, 1, false},
    {"idref", "12", NODE, XPI_USES_TREE, 1, false},
    {"implicit-timezone", "0", OTHER, XPI_USES_VALUE, -1, false},
    {"in-scope-prefixes", "1", STRING, XPI_USES_TREE, -1, false},
    {"index-of", "23", NUMBER, XPI_USES_VALUE, -1, false},
    {"innermost", "1", 0, XPI_USES_TREE, -1, true},
    {"insert-before", "3", ANYTHING, XPI_USES_TREE, -1, false},
    {"iri-to-uri", "1", STRING, XPI_USES_VALUE, -1, false},
    {"json-doc", "12", ATOM, XPI_USES_VALUE, -1, false},
    {"json-to-xml", "12", NODE, XPI_USES_VALUE, -1, false},
    {"key", "", NODE, XPI_USES_TREE, 2, false},
    {"lang", "12", BOOLEAN, XPI_USES_TREE, 1, false},
    {"last", "0", NUMBER, XPI_USES_VALUE, -1, false},
    {"load-xquery-module", "12", ANYTHING, XPI_USES_TREE, -1, false},
    {"local-name", "01", STRING, XPI_USES_NAME, 0, false},
    {"local-name-from-QName", "1", STRING, XPI_USES_VALUE, -1, false},
    {"lower-case", "1", STRING, XPI_USES_VALUE, -1, false},
    {"matches", "23", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"max", "12", ATOM, XPI_USES_VALUE, -1, false},
    {"min", "12", ATOM, XPI_USES_VALUE, -1, false},
    {"minutes-from-dateTime", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"minutes-from-duration", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"minutes-from-time", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"month-from-date", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"month-from-dateTime", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"months-from-duration", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"name", "01", STRING, XPI_USES_NAME, 0, false},
    {"namespace-uri", "01", STRING, XPI_USES_NAME, 0, false},
    {"namespace-uri-for-prefix", "2", STRING, XPI_USES_TREE, -1, false},
    {"namespace-uri-from-QName", "1", STRING, XPI_USES_VALUE, -1, false},
    {"nilled", "01", BOOLEAN, XPI_USES_SUBTREE, 0, false},
    {"node-name", "01", OTHER, XPI_USES_NAME, 0, false},
    {"normalize-space", "01", STRING, XPI_USES_VALUE, 0, false},
    {"normalize-unicode", "12", STRING, XPI_USES_VALUE, -1, false},
    {"not", "1", BOOLEAN, XPI_USES_IDENTITY, -1, false},
    {"number", "01", NUMBER, XPI_USES_VALUE, 0, false},
    {"one-or-more", "1", 0, XPI_USES_IDENTITY, -1, true},
    {"outermost", "1", 0, XPI_USES_TREE, -1, true},
    {"parse-ietf-date", "1", OTHER, XPI_USES_VALUE, -1, false},
    {"parse-json", "12", ATOM, XPI_USES_VALUE, -1, false},
    {"parse-xml", "1", NODE, XPI_USES_VALUE, -1, false},
    {"parse-xml-fragment", "1", NODE, XPI_USES_VALUE, -1, false},
    {"path", "01", STRING, XPI_USES_TREE, 0, false},
    {"position", "0", NUMBER, XPI_USES_VALUE, -1, false},
    {"prefix-from-QName", "1", STRING, XPI_USES_VALUE, -1, false},
    {"put", "23", ANYTHING, XPI_USES_TREE, -1, false},
    {"random-number-generator", "01", OTHER, XPI_USES_VALUE, -1, false},
    {"regex-group", "", STRING, XPI_USES_VALUE, -1, false},
    {"remove", "2", 0, XPI_USES_IDENTITY, -1, true},
    {"replace", "34", STRING, XPI_USES_VALUE, -1, false},
    {"resolve-QName", "2", OTHER, XPI_USES_TREE, -1, false},
    {"resolve-uri", "12", STRING, XPI_USES_VALUE, -1, false},
    {"reverse", "1", 0, XPI_USES_IDENTITY, -1, true},
    {"root", "01", NODE, XPI_USES_TREE, 0, false},
    {"round", "12", NUMBER, XPI_USES_VALUE, -1, false},
    {"round-half-to-even", "12", NUMBER, XPI_USES_VALUE, -1, false},
    {"seconds-from-dateTime", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"seconds-from-duration", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"seconds-from-time", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"serialize", "12", STRING, XPI_USES_TREE, -1, false},
    {"snapshot", "", ANYTHING, XPI_USES_TREE, 0, false},
    {"sort", "123", 0, XPI_USES_TREE, -1, true},
    {"starts-with", "23", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"static-base-uri", "0", STRING, XPI_USES_VALUE, -1, false},
    {"stream-available", "", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"string", "01", STRING, XPI_USES_VALUE, 0, false},
    {"string-join", "12", STRING, XPI_USES_VALUE, -1, false},
    {"string-length", "01", NUMBER, XPI_USES_VALUE, 0, false},
    {"string-to-codepoints", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"subsequence", "23", 0, XPI_USES_IDENTITY, -1, true},
    {"substring", "23", STRING, XPI_USES_VALUE, -1, false},
    {"substring-after", "23", STRING, XPI_USES_VALUE, -1, false},
    {"substring-before", "23", STRING, XPI_USES_VALUE, -1, false},
    {"sum", "12", ATOM, XPI_USES_VALUE, -1, false},
    {"system-property", "", ATOM, XPI_USES_VALUE, -1, false},
    {"tail", "1", 0, XPI_USES_IDENTITY, -1, true},
    {"timezone-from-date", "1", OTHER, XPI_USES_VALUE, -1, false},
    {"timezone-from-dateTime", "1", OTHER, XPI_USES_VALUE, -1, false},
    {"timezone-from-time", "1", OTHER, XPI_USES_VALUE, -1, false},
    {"tokenize", "123", STRING, XPI_USES_VALUE, -1, false},
    {"trace", "12", 0, XPI_USES_TREE, -1, true},
    {"transform", "1", ANYTHING, XPI_USES_TREE, -1, false},
    {"translate", "3", STRING, XPI_USES_VALUE, -1, false},
    {"true", "0", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"type-available", "", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"unordered", "1", 0, XPI_USES_IDENTITY, -1, true},
    {"unparsed-entity-public-id", "", STRING, XPI_USES_TREE, 1, false},
    {"unparsed-entity-uri", "", STRING, XPI_USES_TREE, 1, false},
    {"unparsed-text", "12", STRING, XPI_USES_VALUE, -1, false},
    {"unparsed-text-available", "12", BOOLEAN, XPI_USES_VALUE, -1, false},
    {"unparsed-text-lines", "12", STRING, XPI_USES_VALUE, -1, false},
    {"upper-case", "1", STRING, XPI_USES_VALUE, -1, false},
    {"uri-collection", "01", STRING, XPI_USES_VALUE, -1, false},
    {"xml-to-json", "12", STRING, XPI_USES_SUBTREE, -1, false},
    {"year-from-date", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"year-from-dateTime", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"years-from-duration", "1", NUMBER, XPI_USES_VALUE, -1, false},
    {"zero-or-one", "1", 0, XPI_USES_IDENTITY, -1, true},
};

static int compare_with_function(const void *local, const void *function)
{
    return strcmp(local, ((const xpi_function *)function)->local);
}

const xpi_function *xpi_standard_function(xpi_name name)
{
    if (!xpi_same_text(name.uri, XPI_FN_NAMESPACE))
        return NULL;
    return bsearch(name.local, functions, XPI_COUNT_OF(functions), sizeof *functions,
                   compare_with_function);
}

/* Lists of "name#arities", each between spaces. */
static const struct {
    const char *uri, *functions;
} other_libraries[] = {
    {XPI_FN_NAMESPACE, " function-lookup#2 "},
    {XPI_MATH_NAMESPACE, " acos#1 asin#1 atan#1 atan2#2 cos#1 exp#1 exp10#1 log#1 log10#1 pi#0 "
                         "pow#2 sin#1 sqrt#1 tan#1 "},
    {XPI_MAP_NAMESPACE, " contains#2 entry#2 find#2 for-each#2 get#2 keys#1 merge#12 put#3 "
                        "remove#2 size#1 "},
    {XPI_ARRAY_NAMESPACE, " append#2 filter#2 flatten#1 fold-left#3 fold-right#3 for-each#2 "
                          "for-each-pair#3 get#2 head#1 insert-before#3 join#1 put#3 remove#2 "
                          "reverse#1 size#1 sort#123 subarray#23 tail#1 "},
};

/* What follows the word in a list of words between spaces, or NULL. */
static const char *after_word(const char *list, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = strstr(list, word); at; at = strstr(at + 1, word))
        if (at[-1] == ' ' && (at[length] == ' ' || at[length] == '#'))
            return at + length;
    return NULL;
}

unsigned xpi_built_in_type(xpi_name name)
{
    static const char atomic[] =
        " ENTITY ID IDREF NCName NMTOKEN Name QName anyURI base64Binary boolean byte date dateTime "
        "dateTimeStamp dayTimeDuration decimal double duration error float gDay gMonth gMonthDay "
        "gYear gYearMonth hexBinary int integer language long negativeInteger nonNegativeInteger "
        "nonPositiveInteger normalizedString numeric positiveInteger short string time token "
        "unsignedByte unsignedInt unsignedLong unsignedShort untypedAtomic yearMonthDuration ";
    if (!xpi_same_text(name.uri, XPI_XS_NAMESPACE))
        return 0;
    if (after_word(atomic, name.local))
        return XPI_TYPE_OF_ITEMS | XPI_TYPE_OF_CASTS | XPI_TYPE_OF_NODES;
    if (after_word(" NOTATION anyAtomicType ", name.local))
        return XPI_TYPE_OF_ITEMS | XPI_TYPE_OF_NODES;
    if (after_word(" ENTITIES IDREFS NMTOKENS ", name.local))
        return XPI_TYPE_OF_CASTS | XPI_TYPE_OF_NODES;
    return after_word(" anySimpleType anyType untyped ", name.local) ? XPI_TYPE_OF_NODES : 0;
}

static bool allows_arity(const char *arities, size_t arity)
{
    for (const char *at = arities; *at > ' '; at++)
        if (*at == '+' ? arity > (size_t)(at[-1] - '0') : arity == (size_t)(*at - '0'))
            return true;
    return false;
}

bool xpi_is_built_in_function(xpi_name name, size_t arity)
{
    const xpi_function *function = xpi_standard_function(name);
    if (function)
        return allows_arity(function->arities, arity);
    for (size_t i = 0; i < XPI_COUNT_OF(other_libraries); i++) {
        const char *found = xpi_same_text(name.uri, other_libraries[i].uri)
                                ? after_word(other_libraries[i].functions, name.local)
                                : NULL;
        if (found)
            return allows_arity(found + 1, arity);
    }
    return arity == 1 && (xpi_built_in_type(name) & XPI_TYPE_OF_CASTS);
}
