/* The man page, from the table of commands. */
#include "frame.h"

#include <string.h>

/* Escapes the text for roff. */
static void print_text(const char *text)
{
    for (const char *at = text; *at; at++) {
        if (*at == '.' && (at == text || at[-1] == '\n'))
            fputs("\\&", stdout);
        const char *specials = "\\-'\"`^~";
        static const char *const escapes[] = {"\\e",   "\\-",   "\\(aq", "\\(dq",
                                              "\\(ga", "\\(ha", "\\(ti"};
        const char *special = strchr(specials, *at);
        if (special)
            fputs(escapes[special - specials], stdout);
        else
            putchar(*at);
    }
}

static void print_between(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    print_text(text);
    fputs(after, stdout);
}

static void print_option(const cli_option *option)
{
    print_between(".TP\n\\fB", option->name, "\\fR");
    if (option->value)
        print_between(" \\fI", option->value, "\\fR");
    print_between("\n", option->help, ".\n");
}

static void print_command(const cli_command *command)
{
    print_between(".SS \"", command->name, " ");
    print_between("", command->operands, "\"\n");
    print_between("", command->description, "\n");
    size_t own_count = 0;
    for (; command->options && command->options[own_count].name; own_count++)
        print_option(&command->options[own_count]);
    cli_option_list options;
    cli_list_options(command, &options);
    print_between(".PP\nFormats: ", command->formats, ". Shared options:");
    for (size_t i = own_count; i < options.count; i++)
        print_between(" \\%\\fB", options.items[i].name,
                      i + 1 < options.count ? "\\fR," : "\\fR.\n");
    print_between(".PP\n.RS 4\n.EX\n", command->examples, ".EE\n.RE\n");
}

void cli_print_manual(void)
{
    printf(".TH XPISECT 1 \"\" \"xpisect %s\" \"User Commands\"\n.nh\n.ad l\n", xpisect_version());
    puts(".SH NAME\nxpisect \\- static analyzer for XPath, XSLT, Schematron and XQuery\n"
         ".SH SYNOPSIS\n.nf\n\\fBxpisect\\fR [\\fIOPTION\\fR]... \\fIQUERY\\fR...");
    for (size_t i = 0; cli_nth_command(i); i++) {
        print_between("\\fBxpisect ", cli_nth_command(i)->name, "\\fR [\\fIOPTION\\fR]... ");
        print_between("\\fI", cli_nth_command(i)->operands, "\\fR\n");
    }
    puts(".fi\n.SH DESCRIPTION\n"
         "\\fBxpisect\\fR answers questions about XPath queries for all documents at once.\n"
         "Where it says that there is no such document, it has a proof.\n"
         "Where it says that there is one, it shows one that it has checked: the witness.\n"
         "Otherwise the answer is unknown, with the reason.\n.PP\n"
         "A file named \\fB\\-\\fR is standard input, and \\fB\\-\\-\\fR ends the options.\n"
         "Results go to standard output, and errors to standard error.\n.SH COMMANDS");
    for (size_t i = 0; cli_nth_command(i); i++)
        print_command(cli_nth_command(i));
    puts(".SH SHARED OPTIONS");
    cli_option_list options;
    cli_list_options(cli_nth_command(0), &options);
    for (size_t i = 0; i < options.count; i++)
        print_option(&options.items[i]);
    puts(".PP\nGiven alone, \\fB\\-\\-manual\\fR prints the source of this page, and\n"
         "\\fB\\-\\-bash\\-completion\\fR a completion script.\n"
         ".SH EXIT STATUS\n.TP\n.B 0\nYes, or no findings.\n.TP\n.B 1\nNo, or findings.\n"
         ".TP\n.B 2\nBad input or usage, or output that could not be written.\n"
         ".TP\n.B 3\nUnknown.\n"
         ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf set and not empty, turns automatic colour off.\n"
         ".TP\n.B XML_CATALOG_FILES\n"
         "The XML catalogs that map identifiers to local files. The network is never used.\n"
         ".SH SEE ALSO\n.BR xmllint (1),\n.BR dot (1),\n"
         "and the pages that are installed in \\fIshare/doc/xpisect\\fR.");
}
