//! What the four ldi tools share.
