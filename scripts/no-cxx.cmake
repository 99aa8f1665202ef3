# NetCDF's build asks for a C++ compiler, but with our options it compiles no C++.
set(CMAKE_CXX_COMPILER cc)
set(CMAKE_CXX_COMPILER_ID_RUN TRUE)
set(CMAKE_CXX_COMPILER_FORCED TRUE)
