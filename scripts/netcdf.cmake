# Settings for the built-in HDF5 and NetCDF, which scripts/cargo hands to CMake as a toolchain file.

# Files cost their time in zlib, which is built apart. So these two libraries lose little at -O1,
# and compile much sooner than at their own -O3 and -O2 -g.
foreach(build_type RELEASE RELWITHDEBINFO)
  set(CMAKE_C_FLAGS_${build_type} "-O1 -DNDEBUG -w" CACHE STRING "" FORCE)
endforeach()
set(HDF5_DISABLE_COMPILER_WARNINGS ON CACHE BOOL "" FORCE)
set(HDF5_ENABLE_ALL_WARNINGS OFF CACHE BOOL "" FORCE)

# ldi reads no Zarr stores. A filter would make the tools depend on a library of this machine.
foreach(part NCZARR PLUGINS FILTER_SZIP FILTER_BZ2 FILTER_BLOSC FILTER_ZSTD)
  set(NETCDF_ENABLE_${part} OFF CACHE BOOL "" FORCE)
endforeach()

# NetCDF's build asks for a C++ compiler, but with these options it compiles no C++.
set(CMAKE_CXX_COMPILER cc)
set(CMAKE_CXX_COMPILER_ID_RUN TRUE)
set(CMAKE_CXX_COMPILER_FORCED TRUE)
