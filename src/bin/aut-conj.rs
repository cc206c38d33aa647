//! See aut-inverse(1).

raag_slp::tool!(AutConj);
