//! Isothermal PPM sweeps of a pseudo-planar box.
