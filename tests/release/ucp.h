/* The C interface of ucp, the Uppsala Chart Parser. docs/embedding.md has examples.
 *
 * Strings that go in may be UTF-8 or Latin-1. Strings that come out are UTF-8.
 * Any pointer argument may be NULL: that gives an error, or does nothing.
 */
#ifndef UCP_H
#define UCP_H

#ifdef __cplusplus
extern "C" {
#endif

/* An error triplet. Vertices count from 0. */
typedef struct UcpErrItem {
    int start;
    int stop;
    const char *error; /* Lasts until ucpQuit(), or until its parser is freed. */
} UcpErrItem;

typedef struct UcpLog {
    int count;
    const char *const *lines;
} UcpLog;

/* It belongs to the library, and lasts until the next parse. No log is ever NULL. */
typedef struct UcpResult {
    short errors;    /* Below 0 for a technical error, else the number of errItems. */
    UcpLog *errLog;  /* The technical errors, each with file, line and cause. */
    UcpLog *warnLog; /* The grammar's warnings; that no edge spans the input; that there are too many triplets. */
    UcpLog *msgLog;  /* The grammar's message for each of errItems, or else its code. */
    UcpErrItem *errItems;
} UcpResult;

/* The calls of UCP Light. They share one parser, so use them from one thread. */

/* Returns 0, or -1 on failure; ucpParse() then has the reason in its errLog.
 * A second call replaces the grammar. */
int ucpInit(const char *codeFile, const char *ruleFile);
/* Never returns NULL. */
UcpResult *ucpParse(const char *codeStr);
void ucpQuit(void);
const char *ucpVersion(void);

/* Handles. Any number of threads may share a grammar; each needs a parser of its own. */

typedef struct UcpGrammar UcpGrammar;
typedef struct UcpParser UcpParser;

/* On failure it returns NULL, and sets *error to a message for ucpStringFree(). */
UcpGrammar *ucpGrammarLoad(const char *codeFile, const char *ruleFile, char **error);
/* Its parsers keep working. */
void ucpGrammarFree(UcpGrammar *grammar);
void ucpStringFree(char *string);

UcpParser *ucpParserNew(const UcpGrammar *grammar);
/* Returns NULL only if the parser is NULL. */
UcpResult *ucpParserParse(UcpParser *parser, const char *codeStr);
/* The chart of the latest parse, as `ucp parse --format json` prints it, or NULL if that
 * parse failed. It lasts until the next parse. */
const char *ucpParserJson(UcpParser *parser);
void ucpParserFree(UcpParser *parser);

#ifdef __cplusplus
}
#endif

#endif
