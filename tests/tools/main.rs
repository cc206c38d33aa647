//! The tools as a user meets them: in a shell, with files, pipes and a terminal.

mod answers;
mod bad_input;
mod census;
mod conjugacy;
mod conventions;
mod curves;
mod desk;
mod extremes;
mod growth;
mod kept_surface;
mod manual;
mod maps;
mod output;
mod pasted;
mod pictures;
mod streams;
mod strings;
mod subgroups;
mod surfaces;
mod tables;
mod tuples;
