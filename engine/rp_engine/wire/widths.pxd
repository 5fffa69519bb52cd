cpdef void widen(const int[::1] narrow, long long[::1] wide)
cpdef void shrink(const long long[::1] wide, int[::1] narrow)
