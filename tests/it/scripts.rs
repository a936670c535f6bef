//! What scripts write, in both generations of ActionScript.
