/* Compiles only if bindings/xla_abi.h agrees with the header that jaxlib ships. */
#include "xla/ffi/api/c_api.h"
#include "xla_abi.h"

#define SAME(ours, field, theirs, their_field)                                          \
  static_assert(offsetof(struct ours, field) == offsetof(XLA_FFI_##theirs, their_field) && \
                    sizeof(((struct ours *)0)->field) ==                                \
                        sizeof(((XLA_FFI_##theirs *)0)->their_field),                   \
                #ours "." #field)
#define EQUAL(ours, theirs) static_assert((int)ours == (int)XLA_FFI_##theirs, #ours)

EQUAL(XLA_BOOL, DataType_PRED);
EQUAL(XLA_INT32, DataType_S32);
EQUAL(XLA_INT64, DataType_S64);
EQUAL(XLA_UINT32, DataType_U32);
EQUAL(XLA_FLOAT32, DataType_F32);
EQUAL(XLA_FLOAT64, DataType_F64);
EQUAL(XLA_BAD_ARGUMENT, Error_Code_INVALID_ARGUMENT);
EQUAL(XLA_EXHAUSTED, Error_Code_RESOURCE_EXHAUSTED);
EQUAL(XLA_STRING, AttrType_STRING);
EQUAL(XLA_QUERY, Extension_Metadata);

SAME(xla_version, major, Api_Version, major_version);
SAME(xla_version, minor, Api_Version, minor_version);
SAME(xla_metadata, version, Metadata, api_version);
SAME(xla_metadata, traits, Metadata, traits);
SAME(xla_extension, kind, Extension_Base, type);
SAME(xla_extension, metadata, Metadata_Extension, metadata);
SAME(xla_failure, message, Error_Create_Args, message);
SAME(xla_failure, code, Error_Create_Args, errc);
SAME(xla_services, new_error, Api, XLA_FFI_Error_Create);
SAME(xla_buffer, dtype, Buffer, dtype);
SAME(xla_buffer, data, Buffer, data);
SAME(xla_buffer, rank, Buffer, rank);
SAME(xla_buffer, shape, Buffer, dims);
SAME(xla_buffers, count, Args, size);
SAME(xla_buffers, items, Args, args);
SAME(xla_buffers, count, Rets, size);
SAME(xla_buffers, items, Rets, rets);
SAME(xla_string, bytes, ByteSpan, ptr);
SAME(xla_string, length, ByteSpan, len);
SAME(xla_attributes, count, Attrs, size);
SAME(xla_attributes, kinds, Attrs, types);
SAME(xla_attributes, items, Attrs, attrs);
SAME(xla_frame, head.extension, CallFrame, extension_start);
SAME(xla_frame, services, CallFrame, api);
SAME(xla_frame, operands, CallFrame, args);
SAME(xla_frame, results, CallFrame, rets);
SAME(xla_frame, attributes, CallFrame, attrs);
