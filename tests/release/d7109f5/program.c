/* A program written against what was new in the C interface of commit d7109f5. Its argument is a file to log to. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "ucp.h"

#define FOLDER "tests/release/d7109f5/"

static int same(const char *one, const char *other) {
    return strcmp(one, other) == 0;
}

static int starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static int file_has(const char *name, const char *text) {
    static char start[4096];
    FILE *file = fopen(name, "r");
    assert(file != NULL);
    start[fread(start, 1, sizeof start - 1, file)] = '\0';
    fclose(file);
    return strstr(start, text) != NULL;
}

static void parsing(const char *log) {
    char *error;
    UcpParser *parser;
    UcpGrammar *grammar = ucpGrammarOpen("missing.cfg", &error);
    assert(grammar == NULL && strstr(error, "missing.cfg") != NULL);
    ucpStringFree(error);
    grammar = ucpGrammarOpen(FOLDER "given/pairs.cfg", &error);
    assert(grammar != NULL && error == NULL);
    parser = ucpParserNew(grammar);
    ucpGrammarFree(grammar);
    assert(ucpParserStartLog(parser, log, "no-event", NULL) == -1 && ucpParserStartLog(parser, log, NULL, NULL) == 0);
    assert(ucpParserParseWords(parser, "a a a")->errors == 0);
    assert(same(ucpParserPrint(parser, "count"), "2\n") && starts(ucpParserPrint(parser, "tree"), "(S "));
    assert(starts(ucpParserPrint(parser, "report"), "Sentence 1") && starts(ucpParserPrint(parser, "table"), "Sentence 1"));
    assert(starts(ucpParserPrint(parser, "chart"), "1--") && starts(ucpParserPrint(parser, "json"), "{"));
    assert(starts(ucpParserPrint(parser, "xml"), "<?xml") && ucpParserPrint(parser, "no-format") == NULL);
    assert(ucpParserFinishLog(parser, NULL) == 0 && file_has(log, "meets passive edge"));
    ucpParserFree(parser);
}

static void checking(const char *log) {
    char *error;
    UcpChecker *checker;
    UcpChecked *checked;
    const UcpFinding *it;
    UcpLanguage *language = ucpLanguageLoad("missing.toml", &error);
    assert(language == NULL && strstr(error, "missing.toml") != NULL);
    ucpStringFree(error);
    language = ucpLanguageLoad("swedish", NULL);
    assert(language != NULL);
    ucpLanguageFree(language);
    language = ucpLanguageLoad(FOLDER "given/tiny.toml", NULL);
    checker = ucpCheckerNew(language);
    ucpLanguageFree(language);

    checked = ucpCheckerCheck(checker, "Tr\344d.\n\nEn **bra** tr\344d.", "markdown");
    assert(checked->count == 1 && checked->errLog->count == 0 && checked->warnLog != NULL);
    it = checked->findings;
    assert(same(it->message, "the genders differ") && it->suggestions->count == 1);
    printf("%d:%d-%d:%d %ld-%ld %s: %s -> %s\n", it->line, it->column, it->endLine, it->endColumn, it->start, it->end,
           it->code, it->words, it->suggestions->lines[0]);
    assert(ucpCheckerCheck(checker, "<p>en tr&auml;d", "html")->count == 1);
    assert(ucpCheckerCheck(checker, "en \\emph{tr\303\244d}", "latex")->count == 1);
    assert(ucpCheckerCheck(checker, NULL, "plain")->count < 0 && ucpCheckerCheck(NULL, "", "plain") == NULL);
    checked = ucpCheckerCheckFile(checker, FOLDER "corpus/tagged.conllu");
    assert(checked->count == 1 && checked->findings->start == -1);

    assert(ucpCheckerDisable(checker, "no-code", NULL) == -1 && ucpCheckerDisable(checker, "gender", NULL) == 0);
    assert(ucpCheckerStartLog(checker, log, "endchart", NULL) == 0);
    assert(ucpCheckerCheck(checker, "en tr\303\244d", "plain")->count == 0);
    assert(ucpCheckerFinishLog(checker, NULL) == 0 && file_has(log, "# endchart"));
    ucpCheckerFree(checker);
}

int main(int count, char **arguments) {
    assert(count == 2);
    parsing(arguments[1]);
    checking(arguments[1]);
    return 0;
}
