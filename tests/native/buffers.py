"""NumPy arrays as the raw layer takes them."""

from veriltl._call import native

DTYPES = {"float32": native.FLOAT32, "float64": native.FLOAT64, "bool": native.BOOL}


def describe(array):
    strides = [stride // array.itemsize for stride in array.strides]
    return (array.ctypes.data, DTYPES[array.dtype.name], *strides, 0)[:4]
