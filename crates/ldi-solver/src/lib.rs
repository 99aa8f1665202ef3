//! The radiation-hydrodynamic time step and the initial wind.
