//! NetCDF and Parquet files, atomic writes and the run folder.
