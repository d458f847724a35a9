/* A program written against the C interface of commit b42e276. tests/release.rs runs it. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "ucp.h"

#define CODES "tests/release/given/np.codes"
#define RULES "tests/release/given/np.grm"
#define RIGHT "(#(ett AN) #(hus NN))"
#define WRONG "(#(en AU) #(hus NN))"

static int fails_with(const UcpResult *result, const char *cause) {
    return result->errors < 0 && result->errLog->count > 0 && strstr(result->errLog->lines[0], cause) != NULL;
}

static void thesis_calls(void) {
    UcpResult *result;
    const char *code;
    ucpQuit();
    assert(fails_with(ucpParse(RIGHT), "before ucpInit"));
    assert(ucpInit(NULL, NULL) < 0 && fails_with(ucpParse(RIGHT), "null pointer"));
    assert(ucpInit(CODES, "missing.grm") < 0 && fails_with(ucpParse(RIGHT), "missing.grm"));
    assert(ucpInit(CODES, RULES) == 0 && ucpInit(CODES, RULES) == 0);
    result = ucpParse(WRONG);
    assert(result->errors == 1 && result->errItems->start == 0 && result->errItems->stop == 2);
    assert(result->errLog->count == 0 && result->msgLog->count == 1);
    code = result->errItems[0].error;
    assert(fails_with(ucpParse(NULL), "null pointer") && fails_with(ucpParse("((NN)"), "closing"));
    assert(fails_with(ucpParse("((XX))"), "`XX`"));
    assert(ucpParse("((NN) (AN))")->warnLog->count == 1 && ucpParse(RIGHT)->errors == 0);
    printf("%.3s\n%s\n", ucpVersion(), code);
    ucpQuit();
    assert(fails_with(ucpParse(RIGHT), "before ucpInit"));
    ucpQuit();
}

static void *parse_many(void *grammar) {
    UcpParser *parser = ucpParserNew((const UcpGrammar *)grammar);
    int round;
    for (round = 0; round < 50; round++) {
        assert(ucpParserParse(parser, round % 2 ? WRONG : RIGHT)->errors == round % 2);
    }
    ucpParserFree(parser);
    return NULL;
}

static void handles(void) {
    char *error;
    pthread_t threads[3];
    UcpParser *parser;
    UcpGrammar *grammar = ucpGrammarLoad(CODES, CODES, &error);
    int index;
    assert(grammar == NULL && strstr(error, CODES) != NULL && ucpGrammarLoad(NULL, NULL, NULL) == NULL);
    ucpStringFree(error);
    assert(!ucpParserNew(NULL) && !ucpParserParse(NULL, RIGHT) && !ucpParserJson(NULL));
    ucpStringFree(NULL), ucpParserFree(NULL), ucpGrammarFree(NULL);

    grammar = ucpGrammarLoad(CODES, RULES, &error);
    assert(grammar != NULL && error == NULL);
    for (index = 0; index < 3; index++) assert(pthread_create(&threads[index], NULL, parse_many, grammar) == 0);
    for (index = 0; index < 3; index++) assert(pthread_join(threads[index], NULL) == 0);
    parser = ucpParserNew(grammar);
    ucpGrammarFree(grammar);
    assert(ucpParserJson(parser) == NULL);
    assert(ucpParserParse(parser, "(#(ett AN) #(tr\344d NN))")->errors == 0);
    assert(strstr(ucpParserJson(parser), "\"words\":[\"ett\",\"tr\303\244d\"]") != NULL);
    assert(ucpParserParse(parser, "(")->errors < 0 && ucpParserJson(parser) == NULL);
    ucpParserFree(parser);
}

int main(void) {
    thesis_calls();
    handles();
    return 0;
}
