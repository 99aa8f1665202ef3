//! Vector types chosen at run time.
