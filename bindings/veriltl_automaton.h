/* The automaton of a formula without terms or windows of time, whose signal j takes the values
 * from 0 to sizes[j] - 1. What veriltl.h says of its entry points holds here too. */
#ifndef VERILTL_AUTOMATON_H
#define VERILTL_AUTOMATON_H
#include "veriltl.h"

/* Past either of the first two the status is VERILTL_TOO_LARGE, and the error's `signal` is the
 * position of the node to blame. */
enum veriltl_automaton_limit {
  VERILTL_MAX_STATES = 10000,    /* before they are minimised */
  VERILTL_MAX_WORK = 500000,     /* operations on decision diagrams */
  VERILTL_MAX_VALUES = 10000000, /* of one variable */
  VERILTL_MAX_OUTLOOK = 20000000 /* the rows of an outlook times the automaton's size */
};

/* The caller gives `words` back to veriltl_free_words. */
typedef struct { int32_t *words; int64_t count; } veriltl_words;

/* Writes the number of states, and for each the position of its first decision and whether it
 * accepts. State 0 is the start, and position q is state q. Then come four words for each branch
 * of each later decision, in order: its position, the variable that it tests, the first value past
 * the branch, and the earlier position that the branch leads to. */
int veriltl_automaton(const veriltl_formula *formula, const int64_t *sizes, veriltl_words *out,
                      veriltl_error *error);

/* Writes a number l, and then rows with a word for each state. The first tells whether any word
 * leads from the state to acceptance, and the others whether one of 0, 1, 2, ... letters does.
 * After the last they repeat, from that for l letters on. */
int veriltl_outlook(const veriltl_formula *formula, const int64_t *sizes, veriltl_words *out,
                    veriltl_error *error);

void veriltl_free_words(int32_t *words);

#endif
