//! What `diff` carries, and what it holds back.
