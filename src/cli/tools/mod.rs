//! The tools. Each struct's comment is the summary in its `--help` and its manual page.

mod apply;
mod comparison;
mod conjugacy;
mod curves;
mod distinct;
mod dot;
mod elements;
mod equality;
mod generators;
mod growth;
mod info;
mod inverse;
mod maps;
mod minimise;
mod roots;
mod strings;
mod subgroups;
mod traces;

pub use apply::AutApply;
pub use conjugacy::AutConj;
pub use curves::CurveIntersect;
pub use distinct::SlpUniq;
pub use dot::SlpDot;
pub use elements::{SlpCone, SlpConj, SlpCore, SlpReduce};
pub use equality::SlpEq;
pub use generators::AutGens;
pub use growth::{AutGrowth, AutType};
pub use info::SlpInfo;
pub use inverse::AutInverse;
pub use maps::{AutEq, AutOrder, OutInner};
pub use minimise::SlpMinimise;
pub use roots::{SlpCentraliser, SlpRoot};
pub use strings::{SlpCat, SlpCut};
pub use subgroups::{SubBasis, SubMember};
pub use traces::{TraceInf, TraceMatch, TraceSup};

use super::command;

/// The definitions of all the tools, in the order of the manual's overview.
pub fn commands() -> Vec<clap::Command> {
    vec![
        command::<SlpReduce>(),
        command::<SlpCore>(),
        command::<SlpCone>(),
        command::<SlpEq>(),
        command::<SlpUniq>(),
        command::<SlpConj>(),
        command::<SlpRoot>(),
        command::<SlpCentraliser>(),
        command::<SlpMinimise>(),
        command::<OutInner>(),
        command::<SubBasis>(),
        command::<SubMember>(),
        command::<TraceInf>(),
        command::<TraceSup>(),
        command::<TraceMatch>(),
        command::<AutApply>(),
        command::<AutEq>(),
        command::<AutConj>(),
        command::<AutOrder>(),
        command::<AutInverse>(),
        command::<AutGrowth>(),
        command::<AutType>(),
        command::<AutGens>(),
        command::<CurveIntersect>(),
        command::<SlpCat>(),
        command::<SlpCut>(),
        command::<SlpInfo>(),
        command::<SlpDot>(),
    ]
}
