//! Sobolev and smooth-source-function line forces.
