PORTABLE: int
AVX2: int
AVX512: int

def widest_path() -> int: ...
