//! Streaming statistics of a clumped wind.
