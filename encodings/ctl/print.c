#include "encodings/ctl/formula.h"

static void write_variable(xpi_buffer *out, uint32_t variable)
{
    static const char *const names[] = {
        [XPI_ALPHA] = "alpha", [XPI_BETA] = "beta", [XPI_GAMMA] = "gamma"};
    if (variable < XPI_FIRST_FROZEN)
        xpi_append(out, names[variable]);
    else
        xpi_appendf(out, "x%u", variable - XPI_FIRST_FROZEN + 1);
}

static bool is_comparison(const xpi_ctl *formula)
{
    return formula->kind == XPI_CTL_IS || formula->kind == XPI_CTL_SAME;
}

static void write_comparison(xpi_buffer *out, const xpi_ctl *atom, const char *relation,
                             const xpi_ctl_notation *notation)
{
    write_variable(out, atom->variable);
    xpi_append(out, relation);
    if (atom->kind == XPI_CTL_SAME)
        write_variable(out, atom->value);
    else
        notation->write_value(out, notation->data, atom->value);
}

static void write_between(xpi_buffer *out, const char *before, const xpi_ctl *formula,
                          const char *after, const xpi_ctl_notation *notation)
{
    xpi_append(out, before);
    xpi_ctl_write(out, formula, notation);
    xpi_append(out, after);
}

static void write_chain(xpi_buffer *out, const xpi_ctl *formula, const char *separator,
                        const xpi_ctl_notation *notation)
{
    if (!formula->parts.count)
        xpi_append(out, formula->kind == XPI_CTL_AND ? "TRUE" : "FALSE");
    for (size_t i = 0; i < formula->parts.count; i++) {
        const xpi_ctl *part = formula->parts.items[i];
        bool is_chain = part->kind != XPI_CTL_EU && part->parts.count > 1;
        xpi_append(out, i ? separator : "");
        write_between(out, is_chain ? "(" : "", part, is_chain ? ")" : "", notation);
    }
}

void xpi_ctl_write(xpi_buffer *out, const xpi_ctl *formula, const xpi_ctl_notation *notation)
{
    switch (formula->kind) {
    case XPI_CTL_NAMED:
        notation->write_named(out, notation->data, formula->value);
        break;
    case XPI_CTL_IS:
    case XPI_CTL_SAME:
        write_comparison(out, formula, " = ", notation);
        break;
    case XPI_CTL_NOT:
        if (is_comparison(formula->parts.items[0]))
            write_comparison(out, formula->parts.items[0], " != ", notation);
        else
            write_between(out, "!(", formula->parts.items[0], ")", notation);
        break;
    case XPI_CTL_AND:
        write_chain(out, formula, " & ", notation);
        break;
    case XPI_CTL_OR:
        write_chain(out, formula, " | ", notation);
        break;
    case XPI_CTL_IMPLIES:
        write_chain(out, formula, " -> ", notation);
        break;
    case XPI_CTL_EX:
        write_between(out, "EX (", formula->parts.items[0], ")", notation);
        break;
    case XPI_CTL_AX:
        write_between(out, "AX (", formula->parts.items[0], ")", notation);
        break;
    case XPI_CTL_AG:
        write_between(out, "AG (", formula->parts.items[0], ")", notation);
        break;
    case XPI_CTL_EU:
        xpi_append(out, "E [");
        write_chain(out, formula, " U ", notation);
        xpi_append(out, "]");
        break;
    }
}

static void print_named(xpi_buffer *out, const void *policy, uint32_t name)
{
    xpi_append(out, "alpha = ");
    xpi_cl_print_name(out, ((const xpi_cl_policy *)policy)->names.items[name]);
}

static void print_value(xpi_buffer *out, const void *policy, uint32_t value)
{
    if (value == XPI_UNDEFINED)
        xpi_append(out, "#");
    else
        xpi_cl_print_value(out, ((const xpi_cl_policy *)policy)->constants.items[value]);
}

void xpi_ctl_print(xpi_buffer *out, const xpi_ctl *formula, const xpi_cl_policy *policy)
{
    xpi_ctl_write(out, formula, &(xpi_ctl_notation){print_named, print_value, policy});
}
