//! See curve-intersect(1).

raag_slp::tool!(CurveIntersect);
