/* Counts the terms of each kernel, and the cells other than still ones that it assigns. */
#ifndef VERILTL_CENSUS_H
#define VERILTL_CENSUS_H
#include "kernels.h"

#pragma push_macro("LET")
#pragma push_macro("PUT")
#undef LET
#undef PUT
#define LET(n, expression) +1
#define PUT(access, i, x)
#define KERNEL(mode, family, member, uses, body) mode##_##family##_##member##_terms = 0 body,
enum {
#include "kernels.inc"
};
#undef KERNEL

#undef LET
#undef PUT
#define LET(n, expression)
#define PUT(access, i, x) +(access != STILL)
#define KERNEL(mode, family, member, uses, body) mode##_##family##_##member##_rows = 0 body,
enum {
#include "kernels.inc"
};
#undef KERNEL
#pragma pop_macro("PUT")
#pragma pop_macro("LET")

#endif
