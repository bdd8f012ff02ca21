/* A column of isabelle/monitor/Columns.thy is an OCaml array with a double for each lane, or with
 * one for all of them. */
#ifndef VERILTL_COLUMNS_H
#define VERILTL_COLUMNS_H
#define CAML_NAME_SPACE
#include <caml/mlvalues.h>

static inline int64_t lanes_of(value column) { return Wosize_val(column) / Double_wosize; }

#endif
