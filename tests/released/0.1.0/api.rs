// Written by record-api. It is a promise to users: change the library to fit it, never the reverse.

// Budget
const _: () = { fn f(a0: std::time::Duration) -> e::Budget { <e::Budget>::new(a0) } };
const _: () = { fn f(a0: e::Budget, a1: u64) -> e::Budget { <e::Budget>::with_seed(a0, a1) } };
const _: () = { fn f(a0: e::Budget, a1: usize) -> e::Budget { <e::Budget>::with_threads(a0, a1) } };
const _: () = { fn f(a0: e::Budget, a1: bool) -> e::Budget { <e::Budget>::with_first(a0, a1) } };
const _: () = { fn f(a0: e::Budget, a1: std::time::Duration) -> e::Budget { <e::Budget>::reserving(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::Budget) -> e::Cancel { <e::Budget>::cancel_flag(a0) } };
const _: () = { fn f<'this>(a0: &'this e::Budget) -> std::time::Duration { <e::Budget>::elapsed(a0) } };
const _: () = { fn f<'this>(a0: &'this e::Budget) -> bool { <e::Budget>::is_spent(a0) } };
const _: () = { fn f(it: e::Budget) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// Cancel
const _: () = { fn f<'this>(a0: &'this e::Cancel) { <e::Cancel>::cancel(a0) } };
const _: () = { fn f<'this>(a0: &'this e::Cancel) -> bool { <e::Cancel>::is_cancelled(a0) } };
const _: () = { fn f(it: e::Cancel) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// Cost
const _: () = { const fn f(a0: u64) -> e::Cost { <e::Cost>::from_thousandths(a0) } };
const _: () = { const fn f(a0: e::Cost) -> u64 { <e::Cost>::thousandths(a0) } };
const _: () = { const fn f(a0: e::Cost) -> u64 { <e::Cost>::whole(a0) } };
const _: () = { fn f(a0: e::Cost) -> f64 { <e::Cost>::as_f64(a0) } };
const _: () = { fn f(it: e::Cost) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::Cost) -> impl std::convert::From<u64> { it } };
const _: () = { fn f(it: e::Cost) -> impl std::convert::From<u32> { it } };
const _: () = { fn f<'de>(it: e::Cost) -> impl serde::Deserialize<'de> { it } };

// Outcome
const _: () = { fn f<P>(it: &e::Outcome<P>) { if let e::Outcome { status: a0, plan: a1, cost: a2, lower_bound: a3, reason: a4, first_plan: a5, runtime: a6, .. } = it { let _: *const e::Status = &raw const *a0; let _: *const std::option::Option<P> = &raw const *a1; let _: *const std::option::Option<e::Cost> = &raw const *a2; let _: *const e::Cost = &raw const *a3; let _: *const std::option::Option<std::string::String> = &raw const *a4; let _: *const std::option::Option<std::time::Duration> = &raw const *a5; let _: *const std::time::Duration = &raw const *a6; } } };
const _: () = { fn f<P, Q>(a0: e::Outcome<P>, a1: impl std::ops::FnOnce(P) -> Q) -> e::Outcome<Q> { <e::Outcome<P>>::map(a0, a1) } };
const _: () = { fn f<P>(it: e::Outcome<P>) -> impl std::marker::Send where P: std::marker::Send { it } };
const _: () = { fn f<P>(it: e::Outcome<P>) -> impl std::marker::Sync where P: std::marker::Sync { it } };
const _: () = { fn f<P>(it: e::Outcome<P>) -> impl std::marker::Unpin where P: std::marker::Unpin { it } };
const _: () = { fn f<P>(it: e::Outcome<P>) -> impl std::panic::UnwindSafe where P: std::panic::UnwindSafe { it } };
const _: () = { fn f<P>(it: e::Outcome<P>) -> impl std::panic::RefUnwindSafe where P: std::panic::RefUnwindSafe { it } };
const _: () = { fn f<P: std::clone::Clone>(it: e::Outcome<P>) -> impl std::clone::Clone { it } };
const _: () = { fn f<P: std::fmt::Debug>(it: e::Outcome<P>) -> impl std::fmt::Debug { it } };

// Progress
const _: () = { fn f(it: &e::Progress) { if let e::Progress { elapsed: a0, cost: a1, lower_bound: a2, .. } = it { let _: *const std::time::Duration = &raw const *a0; let _: *const std::option::Option<e::Cost> = &raw const *a1; let _: *const e::Cost = &raw const *a2; } } };
const _: () = { fn f(it: e::Progress) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// Status
const _: () = { fn f() -> e::Status { e::Status::Optimal } };
const _: () = { fn f() -> e::Status { e::Status::Solved } };
const _: () = { fn f() -> e::Status { e::Status::Unsolvable } };
const _: () = { fn f() -> e::Status { e::Status::Timeout } };
const _: () = { fn f(it: e::Status) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<'de>(it: e::Status) -> impl serde::Deserialize<'de> { it } };

// depots::Action
const _: () = { fn f(a0: e::depots::TruckId, a1: e::depots::PlaceId, a2: e::depots::PlaceId) -> e::depots::Action { e::depots::Action::Drive { truck: a0, from: a1, to: a2 } } };
const _: () = { fn f(a0: e::depots::HoistId, a1: e::depots::CrateId, a2: e::depots::Surface, a3: e::depots::PlaceId) -> e::depots::Action { e::depots::Action::Lift { hoist: a0, cargo: a1, surface: a2, place: a3 } } };
const _: () = { fn f(a0: e::depots::HoistId, a1: e::depots::CrateId, a2: e::depots::Surface, a3: e::depots::PlaceId) -> e::depots::Action { e::depots::Action::Drop { hoist: a0, cargo: a1, surface: a2, place: a3 } } };
const _: () = { fn f(a0: e::depots::HoistId, a1: e::depots::CrateId, a2: e::depots::TruckId, a3: e::depots::PlaceId) -> e::depots::Action { e::depots::Action::Load { hoist: a0, cargo: a1, truck: a2, place: a3 } } };
const _: () = { fn f(a0: e::depots::HoistId, a1: e::depots::CrateId, a2: e::depots::TruckId, a3: e::depots::PlaceId) -> e::depots::Action { e::depots::Action::Unload { hoist: a0, cargo: a1, truck: a2, place: a3 } } };
const _: () = { fn f(it: e::depots::Action) { match it { e::depots::Action::Drive { .. } | e::depots::Action::Lift { .. } | e::depots::Action::Drop { .. } | e::depots::Action::Load { .. } | e::depots::Action::Unload { .. } => {} } } };
const _: () = { fn f(a0: e::depots::Action) -> e::depots::ActionKind { <e::depots::Action>::kind(a0) } };
const _: () = { fn f(a0: e::depots::Action) -> std::option::Option<(e::depots::HoistId, e::depots::CrateId)> { <e::depots::Action>::handling(a0) } };
const _: () = { fn f(a0: e::depots::Action) -> std::option::Option<e::depots::TruckId> { <e::depots::Action>::truck(a0) } };
const _: () = { fn f(a0: e::depots::Action, a1: &e::depots::Problem) -> impl std::fmt::Display { <e::depots::Action>::display(a0, a1) } };
const _: () = { fn f(it: e::depots::Action) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::ActionKind
const _: () = { fn f() -> e::depots::ActionKind { e::depots::ActionKind::Drive } };
const _: () = { fn f() -> e::depots::ActionKind { e::depots::ActionKind::Lift } };
const _: () = { fn f() -> e::depots::ActionKind { e::depots::ActionKind::Drop } };
const _: () = { fn f() -> e::depots::ActionKind { e::depots::ActionKind::Load } };
const _: () = { fn f() -> e::depots::ActionKind { e::depots::ActionKind::Unload } };
const _: () = { fn f(it: e::depots::ActionKind) { match it { e::depots::ActionKind::Drive { .. } | e::depots::ActionKind::Lift { .. } | e::depots::ActionKind::Drop { .. } | e::depots::ActionKind::Load { .. } | e::depots::ActionKind::Unload { .. } => {} } } };
const _: () = { fn f(it: e::depots::ActionKind) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::depots::ActionKind) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::depots::ActionKind) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };

// depots::Crate
const _: () = { fn f(it: &e::depots::Crate) { if let e::depots::Crate { name: a0, position: a1, weight: a2, .. } = it { let _: *const std::string::String = &raw const *a0; let _: *const e::depots::Position = &raw const *a1; let _: *const f64 = &raw const *a2; } } };
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>, a1: e::depots::Position) -> e::depots::Crate { <e::depots::Crate>::new(a0, a1) } };
const _: () = { fn f(it: e::depots::Crate) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::CrateId
const _: () = { const fn f(a0: usize) -> e::depots::CrateId { <e::depots::CrateId>::new(a0) } };
const _: () = { const fn f(a0: e::depots::CrateId) -> usize { <e::depots::CrateId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::depots::CrateId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::depots::CrateId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::depots::CrateId, &T)> + std::clone::Clone { <e::depots::CrateId>::enumerate(a0) } };
const _: () = { fn f(it: e::depots::CrateId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::depots::CrateId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::depots::CrateId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::depots::CrateId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::depots::CrateId> { it } };

// depots::Error
const _: () = { fn f(a0: std::string::String, a1: std::string::String) -> e::depots::Error { e::depots::Error::Malformed { subject: a0, fault: a1 } } };
const _: () = { fn f(a0: std::string::String) -> e::depots::Error { e::depots::Error::Options(a0) } };
const _: () = { fn f(a0: std::string::String) -> e::depots::Error { e::depots::Error::Unsolvable(a0) } };
const _: () = { fn f(a0: std::string::String) -> e::depots::Error { e::depots::Error::Internal(a0) } };
const _: () = { fn f(it: e::depots::Error) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Hoist
const _: () = { fn f(it: &e::depots::Hoist) { if let e::depots::Hoist { name: a0, place: a1, power: a2, .. } = it { let _: *const std::string::String = &raw const *a0; let _: *const e::depots::PlaceId = &raw const *a1; let _: *const f64 = &raw const *a2; } } };
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>, a1: e::depots::PlaceId) -> e::depots::Hoist { <e::depots::Hoist>::new(a0, a1) } };
const _: () = { fn f(it: e::depots::Hoist) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::HoistId
const _: () = { const fn f(a0: usize) -> e::depots::HoistId { <e::depots::HoistId>::new(a0) } };
const _: () = { const fn f(a0: e::depots::HoistId) -> usize { <e::depots::HoistId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::depots::HoistId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::depots::HoistId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::depots::HoistId, &T)> + std::clone::Clone { <e::depots::HoistId>::enumerate(a0) } };
const _: () = { fn f(it: e::depots::HoistId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::depots::HoistId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::depots::HoistId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::depots::HoistId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::depots::HoistId> { it } };

// depots::Objective
const _: () = { fn f() -> e::depots::Objective { e::depots::Objective::Time } };
const _: () = { fn f() -> e::depots::Objective { e::depots::Objective::Fuel } };
const _: () = { fn f() -> e::depots::Objective { e::depots::Objective::Actions } };
const _: () = { fn f() -> e::depots::Objective { e::depots::Objective::Steps } };
const _: () = { fn f(it: e::depots::Objective) -> impl clap::ValueEnum + serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::depots::Objective) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::depots::Objective) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };
const _: () = { fn f<'de>(it: e::depots::Objective) -> impl serde::Deserialize<'de> { it } };

// depots::Options
const _: () = { fn f(it: &e::depots::Options) { if let e::depots::Options { solver: a0, objective: a1, epsilon: a2, exclusive_hoists: a3, .. } = it { let _: *const e::depots::Solver = &raw const *a0; let _: *const std::option::Option<e::depots::Objective> = &raw const *a1; let _: *const f64 = &raw const *a2; let _: *const bool = &raw const *a3; } } };
const _: () = { fn f<'this>(a0: &'this e::depots::Options, a1: &e::depots::Problem) -> e::depots::Objective { <e::depots::Options>::objective_for(a0, a1) } };
const _: () = { fn f(it: e::depots::Options) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Pallet
const _: () = { fn f(it: &e::depots::Pallet) { if let e::depots::Pallet { name: a0, place: a1, .. } = it { let _: *const std::string::String = &raw const *a0; let _: *const e::depots::PlaceId = &raw const *a1; } } };
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>, a1: e::depots::PlaceId) -> e::depots::Pallet { <e::depots::Pallet>::new(a0, a1) } };
const _: () = { fn f(it: e::depots::Pallet) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::PalletId
const _: () = { const fn f(a0: usize) -> e::depots::PalletId { <e::depots::PalletId>::new(a0) } };
const _: () = { const fn f(a0: e::depots::PalletId) -> usize { <e::depots::PalletId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::depots::PalletId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::depots::PalletId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::depots::PalletId, &T)> + std::clone::Clone { <e::depots::PalletId>::enumerate(a0) } };
const _: () = { fn f(it: e::depots::PalletId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::depots::PalletId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::depots::PalletId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::depots::PalletId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::depots::PalletId> { it } };

// depots::PerAction
const _: () = { fn f<T>(a0: T, a1: T, a2: T, a3: T, a4: T) -> e::depots::PerAction<T> { e::depots::PerAction { drive: a0, lift: a1, drop: a2, load: a3, unload: a4 } } };
const _: () = { fn f<'this, T: std::marker::Copy>(a0: &'this e::depots::PerAction<T>, a1: e::depots::ActionKind) -> T { <e::depots::PerAction<T>>::of(a0, a1) } };
const _: () = { fn f<T>(it: e::depots::PerAction<T>) -> impl std::marker::Send where T: std::marker::Send { it } };
const _: () = { fn f<T>(it: e::depots::PerAction<T>) -> impl std::marker::Sync where T: std::marker::Sync { it } };
const _: () = { fn f<T>(it: e::depots::PerAction<T>) -> impl std::marker::Unpin where T: std::marker::Unpin { it } };
const _: () = { fn f<T>(it: e::depots::PerAction<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: e::depots::PerAction<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { it } };
const _: () = { fn f<T: std::clone::Clone>(it: e::depots::PerAction<T>) -> impl std::clone::Clone { it } };
const _: () = { fn f<T: std::marker::Copy>(it: e::depots::PerAction<T>) -> impl std::marker::Copy { it } };
const _: () = { fn f<T: std::fmt::Debug>(it: e::depots::PerAction<T>) -> impl std::fmt::Debug { it } };
const _: () = { fn f<T: std::default::Default>(it: e::depots::PerAction<T>) -> impl std::default::Default { it } };
const _: () = { fn f<T: std::cmp::PartialEq>(it: e::depots::PerAction<T>) -> impl std::cmp::PartialEq { it } };
const _: () = { fn f<T: std::cmp::Eq>(it: e::depots::PerAction<T>) -> impl std::cmp::Eq { it } };
const _: () = { fn f<T>(it: e::depots::PerAction<T>) -> impl serde::Serialize where T: serde::Serialize { it } };
const _: () = { fn f<'de, T>(it: e::depots::PerAction<T>) -> impl serde::Deserialize<'de> where T: serde::Deserialize<'de> { it } };

// depots::Place
const _: () = { fn f(it: &e::depots::Place) { if let e::depots::Place { name: a0, is_distributor: a1, .. } = it { let _: *const std::string::String = &raw const *a0; let _: *const bool = &raw const *a1; } } };
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>) -> e::depots::Place { <e::depots::Place>::new(a0) } };
const _: () = { fn f(it: e::depots::Place) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::PlaceId
const _: () = { const fn f(a0: usize) -> e::depots::PlaceId { <e::depots::PlaceId>::new(a0) } };
const _: () = { const fn f(a0: e::depots::PlaceId) -> usize { <e::depots::PlaceId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::depots::PlaceId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::depots::PlaceId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::depots::PlaceId, &T)> + std::clone::Clone { <e::depots::PlaceId>::enumerate(a0) } };
const _: () = { fn f(it: e::depots::PlaceId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::depots::PlaceId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::depots::PlaceId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::depots::PlaceId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::depots::PlaceId> { it } };

// depots::Plan
const _: () = { fn f(it: &e::depots::Plan) { if let e::depots::Plan { actions: a0, .. } = it { let _: *const std::vec::Vec<e::depots::TimedAction> = &raw const *a0; } } };
const _: () = { fn f(a0: std::vec::Vec<e::depots::TimedAction>) -> e::depots::Plan { <e::depots::Plan>::new(a0) } };
const _: () = { fn f(a0: impl std::iter::IntoIterator<Item = impl std::iter::IntoIterator<Item = e::depots::Action>>) -> e::depots::Plan { <e::depots::Plan>::from_steps(a0) } };
const _: () = { fn f(it: e::depots::Plan) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Position
const _: () = { fn f(a0: e::depots::Surface) -> e::depots::Position { e::depots::Position::On(a0) } };
const _: () = { fn f(a0: e::depots::TruckId) -> e::depots::Position { e::depots::Position::In(a0) } };
const _: () = { fn f(a0: e::depots::HoistId) -> e::depots::Position { e::depots::Position::Held(a0) } };
const _: () = { fn f(it: e::depots::Position) { match it { e::depots::Position::On { .. } | e::depots::Position::In { .. } | e::depots::Position::Held { .. } => {} } } };
const _: () = { fn f(it: e::depots::Position) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Problem
const _: () = { fn f(it: &e::depots::Problem) { if let e::depots::Problem { name: a0, places: a1, trucks: a2, hoists: a3, pallets: a4, crates: a5, goals: a6, durations: a7, distances: a8, fuel: a9, initial_fuel: a10, metric: a11, .. } = it { let _: *const std::string::String = &raw const *a0; let _: *const std::vec::Vec<e::depots::Place> = &raw const *a1; let _: *const std::vec::Vec<e::depots::Truck> = &raw const *a2; let _: *const std::vec::Vec<e::depots::Hoist> = &raw const *a3; let _: *const std::vec::Vec<e::depots::Pallet> = &raw const *a4; let _: *const std::vec::Vec<e::depots::Crate> = &raw const *a5; let _: *const std::vec::Vec<(e::depots::CrateId, e::depots::Surface)> = &raw const *a6; let _: *const std::option::Option<e::depots::PerAction<e::depots::Timing>> = &raw const *a7; let _: *const std::vec::Vec<std::vec::Vec<f64>> = &raw const *a8; let _: *const std::option::Option<e::depots::PerAction<e::Cost>> = &raw const *a9; let _: *const e::Cost = &raw const *a10; let _: *const e::depots::Objective = &raw const *a11; } } };
const _: () = { fn f<'this>(a0: &'this e::depots::Problem) -> e::depots::Variant { <e::depots::Problem>::variant(a0) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Problem) -> e::depots::PerAction<e::Cost> { <e::depots::Problem>::fuel_rates(a0) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Problem, a1: e::depots::Action) -> f64 { <e::depots::Problem>::duration(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Problem, a1: e::depots::Surface) -> &'this str { <e::depots::Problem>::surface_name(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Problem) -> std::result::Result<(), e::depots::Error> { <e::depots::Problem>::validate(a0) } };
const _: () = { fn f(it: e::depots::Problem) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Recipe
const _: () = { fn f(it: &e::depots::Recipe) { if let e::depots::Recipe { variant: a0, places: a1, trucks: a2, pallets: a3, hoists: a4, crates: a5, goal_share: a6, seed: a7, .. } = it { let _: *const e::depots::Variant = &raw const *a0; let _: *const usize = &raw const *a1; let _: *const usize = &raw const *a2; let _: *const usize = &raw const *a3; let _: *const usize = &raw const *a4; let _: *const usize = &raw const *a5; let _: *const f64 = &raw const *a6; let _: *const u64 = &raw const *a7; } } };
const _: () = { fn f(it: e::depots::Recipe) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Report
const _: () = { fn f(it: &e::depots::Report) { if let e::depots::Report { violations: a0, notes: a1, actions: a2, fuel: a3, steps: a4, time: a5, .. } = it { let _: *const std::vec::Vec<e::depots::Violation> = &raw const *a0; let _: *const std::vec::Vec<std::string::String> = &raw const *a1; let _: *const usize = &raw const *a2; let _: *const e::Cost = &raw const *a3; let _: *const std::option::Option<usize> = &raw const *a4; let _: *const std::option::Option<e::Cost> = &raw const *a5; } } };
const _: () = { fn f<'this>(a0: &'this e::depots::Report) -> bool { <e::depots::Report>::is_valid(a0) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Report, a1: e::depots::Objective) -> std::option::Option<e::Cost> { <e::depots::Report>::cost(a0, a1) } };
const _: () = { fn f(it: e::depots::Report) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Solver
const _: () = { fn f() -> e::depots::Solver { e::depots::Solver::Auto } };
const _: () = { fn f() -> e::depots::Solver { e::depots::Solver::Tabled } };
const _: () = { fn f() -> e::depots::Solver { e::depots::Solver::Parallel } };
const _: () = { fn f(it: e::depots::Solver) -> impl clap::ValueEnum + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::depots::Solver) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::depots::Solver) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };

// depots::State
const _: () = { fn f(it: &e::depots::State) { if let e::depots::State { crates: a0, trucks: a1, loads: a2, fuel: a3, .. } = it { let _: *const std::vec::Vec<e::depots::Position> = &raw const *a0; let _: *const std::vec::Vec<e::depots::TruckPosition> = &raw const *a1; let _: *const std::vec::Vec<f64> = &raw const *a2; let _: *const e::Cost = &raw const *a3; } } };
const _: () = { fn f(it: e::depots::State) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Surface
const _: () = { fn f(a0: e::depots::PalletId) -> e::depots::Surface { e::depots::Surface::Pallet(a0) } };
const _: () = { fn f(a0: e::depots::CrateId) -> e::depots::Surface { e::depots::Surface::Crate(a0) } };
const _: () = { fn f(it: e::depots::Surface) { match it { e::depots::Surface::Pallet { .. } | e::depots::Surface::Crate { .. } => {} } } };
const _: () = { fn f(it: e::depots::Surface) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::TimedAction
const _: () = { fn f(it: &e::depots::TimedAction) { if let e::depots::TimedAction { start: a0, duration: a1, action: a2, .. } = it { let _: *const f64 = &raw const *a0; let _: *const f64 = &raw const *a1; let _: *const e::depots::Action = &raw const *a2; } } };
const _: () = { fn f(a0: f64, a1: f64, a2: e::depots::Action) -> e::depots::TimedAction { <e::depots::TimedAction>::new(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::depots::TimedAction) -> f64 { <e::depots::TimedAction>::end(a0) } };
const _: () = { fn f(it: e::depots::TimedAction) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Timing
const _: () = { fn f(a0: f64, a1: f64) -> e::depots::Timing { e::depots::Timing { fixed: a0, rated: a1 } } };
const _: () = { fn f(it: e::depots::Timing) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<'de>(it: e::depots::Timing) -> impl serde::Deserialize<'de> where e::depots::Timing: std::default::Default { it } };

// depots::Trace
const _: () = { fn f(a0: &e::depots::Problem, a1: &e::depots::Plan, a2: &e::depots::Options) -> std::result::Result<e::depots::Trace, e::depots::Error> { <e::depots::Trace>::new(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Trace) -> &'this e::depots::Report { <e::depots::Trace>::report(a0) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Trace) -> f64 { <e::depots::Trace>::end(a0) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Trace) -> &'this [e::depots::TimedAction] { <e::depots::Trace>::actions(a0) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Trace, a1: f64) -> impl std::iter::Iterator<Item = (&'this e::depots::TimedAction, f64)> { <e::depots::Trace>::running(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::depots::Trace, a1: f64) -> e::depots::State { <e::depots::Trace>::state_at(a0, a1) } };
const _: () = { fn f(it: e::depots::Trace) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Truck
const _: () = { fn f(it: &e::depots::Truck) { if let e::depots::Truck { name: a0, place: a1, load_limit: a2, load: a3, speed: a4, .. } = it { let _: *const std::string::String = &raw const *a0; let _: *const e::depots::PlaceId = &raw const *a1; let _: *const std::option::Option<f64> = &raw const *a2; let _: *const f64 = &raw const *a3; let _: *const f64 = &raw const *a4; } } };
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>, a1: e::depots::PlaceId) -> e::depots::Truck { <e::depots::Truck>::new(a0, a1) } };
const _: () = { fn f(it: e::depots::Truck) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::TruckId
const _: () = { const fn f(a0: usize) -> e::depots::TruckId { <e::depots::TruckId>::new(a0) } };
const _: () = { const fn f(a0: e::depots::TruckId) -> usize { <e::depots::TruckId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::depots::TruckId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::depots::TruckId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::depots::TruckId, &T)> + std::clone::Clone { <e::depots::TruckId>::enumerate(a0) } };
const _: () = { fn f(it: e::depots::TruckId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::depots::TruckId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::depots::TruckId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::depots::TruckId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::depots::TruckId> { it } };

// depots::TruckPosition
const _: () = { fn f(a0: e::depots::PlaceId) -> e::depots::TruckPosition { e::depots::TruckPosition::At(a0) } };
const _: () = { fn f(a0: e::depots::PlaceId, a1: e::depots::PlaceId, a2: f64) -> e::depots::TruckPosition { e::depots::TruckPosition::Driving { from: a0, to: a1, progress: a2 } } };
const _: () = { fn f(it: e::depots::TruckPosition) { match it { e::depots::TruckPosition::At { .. } | e::depots::TruckPosition::Driving { .. } => {} } } };
const _: () = { fn f(it: e::depots::TruckPosition) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::Variant
const _: () = { fn f() -> e::depots::Variant { e::depots::Variant::Strips } };
const _: () = { fn f() -> e::depots::Variant { e::depots::Variant::Numeric } };
const _: () = { fn f() -> e::depots::Variant { e::depots::Variant::SimpleTime } };
const _: () = { fn f() -> e::depots::Variant { e::depots::Variant::Time } };
const _: () = { fn f(it: e::depots::Variant) -> impl clap::ValueEnum + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::depots::Variant) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::depots::Variant) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };

// depots::Violation
const _: () = { fn f(it: &e::depots::Violation) { if let e::depots::Violation { time: a0, action: a1, kind: a2, message: a3, .. } = it { let _: *const f64 = &raw const *a0; let _: *const std::option::Option<usize> = &raw const *a1; let _: *const e::depots::ViolationKind = &raw const *a2; let _: *const std::string::String = &raw const *a3; } } };
const _: () = { fn f(it: e::depots::Violation) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::ViolationKind
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::Precondition } };
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::Invariant } };
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::Interference } };
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::Cloning } };
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::Overload } };
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::Duration } };
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::BusyHoist } };
const _: () = { fn f() -> e::depots::ViolationKind { e::depots::ViolationKind::Goal } };
const _: () = { fn f(it: e::depots::ViolationKind) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// depots::check
const _: () = { fn f(a0: &e::depots::Problem, a1: &e::depots::Plan, a2: &e::depots::Options) -> std::result::Result<e::depots::Report, e::depots::Error> { e::depots::check(a0, a1, a2) } };

// depots::generate
const _: () = { fn f(a0: &e::depots::Recipe) -> std::result::Result<e::depots::Problem, e::depots::Error> { e::depots::generate(a0) } };

// depots::lower_bound
const _: () = { fn f(a0: &e::depots::Problem, a1: &e::depots::Options) -> std::result::Result<e::Cost, e::depots::Error> { e::depots::lower_bound(a0, a1) } };

// depots::solve
const _: () = { fn f(a0: &e::depots::Problem, a1: &e::depots::Options, a2: &e::Budget, a3: impl std::ops::Fn(e::Progress) + std::marker::Sync) -> std::result::Result<e::Outcome<e::depots::Plan>, e::depots::Error> { e::depots::solve(a0, a1, a2, a3) } };

// formats::Dialect
const _: () = { fn f() -> e::formats::Dialect { e::formats::Dialect::Asprilo } };
const _: () = { fn f() -> e::formats::Dialect { e::formats::Dialect::MovingAi } };
const _: () = { fn f(a0: e::formats::Dialect) -> e::mapf::Objective { <e::formats::Dialect>::default_objective(a0) } };
const _: () = { fn f(it: e::formats::Dialect) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::Document
const _: () = { fn f(a0: e::formats::WarehouseDocument) -> e::formats::Document { e::formats::Document::Warehouse(a0) } };
const _: () = { fn f(a0: e::formats::depots::DepotsDocument) -> e::formats::Document { e::formats::Document::Depots(a0) } };
const _: () = { fn f(it: e::formats::Document) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::Error
const _: () = { fn f<'this>(a0: &'this e::formats::Error) -> e::formats::ErrorKind { <e::formats::Error>::kind(a0) } };
const _: () = { fn f<'this>(a0: &'this e::formats::Error) -> &'this str { <e::formats::Error>::message(a0) } };
const _: () = { fn f<'this>(a0: &'this e::formats::Error) -> std::option::Option<&'this e::formats::Location> { <e::formats::Error>::location(a0) } };
const _: () = { fn f<'this>(a0: &'this e::formats::Error) -> std::string::String { <e::formats::Error>::report(a0) } };
const _: () = { fn f(it: e::formats::Error) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::ErrorKind
const _: () = { fn f() -> e::formats::ErrorKind { e::formats::ErrorKind::Io } };
const _: () = { fn f() -> e::formats::ErrorKind { e::formats::ErrorKind::Syntax } };
const _: () = { fn f() -> e::formats::ErrorKind { e::formats::ErrorKind::Invalid } };
const _: () = { fn f() -> e::formats::ErrorKind { e::formats::ErrorKind::Unsupported } };
const _: () = { fn f() -> e::formats::ErrorKind { e::formats::ErrorKind::Limit } };
const _: () = { fn f(it: e::formats::ErrorKind) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::LoadOptions
const _: () = { fn f(it: &e::formats::LoadOptions) { if let e::formats::LoadOptions { domain: a0, assignment: a1, park: a2, implicit_deliveries: a3, agents: a4, ignore_plan: a5, .. } = it { let _: *const std::option::Option<e::warehouse::Domain> = &raw const *a0; let _: *const std::option::Option<e::warehouse::Assignment> = &raw const *a1; let _: *const bool = &raw const *a2; let _: *const bool = &raw const *a3; let _: *const std::option::Option<usize> = &raw const *a4; let _: *const bool = &raw const *a5; } } };
const _: () = { fn f(it: e::formats::LoadOptions) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::Loaded
const _: () = { fn f(it: &e::formats::Loaded) { if let e::formats::Loaded { document: a0, warnings: a1, other_files: a2, .. } = it { let _: *const e::formats::Document = &raw const *a0; let _: *const std::vec::Vec<std::string::String> = &raw const *a1; let _: *const std::vec::Vec<std::path::PathBuf> = &raw const *a2; } } };
const _: () = { fn f(it: e::formats::Loaded) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::Location
const _: () = { fn f(it: &e::formats::Location) { if let e::formats::Location { file: a0, line: a1, column: a2, .. } = it { let _: *const std::string::String = &raw const *a0; let _: *const usize = &raw const *a1; let _: *const usize = &raw const *a2; } } };
const _: () = { fn f(it: e::formats::Location) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::Source
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>, a1: impl std::convert::Into<std::string::String>) -> e::formats::Source { <e::formats::Source>::new(a0, a1) } };
const _: () = { fn f(a0: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<e::formats::Source, e::formats::Error> { <e::formats::Source>::read(a0) } };
const _: () = { fn f(a0: impl std::convert::Into<std::string::String>, a1: std::vec::Vec<u8>) -> std::result::Result<e::formats::Source, e::formats::Error> { <e::formats::Source>::from_bytes(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::formats::Source) -> &'this str { <e::formats::Source>::name(a0) } };
const _: () = { fn f<'this>(a0: &'this e::formats::Source) -> &'this str { <e::formats::Source>::text(a0) } };
const _: () = { fn f<'this>(a0: &'this e::formats::Source) -> std::option::Option<&'this std::path::Path> { <e::formats::Source>::path(a0) } };
const _: () = { fn f(it: e::formats::Source) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::WarehouseDocument
const _: () = { fn f(it: &e::formats::WarehouseDocument) { if let e::formats::WarehouseDocument { instance: a0, rules: a1, domain_reason: a2, dialect: a3, plan: a4, .. } = it { let _: *const e::warehouse::Instance = &raw const *a0; let _: *const e::warehouse::Rules = &raw const *a1; let _: *const &'static str = &raw const *a2; let _: *const e::formats::Dialect = &raw const *a3; let _: *const std::option::Option<e::warehouse::Plan> = &raw const *a4; } } };
const _: () = { fn f(it: e::formats::WarehouseDocument) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::asprilo::write_instance
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &e::warehouse::Instance) -> std::io::Result<()> { e::formats::asprilo::write_instance(a0, a1) } };

// formats::asprilo::write_plan
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &e::warehouse::Instance, a2: &e::warehouse::Plan) -> std::io::Result<()> { e::formats::asprilo::write_plan(a0, a1, a2) } };

// formats::depots::DepotsDocument
const _: () = { fn f(it: &e::formats::depots::DepotsDocument) { if let e::formats::depots::DepotsDocument { problem: a0, plan: a1, .. } = it { let _: *const e::depots::Problem = &raw const *a0; let _: *const std::option::Option<e::depots::Plan> = &raw const *a1; } } };
const _: () = { fn f(a0: e::depots::Problem, a1: std::option::Option<e::depots::Plan>) -> e::formats::depots::DepotsDocument { <e::formats::depots::DepotsDocument>::new(a0, a1) } };
const _: () = { fn f(it: e::formats::depots::DepotsDocument) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::depots::read
const _: () = { fn f(a0: &[e::formats::Source], a1: std::option::Option<&e::formats::Source>, a2: &mut std::vec::Vec<std::string::String>) -> std::result::Result<e::formats::depots::DepotsDocument, e::formats::Error> { e::formats::depots::read(a0, a1, a2) } };

// formats::depots::write_domain
const _: () = { fn f(a0: &mut impl std::io::Write, a1: &e::depots::Problem) -> std::io::Result<()> { e::formats::depots::write_domain(a0, a1) } };

// formats::depots::write_plan
const _: () = { fn f(a0: &mut impl std::io::Write, a1: &e::depots::Problem, a2: &e::depots::Plan) -> std::io::Result<()> { e::formats::depots::write_plan(a0, a1, a2) } };

// formats::depots::write_plan_json
const _: () = { fn f(a0: &mut impl std::io::Write, a1: &e::depots::Problem, a2: &e::depots::Plan) -> std::io::Result<()> { e::formats::depots::write_plan_json(a0, a1, a2) } };

// formats::depots::write_problem
const _: () = { fn f(a0: &mut impl std::io::Write, a1: &e::depots::Problem) -> std::io::Result<()> { e::formats::depots::write_problem(a0, a1) } };

// formats::depots::write_problem_json
const _: () = { fn f(a0: &mut impl std::io::Write, a1: &e::depots::Problem) -> std::io::Result<()> { e::formats::depots::write_problem_json(a0, a1) } };

// formats::json::write_instance
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &e::warehouse::Instance, a2: &e::warehouse::Rules) -> std::io::Result<()> { e::formats::json::write_instance(a0, a1, a2) } };

// formats::json::write_plan
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &e::warehouse::Instance, a2: &e::warehouse::Plan) -> std::io::Result<()> { e::formats::json::write_plan(a0, a1, a2) } };

// formats::load
const _: () = { fn f(a0: &[e::formats::Source], a1: std::option::Option<&e::formats::Source>, a2: &e::formats::LoadOptions) -> std::result::Result<e::formats::Loaded, e::formats::Error> { e::formats::load(a0, a1, a2) } };

// formats::movingai::write_map
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &e::grid::Floor) -> std::io::Result<()> { e::formats::movingai::write_map(a0, a1) } };

// formats::movingai::write_plan
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &e::warehouse::Instance, a2: &e::warehouse::Plan) -> std::io::Result<()> { e::formats::movingai::write_plan(a0, a1, a2) } };

// formats::movingai::write_scenario
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &e::warehouse::Instance, a2: &str) -> std::io::Result<()> { e::formats::movingai::write_scenario(a0, a1, a2) } };

// formats::pddl::Action
const _: () = { fn f<'s>(it: &e::formats::pddl::Action<'s>) { if let e::formats::pddl::Action { name: a0, parameters: a1, duration: a2, conditions: a3, effects: a4, .. } = it { let _: *const e::formats::pddl::Name<'s> = &raw const *a0; let _: *const std::vec::Vec<e::formats::pddl::Typed<'s>> = &raw const *a1; let _: *const std::option::Option<e::formats::pddl::Expression<'s>> = &raw const *a2; let _: *const std::vec::Vec<(e::formats::pddl::Moment, e::formats::pddl::Condition<'s>)> = &raw const *a3; let _: *const std::vec::Vec<(e::formats::pddl::Moment, e::formats::pddl::Effect<'s>)> = &raw const *a4; } } };
const _: () = { fn f<'s>(it: e::formats::pddl::Action<'s>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Arithmetic
const _: () = { fn f() -> e::formats::pddl::Arithmetic { e::formats::pddl::Arithmetic::Add } };
const _: () = { fn f() -> e::formats::pddl::Arithmetic { e::formats::pddl::Arithmetic::Subtract } };
const _: () = { fn f() -> e::formats::pddl::Arithmetic { e::formats::pddl::Arithmetic::Multiply } };
const _: () = { fn f() -> e::formats::pddl::Arithmetic { e::formats::pddl::Arithmetic::Divide } };
const _: () = { fn f(it: e::formats::pddl::Arithmetic) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::formats::pddl::Arithmetic) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::formats::pddl::Arithmetic) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };

// formats::pddl::Atom
const _: () = { fn f<'s>(it: &e::formats::pddl::Atom<'s>) { if let e::formats::pddl::Atom { name: a0, arguments: a1, .. } = it { let _: *const e::formats::pddl::Name<'s> = &raw const *a0; let _: *const std::vec::Vec<e::formats::pddl::Name<'s>> = &raw const *a1; } } };
const _: () = { fn f<'s>(it: e::formats::pddl::Atom<'s>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::formats::pddl::Atom<'_>) -> impl std::fmt::Display { it } };

// formats::pddl::Change
const _: () = { fn f() -> e::formats::pddl::Change { e::formats::pddl::Change::Assign } };
const _: () = { fn f() -> e::formats::pddl::Change { e::formats::pddl::Change::Increase } };
const _: () = { fn f() -> e::formats::pddl::Change { e::formats::pddl::Change::Decrease } };
const _: () = { fn f(it: e::formats::pddl::Change) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::formats::pddl::Change) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::formats::pddl::Change) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };

// formats::pddl::Comparison
const _: () = { fn f() -> e::formats::pddl::Comparison { e::formats::pddl::Comparison::Less } };
const _: () = { fn f() -> e::formats::pddl::Comparison { e::formats::pddl::Comparison::AtMost } };
const _: () = { fn f() -> e::formats::pddl::Comparison { e::formats::pddl::Comparison::Equal } };
const _: () = { fn f() -> e::formats::pddl::Comparison { e::formats::pddl::Comparison::AtLeast } };
const _: () = { fn f() -> e::formats::pddl::Comparison { e::formats::pddl::Comparison::Greater } };
const _: () = { fn f(it: e::formats::pddl::Comparison) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::formats::pddl::Comparison) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::formats::pddl::Comparison) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };

// formats::pddl::Condition
const _: () = { fn f<'s>(a0: e::formats::pddl::Atom<'s>) -> e::formats::pddl::Condition<'s> { e::formats::pddl::Condition::Holds(a0) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Atom<'s>) -> e::formats::pddl::Condition<'s> { e::formats::pddl::Condition::Not(a0) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Name<'s>, a1: e::formats::pddl::Name<'s>) -> e::formats::pddl::Condition<'s> { e::formats::pddl::Condition::Same(a0, a1) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Name<'s>, a1: e::formats::pddl::Name<'s>) -> e::formats::pddl::Condition<'s> { e::formats::pddl::Condition::Different(a0, a1) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Comparison, a1: e::formats::pddl::Expression<'s>, a2: e::formats::pddl::Expression<'s>) -> e::formats::pddl::Condition<'s> { e::formats::pddl::Condition::Compare(a0, a1, a2) } };
const _: () = { fn f<'s>(it: e::formats::pddl::Condition<'s>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::formats::pddl::Condition<'_>) -> impl std::fmt::Display { it } };

// formats::pddl::Content
const _: () = { fn f() -> e::formats::pddl::Content { e::formats::pddl::Content::Domain } };
const _: () = { fn f() -> e::formats::pddl::Content { e::formats::pddl::Content::Problem } };
const _: () = { fn f() -> e::formats::pddl::Content { e::formats::pddl::Content::Plan } };
const _: () = { fn f(a0: &e::formats::Source) -> std::option::Option<e::formats::pddl::Content> { <e::formats::pddl::Content>::of(a0) } };
const _: () = { fn f(it: e::formats::pddl::Content) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Domain
const _: () = { fn f<'s>(it: &e::formats::pddl::Domain<'s>) { if let e::formats::pddl::Domain { source: a0, name: a1, types: a2, constants: a3, predicates: a4, functions: a5, actions: a6, .. } = it { let _: *const &'s e::formats::Source = &raw const *a0; let _: *const e::formats::pddl::Name<'s> = &raw const *a1; let _: *const std::vec::Vec<e::formats::pddl::Typed<'s>> = &raw const *a2; let _: *const std::vec::Vec<e::formats::pddl::Typed<'s>> = &raw const *a3; let _: *const std::vec::Vec<e::formats::pddl::Signature<'s>> = &raw const *a4; let _: *const std::vec::Vec<e::formats::pddl::Signature<'s>> = &raw const *a5; let _: *const std::vec::Vec<e::formats::pddl::Action<'s>> = &raw const *a6; } } };
const _: () = { fn f<'s>(a0: &'s e::formats::Source) -> std::result::Result<e::formats::pddl::Domain<'s>, e::formats::Error> { <e::formats::pddl::Domain<'s>>::read(a0) } };
const _: () = { fn f<'s>(it: e::formats::pddl::Domain<'s>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Effect
const _: () = { fn f<'s>(a0: e::formats::pddl::Atom<'s>) -> e::formats::pddl::Effect<'s> { e::formats::pddl::Effect::Add(a0) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Atom<'s>) -> e::formats::pddl::Effect<'s> { e::formats::pddl::Effect::Delete(a0) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Change, a1: e::formats::pddl::Atom<'s>, a2: e::formats::pddl::Expression<'s>) -> e::formats::pddl::Effect<'s> { e::formats::pddl::Effect::Change(a0, a1, a2) } };
const _: () = { fn f<'s>(a0: std::vec::Vec<e::formats::pddl::Typed<'s>>, a1: std::vec::Vec<e::formats::pddl::Effect<'s>>) -> e::formats::pddl::Effect<'s> { e::formats::pddl::Effect::ForAll(a0, a1) } };
const _: () = { fn f<'s>(a0: std::vec::Vec<e::formats::pddl::Condition<'s>>, a1: std::vec::Vec<e::formats::pddl::Effect<'s>>) -> e::formats::pddl::Effect<'s> { e::formats::pddl::Effect::When(a0, a1) } };
const _: () = { fn f<'s>(it: e::formats::pddl::Effect<'s>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Expression
const _: () = { fn f<'s>(a0: f64) -> e::formats::pddl::Expression<'s> { e::formats::pddl::Expression::Number(a0) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Atom<'s>) -> e::formats::pddl::Expression<'s> { e::formats::pddl::Expression::Fluent(a0) } };
const _: () = { fn f<'s>() -> e::formats::pddl::Expression<'s> { e::formats::pddl::Expression::Duration } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Arithmetic, a1: std::vec::Vec<e::formats::pddl::Expression<'s>>) -> e::formats::pddl::Expression<'s> { e::formats::pddl::Expression::Apply(a0, a1) } };
const _: () = { fn f<'s>(it: e::formats::pddl::Expression<'s>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::formats::pddl::Expression<'_>) -> impl std::fmt::Display { it } };

// formats::pddl::Metric
const _: () = { fn f<'s>(it: &e::formats::pddl::Metric<'s>) { if let e::formats::pddl::Metric { direction: a0, expression: a1, .. } = it { let _: *const e::formats::pddl::Name<'s> = &raw const *a0; let _: *const e::formats::pddl::Expression<'s> = &raw const *a1; } } };
const _: () = { fn f<'s>(it: e::formats::pddl::Metric<'s>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Moment
const _: () = { fn f() -> e::formats::pddl::Moment { e::formats::pddl::Moment::Start } };
const _: () = { fn f() -> e::formats::pddl::Moment { e::formats::pddl::Moment::Throughout } };
const _: () = { fn f() -> e::formats::pddl::Moment { e::formats::pddl::Moment::End } };
const _: () = { fn f(it: e::formats::pddl::Moment) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Name
const _: e::formats::pddl::Name<'static> = e::formats::pddl::Name::OBJECT;
const _: () = { const fn f<'s>(a0: &'s str) -> e::formats::pddl::Name<'s> { <e::formats::pddl::Name<'s>>::new(a0) } };
const _: () = { const fn f<'s>(a0: e::formats::pddl::Name<'s>) -> &'s str { <e::formats::pddl::Name<'s>>::as_str(a0) } };
const _: () = { fn f<'s>(a0: e::formats::pddl::Name<'s>) -> bool { <e::formats::pddl::Name<'s>>::is_variable(a0) } };
const _: () = { fn f<'s>(it: e::formats::pddl::Name<'s>) -> impl std::clone::Clone + std::cmp::Eq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::formats::pddl::Name<'_>) -> impl std::cmp::PartialEq + std::fmt::Display + std::hash::Hash { it } };
const _: () = { fn f<'this>(it: e::formats::pddl::Name<'_>) -> impl std::cmp::PartialEq<&'this str> { it } };

// formats::pddl::Plan
const _: () = { fn f<'s>(it: &e::formats::pddl::Plan<'s>) { if let e::formats::pddl::Plan { source: a0, lines: a1, warnings: a2, .. } = it { let _: *const &'s e::formats::Source = &raw const *a0; let _: *const std::vec::Vec<e::formats::pddl::PlanLine<'s>> = &raw const *a1; let _: *const std::vec::Vec<std::string::String> = &raw const *a2; } } };
const _: () = { fn f<'s>(a0: &'s e::formats::Source) -> std::result::Result<e::formats::pddl::Plan<'s>, e::formats::Error> { <e::formats::pddl::Plan<'s>>::read(a0) } };
const _: () = { fn f<'s>(it: e::formats::pddl::Plan<'s>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::PlanLine
const _: () = { fn f<'s>(it: &e::formats::pddl::PlanLine<'s>) { if let e::formats::pddl::PlanLine { time: a0, action: a1, duration: a2, .. } = it { let _: *const std::option::Option<f64> = &raw const *a0; let _: *const e::formats::pddl::Atom<'s> = &raw const *a1; let _: *const std::option::Option<f64> = &raw const *a2; } } };
const _: () = { fn f<'s>(it: e::formats::pddl::PlanLine<'s>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Problem
const _: () = { fn f<'s>(it: &e::formats::pddl::Problem<'s>) { if let e::formats::pddl::Problem { source: a0, name: a1, domain: a2, objects: a3, facts: a4, values: a5, goal: a6, metric: a7, .. } = it { let _: *const &'s e::formats::Source = &raw const *a0; let _: *const e::formats::pddl::Name<'s> = &raw const *a1; let _: *const std::option::Option<e::formats::pddl::Name<'s>> = &raw const *a2; let _: *const std::vec::Vec<e::formats::pddl::Typed<'s>> = &raw const *a3; let _: *const std::vec::Vec<e::formats::pddl::Atom<'s>> = &raw const *a4; let _: *const std::vec::Vec<(e::formats::pddl::Atom<'s>, f64)> = &raw const *a5; let _: *const std::vec::Vec<e::formats::pddl::Condition<'s>> = &raw const *a6; let _: *const std::option::Option<e::formats::pddl::Metric<'s>> = &raw const *a7; } } };
const _: () = { fn f<'s>(a0: &'s e::formats::Source) -> std::result::Result<e::formats::pddl::Problem<'s>, e::formats::Error> { <e::formats::pddl::Problem<'s>>::read(a0) } };
const _: () = { fn f<'this, 's>(a0: &'this e::formats::pddl::Problem<'s>, a1: &e::formats::pddl::Domain<'s>) -> std::result::Result<(), e::formats::Error> { <e::formats::pddl::Problem<'s>>::validate(a0, a1) } };
const _: () = { fn f<'s>(it: e::formats::pddl::Problem<'s>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Signature
const _: () = { fn f<'s>(it: &e::formats::pddl::Signature<'s>) { if let e::formats::pddl::Signature { name: a0, parameters: a1, .. } = it { let _: *const e::formats::pddl::Name<'s> = &raw const *a0; let _: *const std::vec::Vec<e::formats::pddl::Typed<'s>> = &raw const *a1; } } };
const _: () = { fn f<'s>(it: e::formats::pddl::Signature<'s>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::StepProblem
const _: () = { fn f<'s>(a0: &'s e::formats::pddl::Domain<'s>, a1: &e::formats::pddl::Problem<'s>) -> std::result::Result<e::formats::pddl::StepProblem<'s>, e::formats::Error> { <e::formats::pddl::StepProblem<'s>>::new(a0, a1) } };
const _: () = { fn f<'this, 's>(a0: &'this e::formats::pddl::StepProblem<'s>, a1: &e::Budget, a2: impl std::ops::Fn(e::Progress) + std::marker::Sync) -> std::result::Result<e::Outcome<std::vec::Vec<std::vec::Vec<e::formats::pddl::Atom<'s>>>>, e::formats::Error> { <e::formats::pddl::StepProblem<'s>>::solve(a0, a1, a2) } };
const _: () = { fn f<'this, 's>(a0: &'this e::formats::pddl::StepProblem<'s>, a1: &e::formats::pddl::Plan<'s>) -> std::result::Result<e::formats::pddl::StepReport, e::formats::Error> { <e::formats::pddl::StepProblem<'s>>::check(a0, a1) } };
const _: () = { fn f<'s>(it: e::formats::pddl::StepProblem<'s>) -> impl std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::StepReport
const _: () = { fn f(it: &e::formats::pddl::StepReport) { if let e::formats::pddl::StepReport { steps: a0, actions: a1, violation: a2, .. } = it { let _: *const usize = &raw const *a0; let _: *const usize = &raw const *a1; let _: *const std::option::Option<std::string::String> = &raw const *a2; } } };
const _: () = { fn f(it: e::formats::pddl::StepReport) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::Typed
const _: () = { fn f<'s>(it: &e::formats::pddl::Typed<'s>) { if let e::formats::pddl::Typed { name: a0, kind: a1, .. } = it { let _: *const e::formats::pddl::Name<'s> = &raw const *a0; let _: *const e::formats::pddl::Name<'s> = &raw const *a1; } } };
const _: () = { fn f<'s>(it: e::formats::pddl::Typed<'s>) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// formats::pddl::write_steps
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &[std::vec::Vec<e::formats::pddl::Atom<'_>>]) -> std::io::Result<()> { e::formats::pddl::write_steps(a0, a1) } };

// formats::pddl::write_steps_json
const _: () = { fn f(a0: &mut (impl std::io::Write + ?std::marker::Sized), a1: &[std::vec::Vec<e::formats::pddl::Atom<'_>>]) -> std::io::Result<()> { e::formats::pddl::write_steps_json(a0, a1) } };

// formats::write_atomically
const _: () = { fn f(a0: &std::path::Path, a1: impl std::ops::FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> std::io::Result<()> { e::formats::write_atomically(a0, a1) } };

// grid::Cell
const _: () = { const fn f(a0: usize) -> e::grid::Cell { <e::grid::Cell>::new(a0) } };
const _: () = { const fn f(a0: e::grid::Cell) -> usize { <e::grid::Cell>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::grid::Cell> + std::iter::ExactSizeIterator + std::clone::Clone { <e::grid::Cell>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::grid::Cell, &T)> + std::clone::Clone { <e::grid::Cell>::enumerate(a0) } };
const _: () = { fn f(it: e::grid::Cell) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::grid::Cell, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::grid::Cell>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::grid::Cell, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::grid::Cell> { it } };

// grid::Floor
const _: () = { fn f(a0: e::grid::Point, a1: u32, a2: u32, a3: e::grid::Tile) -> std::result::Result<e::grid::Floor, e::grid::FloorTooLarge> { <e::grid::Floor>::new(a0, a1, a2, a3) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Floor) -> e::grid::Point { <e::grid::Floor>::origin(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Floor) -> u32 { <e::grid::Floor>::width(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Floor) -> u32 { <e::grid::Floor>::height(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Floor, a1: e::grid::Point) -> e::grid::Tile { <e::grid::Floor>::tile(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Floor, a1: e::grid::Point) -> bool { <e::grid::Floor>::is_node(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this mut e::grid::Floor, a1: e::grid::Point, a2: e::grid::Tile) -> bool { <e::grid::Floor>::set(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Floor) -> impl std::iter::Iterator<Item = (e::grid::Point, e::grid::Tile)> { <e::grid::Floor>::tiles(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Floor) -> impl std::iter::Iterator<Item = e::grid::Point> { <e::grid::Floor>::nodes(a0) } };
const _: () = { fn f(it: e::grid::Floor) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// grid::FloorTooLarge
const _: () = { fn f(it: e::grid::FloorTooLarge) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::generate::Impossible) -> impl std::convert::From<e::grid::FloorTooLarge> { it } };

// grid::Grid
const _: () = { fn f(a0: &e::grid::Floor) -> e::grid::Grid { <e::grid::Grid>::new(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Grid) -> &'this e::grid::Floor { <e::grid::Grid>::floor(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Grid) -> usize { <e::grid::Grid>::size(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Grid) -> impl std::iter::DoubleEndedIterator<Item = e::grid::Cell> + std::iter::ExactSizeIterator + std::clone::Clone + use<> { <e::grid::Grid>::cells(a0) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Grid, a1: e::grid::Point) -> std::option::Option<e::grid::Cell> { <e::grid::Grid>::cell(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Grid, a1: e::grid::Cell) -> e::grid::Point { <e::grid::Grid>::point(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::grid::Grid, a1: e::grid::Cell) -> &'this [e::grid::Cell] { <e::grid::Grid>::neighbours(a0, a1) } };
const _: () = { fn f(it: e::grid::Grid) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// grid::Offset
const _: () = { fn f(a0: i32, a1: i32) -> e::grid::Offset { e::grid::Offset { dx: a0, dy: a1 } } };
const _: [e::grid::Offset; 4] = e::grid::Offset::STEPS;
const _: () = { const fn f(a0: i32, a1: i32) -> e::grid::Offset { <e::grid::Offset>::new(a0, a1) } };
const _: () = { const fn f(a0: e::grid::Offset) -> bool { <e::grid::Offset>::is_step(a0) } };
const _: () = { fn f(it: e::grid::Offset) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::grid::Point) -> impl std::ops::Add<e::grid::Offset, Output = e::grid::Point> { it } };

// grid::Point
const _: () = { fn f(a0: i32, a1: i32) -> e::grid::Point { e::grid::Point { x: a0, y: a1 } } };
const _: () = { const fn f(a0: i32, a1: i32) -> e::grid::Point { <e::grid::Point>::new(a0, a1) } };
const _: () = { const fn f(a0: e::grid::Point, a1: e::grid::Point) -> u32 { <e::grid::Point>::manhattan(a0, a1) } };
const _: () = { fn f(it: e::grid::Point) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::grid::Point) -> impl std::ops::Add<e::grid::Offset, Output = e::grid::Point> { it } };
const _: () = { fn f(it: e::grid::Point) -> impl std::ops::Sub<Output = e::grid::Offset> { it } };

// grid::Tile
const _: () = { fn f() -> e::grid::Tile { e::grid::Tile::Hole } };
const _: () = { fn f() -> e::grid::Tile { e::grid::Tile::Node } };
const _: () = { fn f() -> e::grid::Tile { e::grid::Tile::Highway } };
const _: () = { fn f(it: e::grid::Tile) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// limits::COORDINATE
const _: i32 = e::limits::COORDINATE;

// limits::EXPANDED_FACTS
const _: usize = e::limits::EXPANDED_FACTS;

// limits::FILE_BYTES
const _: u64 = e::limits::FILE_BYTES;

// limits::FLOOR_CELLS
const _: usize = e::limits::FLOOR_CELLS;

// limits::NESTING
const _: usize = e::limits::NESTING;

// limits::OBJECTS
const _: usize = e::limits::OBJECTS;

// limits::STEPS
const _: u32 = e::limits::STEPS;

// mapf::AgentId
const _: () = { const fn f(a0: usize) -> e::mapf::AgentId { <e::mapf::AgentId>::new(a0) } };
const _: () = { const fn f(a0: e::mapf::AgentId) -> usize { <e::mapf::AgentId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::mapf::AgentId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::mapf::AgentId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::mapf::AgentId, &T)> + std::clone::Clone { <e::mapf::AgentId>::enumerate(a0) } };
const _: () = { fn f(it: e::mapf::AgentId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::mapf::AgentId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::mapf::AgentId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::mapf::AgentId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::mapf::AgentId> { it } };

// mapf::Error
const _: () = { fn f() -> e::mapf::Error { e::mapf::Error::OutOfRange } };
const _: () = { fn f(a0: e::grid::Point) -> e::mapf::Error { e::mapf::Error::SharedStart(a0) } };
const _: () = { fn f(a0: f64) -> e::mapf::Error { e::mapf::Error::Suboptimality(a0) } };
const _: () = { fn f() -> e::mapf::Error { e::mapf::Error::FlowNeedsFreeGoals } };
const _: () = { fn f(it: e::mapf::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::SolveError) -> impl std::convert::From<e::mapf::Error> { it } };

// mapf::Goal
const _: () = { fn f(a0: impl std::iter::IntoIterator<Item = e::grid::Cell>) -> e::mapf::Goal { <e::mapf::Goal>::for_any(a0) } };
const _: () = { fn f(a0: e::mapf::AgentId, a1: impl std::iter::IntoIterator<Item = e::grid::Cell>) -> e::mapf::Goal { <e::mapf::Goal>::for_agent(a0, a1) } };
const _: () = { fn f(it: e::mapf::Goal) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// mapf::Objective
const _: () = { fn f() -> e::mapf::Objective { e::mapf::Objective::Makespan } };
const _: () = { fn f() -> e::mapf::Objective { e::mapf::Objective::SumOfCosts } };
const _: () = { fn f(it: e::mapf::Objective) -> impl clap::ValueEnum + serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<'de>(it: e::mapf::Objective) -> impl serde::Deserialize<'de> { it } };

// mapf::Options
const _: () = { fn f(it: &e::mapf::Options) { if let e::mapf::Options { solver: a0, objective: a1, suboptimality: a2, .. } = it { let _: *const e::mapf::Solver = &raw const *a0; let _: *const e::mapf::Objective = &raw const *a1; let _: *const f64 = &raw const *a2; } } };
const _: () = { fn f(a0: e::mapf::Solver, a1: e::mapf::Objective) -> e::mapf::Options { <e::mapf::Options>::new(a0, a1) } };
const _: () = { fn f(it: e::mapf::Options) -> impl std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// mapf::Problem
const _: () = { fn f<'a>(a0: &'a e::grid::Grid, a1: std::vec::Vec<e::grid::Cell>, a2: std::vec::Vec<e::mapf::Goal>) -> e::mapf::Problem<'a> { <e::mapf::Problem<'a>>::new(a0, a1, a2) } };
const _: () = { fn f<'a>(it: e::mapf::Problem<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// mapf::Solution
const _: () = { fn f<'this>(a0: &'this e::mapf::Solution, a1: e::mapf::AgentId) -> &'this [e::grid::Cell] { <e::mapf::Solution>::path(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::mapf::Solution, a1: e::mapf::Objective) -> u64 { <e::mapf::Solution>::cost(a0, a1) } };
const _: () = { fn f(it: e::mapf::Solution) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// mapf::Solver
const _: () = { fn f() -> e::mapf::Solver { e::mapf::Solver::Auto } };
const _: () = { fn f() -> e::mapf::Solver { e::mapf::Solver::Pp } };
const _: () = { fn f() -> e::mapf::Solver { e::mapf::Solver::Cbs } };
const _: () = { fn f() -> e::mapf::Solver { e::mapf::Solver::Lacam } };
const _: () = { fn f() -> e::mapf::Solver { e::mapf::Solver::Flow } };
const _: () = { fn f(it: e::mapf::Solver) -> impl clap::ValueEnum + serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<'de>(it: e::mapf::Solver) -> impl serde::Deserialize<'de> { it } };

// mapf::solve
const _: () = { fn f(a0: &e::mapf::Problem<'_>, a1: &e::mapf::Options, a2: &e::Budget, a3: impl std::ops::Fn(e::Progress) + std::marker::Sync) -> std::result::Result<e::Outcome<e::mapf::Solution>, e::mapf::Error> { e::mapf::solve(a0, a1, a2, a3) } };

// planning::parallel::ActionId
const _: () = { const fn f(a0: usize) -> e::planning::parallel::ActionId { <e::planning::parallel::ActionId>::new(a0) } };
const _: () = { const fn f(a0: e::planning::parallel::ActionId) -> usize { <e::planning::parallel::ActionId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::planning::parallel::ActionId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::planning::parallel::ActionId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::planning::parallel::ActionId, &T)> + std::clone::Clone { <e::planning::parallel::ActionId>::enumerate(a0) } };
const _: () = { fn f(it: e::planning::parallel::ActionId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::planning::parallel::ActionId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::planning::parallel::ActionId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::planning::parallel::ActionId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::planning::parallel::ActionId> { it } };

// planning::parallel::Condition
const _: () = { fn f(a0: e::planning::parallel::Fact) -> e::planning::parallel::Condition { e::planning::parallel::Condition::Holds(a0) } };
const _: () = { fn f(a0: e::planning::parallel::Fact) -> e::planning::parallel::Condition { e::planning::parallel::Condition::Not(a0) } };
const _: () = { fn f(a0: e::planning::parallel::Quantity, a1: std::ops::RangeInclusive<i64>) -> e::planning::parallel::Condition { e::planning::parallel::Condition::Within(a0, a1) } };
const _: () = { fn f(it: e::planning::parallel::Condition) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::parallel::Effect
const _: () = { fn f(a0: e::planning::parallel::Fact) -> e::planning::parallel::Effect { e::planning::parallel::Effect::Add(a0) } };
const _: () = { fn f(a0: e::planning::parallel::Fact) -> e::planning::parallel::Effect { e::planning::parallel::Effect::Delete(a0) } };
const _: () = { fn f(a0: e::planning::parallel::Quantity, a1: i64) -> e::planning::parallel::Effect { e::planning::parallel::Effect::Increase(a0, a1) } };
const _: () = { fn f(a0: e::planning::parallel::Quantity, a1: i64) -> e::planning::parallel::Effect { e::planning::parallel::Effect::Assign(a0, a1) } };
const _: () = { fn f(it: e::planning::parallel::Effect) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::parallel::Fact
const _: () = { const fn f(a0: usize) -> e::planning::parallel::Fact { <e::planning::parallel::Fact>::new(a0) } };
const _: () = { const fn f(a0: e::planning::parallel::Fact) -> usize { <e::planning::parallel::Fact>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::planning::parallel::Fact> + std::iter::ExactSizeIterator + std::clone::Clone { <e::planning::parallel::Fact>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::planning::parallel::Fact, &T)> + std::clone::Clone { <e::planning::parallel::Fact>::enumerate(a0) } };
const _: () = { fn f(it: e::planning::parallel::Fact) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::planning::parallel::Fact, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::planning::parallel::Fact>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::planning::parallel::Fact, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::planning::parallel::Fact> { it } };

// planning::parallel::Plan
const _: () = { fn f(it: e::planning::parallel::Plan) -> std::vec::Vec<std::vec::Vec<e::planning::parallel::ActionId>> { it } };

// planning::parallel::Quantity
const _: () = { const fn f(a0: usize) -> e::planning::parallel::Quantity { <e::planning::parallel::Quantity>::new(a0) } };
const _: () = { const fn f(a0: e::planning::parallel::Quantity) -> usize { <e::planning::parallel::Quantity>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::planning::parallel::Quantity> + std::iter::ExactSizeIterator + std::clone::Clone { <e::planning::parallel::Quantity>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::planning::parallel::Quantity, &T)> + std::clone::Clone { <e::planning::parallel::Quantity>::enumerate(a0) } };
const _: () = { fn f(it: e::planning::parallel::Quantity) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::planning::parallel::Quantity, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::planning::parallel::Quantity>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::planning::parallel::Quantity, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::planning::parallel::Quantity> { it } };

// planning::parallel::Task
const _: () = { fn f<'this>(a0: &'this e::planning::parallel::Task, a1: &[std::vec::Vec<e::planning::parallel::ActionId>]) -> std::result::Result<(), e::planning::parallel::Violation> { <e::planning::parallel::Task>::check(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this mut e::planning::parallel::Task, a1: bool) -> e::planning::parallel::Fact { <e::planning::parallel::Task>::add_fact(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this mut e::planning::parallel::Task, a1: i64) -> e::planning::parallel::Quantity { <e::planning::parallel::Task>::add_quantity(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this mut e::planning::parallel::Task, a1: impl std::iter::IntoIterator<Item = e::planning::parallel::Condition>, a2: impl std::iter::IntoIterator<Item = e::planning::parallel::Effect>) -> e::planning::parallel::ActionId { <e::planning::parallel::Task>::add_action(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this mut e::planning::parallel::Task, a1: e::planning::parallel::Condition) { <e::planning::parallel::Task>::add_goal(a0, a1) } };
const _: () = { fn f(it: e::planning::parallel::Task) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::parallel::Violation
const _: () = { fn f<'this>(a0: &'this e::planning::parallel::Violation) -> usize { <e::planning::parallel::Violation>::step(a0) } };
const _: () = { fn f(it: e::planning::parallel::Violation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::parallel::solve
const _: () = { fn f(a0: &e::planning::parallel::Task, a1: &e::Budget, a2: impl std::ops::Fn(e::Progress) + std::marker::Sync) -> e::Outcome<e::planning::parallel::Plan> { e::planning::parallel::solve(a0, a1, a2) } };

// planning::tabled::Ending
const _: () = { fn f() -> e::planning::tabled::Ending { e::planning::tabled::Ending::Finished } };
const _: () = { fn f() -> e::planning::tabled::Ending { e::planning::tabled::Ending::OverLimit } };
const _: () = { fn f() -> e::planning::tabled::Ending { e::planning::tabled::Ending::OutOfTime } };
const _: () = { fn f() -> e::planning::tabled::Ending { e::planning::tabled::Ending::OutOfMemory } };
const _: () = { fn f(it: e::planning::tabled::Ending) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::tabled::Model
const _: () = { struct Own<State, Action>(State, Action); impl<State: std::marker::Copy + std::cmp::Eq + std::hash::Hash, Action: std::clone::Clone + std::marker::Send> e::planning::tabled::Model for Own<State, Action> { type State = State; type Action = Action; fn is_final(self: &Self, state: &Self::State) -> bool { loop {} } fn actions(self: &Self, state: &Self::State, next: &mut e::planning::tabled::Successors<Self>) { loop {} } } };
const _: () = { struct Own<State, Action>(State, Action); impl<State: std::marker::Copy + std::cmp::Eq + std::hash::Hash, Action: std::clone::Clone + std::marker::Send> e::planning::tabled::Model for Own<State, Action> { type State = State; type Action = Action; fn is_final(self: &Self, state: &Self::State) -> bool { loop {} } fn actions(self: &Self, state: &Self::State, next: &mut e::planning::tabled::Successors<Self>) { loop {} } fn estimate(self: &Self, _state: &Self::State) -> std::option::Option<u32> { loop {} } fn memory(self: &Self) -> usize { loop {} } } };

// planning::tabled::Options
const _: () = { fn f(it: &e::planning::tabled::Options) { if let e::planning::tabled::Options { strategy: a0, limit: a1, memory: a2, tabling: a3, estimate: a4, .. } = it { let _: *const e::planning::tabled::Strategy = &raw const *a0; let _: *const std::option::Option<u32> = &raw const *a1; let _: *const usize = &raw const *a2; let _: *const bool = &raw const *a3; let _: *const bool = &raw const *a4; } } };
const _: () = { fn f(it: e::planning::tabled::Options) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::tabled::Part
const _: e::planning::tabled::Part = e::planning::tabled::Part::EMPTY;
const _: () = { fn f(it: e::planning::tabled::Part) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::tabled::Parts
const _: () = { fn f<T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>() -> e::planning::tabled::Parts<T> { <e::planning::tabled::Parts<T>>::new() } };
const _: () = { fn f<'this, T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(a0: &'this e::planning::tabled::Parts<T>, a1: &[T]) -> e::planning::tabled::Part { <e::planning::tabled::Parts<T>>::share(a0, a1) } };
const _: () = { fn f<'this, T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(a0: &'this e::planning::tabled::Parts<T>, a1: impl std::iter::IntoIterator<Item = T>) -> e::planning::tabled::Part where T: std::cmp::Ord { <e::planning::tabled::Parts<T>>::share_ordered(a0, a1) } };
const _: () = { fn f<'this, T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(a0: &'this e::planning::tabled::Parts<T>, a1: e::planning::tabled::Part) -> impl std::iter::DoubleEndedIterator<Item = T> + std::iter::ExactSizeIterator + std::clone::Clone { <e::planning::tabled::Parts<T>>::items(a0, a1) } };
const _: () = { fn f<'this, T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(a0: &'this e::planning::tabled::Parts<T>, a1: e::planning::tabled::Part, a2: T) -> e::planning::tabled::Part where T: std::cmp::Ord { <e::planning::tabled::Parts<T>>::insert_ordered(a0, a1, a2) } };
const _: () = { fn f<'this, T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(a0: &'this e::planning::tabled::Parts<T>, a1: e::planning::tabled::Part, a2: usize) -> e::planning::tabled::Part { <e::planning::tabled::Parts<T>>::remove(a0, a1, a2) } };
const _: () = { fn f<'this, T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(a0: &'this e::planning::tabled::Parts<T>, a1: e::planning::tabled::Part, a2: usize, a3: T) -> e::planning::tabled::Part where T: std::cmp::Ord { <e::planning::tabled::Parts<T>>::replace_ordered(a0, a1, a2, a3) } };
const _: () = { fn f<'this, T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(a0: &'this e::planning::tabled::Parts<T>) -> usize { <e::planning::tabled::Parts<T>>::bytes(a0) } };
const _: () = { fn f<T>(it: e::planning::tabled::Parts<T>) -> impl std::marker::Send where T: std::marker::Send { it } };
const _: () = { fn f<T>(it: e::planning::tabled::Parts<T>) -> impl std::marker::Unpin where T: std::marker::Unpin { it } };
const _: () = { fn f<T>(it: e::planning::tabled::Parts<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { it } };
const _: () = { fn f<T: std::clone::Clone>(it: e::planning::tabled::Parts<T>) -> impl std::clone::Clone { it } };
const _: () = { fn f<T: std::fmt::Debug>(it: e::planning::tabled::Parts<T>) -> impl std::fmt::Debug { it } };
const _: () = { fn f<T: std::marker::Copy + std::cmp::Eq + std::hash::Hash>(it: e::planning::tabled::Parts<T>) -> impl std::default::Default { it } };

// planning::tabled::Report
const _: () = { fn f<A>(it: &e::planning::tabled::Report<A>) { if let e::planning::tabled::Report { outcome: a0, ending: a1, statistics: a2, .. } = it { let _: *const e::Outcome<std::vec::Vec<A>> = &raw const *a0; let _: *const e::planning::tabled::Ending = &raw const *a1; let _: *const e::planning::tabled::Statistics = &raw const *a2; } } };
const _: () = { fn f<A>(it: e::planning::tabled::Report<A>) -> impl std::marker::Send where A: std::marker::Send { it } };
const _: () = { fn f<A>(it: e::planning::tabled::Report<A>) -> impl std::marker::Sync where A: std::marker::Sync { it } };
const _: () = { fn f<A>(it: e::planning::tabled::Report<A>) -> impl std::marker::Unpin where A: std::marker::Unpin { it } };
const _: () = { fn f<A>(it: e::planning::tabled::Report<A>) -> impl std::panic::UnwindSafe where A: std::panic::UnwindSafe { it } };
const _: () = { fn f<A>(it: e::planning::tabled::Report<A>) -> impl std::panic::RefUnwindSafe where A: std::panic::RefUnwindSafe { it } };
const _: () = { fn f<A: std::clone::Clone>(it: e::planning::tabled::Report<A>) -> impl std::clone::Clone { it } };
const _: () = { fn f<A: std::fmt::Debug>(it: e::planning::tabled::Report<A>) -> impl std::fmt::Debug { it } };

// planning::tabled::Statistics
const _: () = { fn f(it: &e::planning::tabled::Statistics) { if let e::planning::tabled::Statistics { expansions: a0, states: a1, memory: a2, .. } = it { let _: *const u64 = &raw const *a0; let _: *const usize = &raw const *a1; let _: *const usize = &raw const *a2; } } };
const _: () = { fn f(it: e::planning::tabled::Statistics) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// planning::tabled::Strategy
const _: () = { fn f() -> e::planning::tabled::Strategy { e::planning::tabled::Strategy::ResourceBounded } };
const _: () = { fn f() -> e::planning::tabled::Strategy { e::planning::tabled::Strategy::IterativeDeepening } };
const _: () = { fn f() -> e::planning::tabled::Strategy { e::planning::tabled::Strategy::BranchAndBound } };
const _: () = { fn f() -> e::planning::tabled::Strategy { e::planning::tabled::Strategy::DepthUnbounded } };
const _: () = { fn f(it: e::planning::tabled::Strategy) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::planning::tabled::Strategy) -> impl std::str::FromStr<Err = strum::ParseError> { it } };
const _: () = { fn f<'this>(it: e::planning::tabled::Strategy) -> impl std::convert::TryFrom<&'this str, Error = strum::ParseError> { it } };

// planning::tabled::Successors
const _: () = { fn f<'this, M: e::planning::tabled::Model + ?std::marker::Sized>(a0: &'this mut e::planning::tabled::Successors<M>, a1: M::Action, a2: u32, a3: M::State) { <e::planning::tabled::Successors<M>>::add(a0, a1, a2, a3) } };
const _: () = { fn f<'this, M: e::planning::tabled::Model + ?std::marker::Sized>(a0: &'this mut e::planning::tabled::Successors<M>, a1: M::Action, a2: u32, a3: M::State) { <e::planning::tabled::Successors<M>>::commit(a0, a1, a2, a3) } };
const _: () = { fn f<M: e::planning::tabled::Model + ?std::marker::Sized>(it: e::planning::tabled::Successors<M>) -> impl std::marker::Send where M::State: std::marker::Send { it } };
const _: () = { fn f<M: e::planning::tabled::Model + ?std::marker::Sized>(it: e::planning::tabled::Successors<M>) -> impl std::marker::Sync where M::Action: std::marker::Sync, M::State: std::marker::Sync { it } };
const _: () = { fn f<M: e::planning::tabled::Model + ?std::marker::Sized>(it: e::planning::tabled::Successors<M>) -> impl std::marker::Unpin where M::Action: std::marker::Unpin, M::State: std::marker::Unpin { it } };
const _: () = { fn f<M: e::planning::tabled::Model + ?std::marker::Sized>(it: e::planning::tabled::Successors<M>) -> impl std::panic::UnwindSafe where M::Action: std::panic::UnwindSafe, M::State: std::panic::UnwindSafe { it } };
const _: () = { fn f<M: e::planning::tabled::Model + ?std::marker::Sized>(it: e::planning::tabled::Successors<M>) -> impl std::panic::RefUnwindSafe where M::Action: std::panic::RefUnwindSafe, M::State: std::panic::RefUnwindSafe { it } };

// planning::tabled::solve
const _: () = { fn f<M: e::planning::tabled::Model>(a0: &M, a1: M::State, a2: &e::planning::tabled::Options, a3: &e::Budget, a4: impl std::ops::Fn(e::Progress) + std::marker::Sync) -> e::planning::tabled::Report<M::Action> { e::planning::tabled::solve(a0, a1, a2, a3, a4) } };

// warehouse::Action
const _: () = { fn f(a0: e::grid::Offset) -> e::warehouse::Action { e::warehouse::Action::Move(a0) } };
const _: () = { fn f() -> e::warehouse::Action { e::warehouse::Action::Pickup } };
const _: () = { fn f() -> e::warehouse::Action { e::warehouse::Action::Putdown } };
const _: () = { fn f(a0: e::warehouse::OrderId, a1: e::warehouse::ProductId, a2: std::option::Option<u32>) -> e::warehouse::Action { e::warehouse::Action::Deliver { order: a0, product: a1, units: a2 } } };
const _: () = { fn f(it: e::warehouse::Action) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Assignment
const _: () = { fn f() -> e::warehouse::Assignment { e::warehouse::Assignment::Free } };
const _: () = { fn f() -> e::warehouse::Assignment { e::warehouse::Assignment::ById } };
const _: () = { fn f() -> e::warehouse::Assignment { e::warehouse::Assignment::Given } };
const _: () = { fn f(it: e::warehouse::Assignment) -> impl clap::ValueEnum + serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<'de>(it: e::warehouse::Assignment) -> impl serde::Deserialize<'de> { it } };

// warehouse::Delivery
const _: () = { fn f(it: &e::warehouse::Delivery) { if let e::warehouse::Delivery { step: a0, robot: a1, shelf: a2, order: a3, product: a4, units: a5, .. } = it { let _: *const e::warehouse::Step = &raw const *a0; let _: *const e::warehouse::RobotId = &raw const *a1; let _: *const e::warehouse::ShelfId = &raw const *a2; let _: *const e::warehouse::OrderId = &raw const *a3; let _: *const e::warehouse::ProductId = &raw const *a4; let _: *const u32 = &raw const *a5; } } };
const _: () = { fn f(it: e::warehouse::Delivery) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Destination
const _: () = { fn f(it: &e::warehouse::Destination) { if let e::warehouse::Destination { name: a0, at: a1, .. } = it { let _: *const e::warehouse::Name = &raw const *a0; let _: *const e::grid::Point = &raw const *a1; } } };
const _: () = { fn f(a0: impl std::convert::Into<e::warehouse::Name>, a1: e::grid::Point) -> e::warehouse::Destination { <e::warehouse::Destination>::new(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Destination) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::DestinationId
const _: () = { const fn f(a0: usize) -> e::warehouse::DestinationId { <e::warehouse::DestinationId>::new(a0) } };
const _: () = { const fn f(a0: e::warehouse::DestinationId) -> usize { <e::warehouse::DestinationId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::warehouse::DestinationId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::warehouse::DestinationId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::warehouse::DestinationId, &T)> + std::clone::Clone { <e::warehouse::DestinationId>::enumerate(a0) } };
const _: () = { fn f(it: e::warehouse::DestinationId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::warehouse::DestinationId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::warehouse::DestinationId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::warehouse::DestinationId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::warehouse::DestinationId> { it } };

// warehouse::Domain
const _: () = { fn f() -> e::warehouse::Domain { e::warehouse::Domain::A } };
const _: () = { fn f() -> e::warehouse::Domain { e::warehouse::Domain::B } };
const _: () = { fn f() -> e::warehouse::Domain { e::warehouse::Domain::C } };
const _: () = { fn f() -> e::warehouse::Domain { e::warehouse::Domain::M } };
const _: () = { fn f() -> e::warehouse::Domain { e::warehouse::Domain::Md } };
const _: () = { fn f(a0: e::warehouse::Domain) -> bool { <e::warehouse::Domain>::delivers(a0) } };
const _: () = { fn f(it: e::warehouse::Domain) -> impl clap::ValueEnum + serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<'de>(it: e::warehouse::Domain) -> impl serde::Deserialize<'de> { it } };

// warehouse::Fault
const _: () = { fn f(it: &e::warehouse::Fault) { if let e::warehouse::Fault { object: a0, message: a1, .. } = it { let _: *const std::option::Option<e::warehouse::Object> = &raw const *a0; let _: *const std::string::String = &raw const *a1; } } };
const _: () = { fn f(it: e::warehouse::Fault) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::SolveError) -> impl std::convert::From<e::warehouse::Fault> { it } };

// warehouse::Instance
const _: () = { fn f(it: &e::warehouse::Instance) { if let e::warehouse::Instance { floor: a0, robots: a1, shelves: a2, stations: a3, destinations: a4, products: a5, orders: a6, other_facts: a7, .. } = it { let _: *const e::grid::Floor = &raw const *a0; let _: *const std::vec::Vec<e::warehouse::Robot> = &raw const *a1; let _: *const std::vec::Vec<e::warehouse::Shelf> = &raw const *a2; let _: *const std::vec::Vec<e::warehouse::Station> = &raw const *a3; let _: *const std::vec::Vec<e::warehouse::Destination> = &raw const *a4; let _: *const std::vec::Vec<e::warehouse::Product> = &raw const *a5; let _: *const std::vec::Vec<e::warehouse::Order> = &raw const *a6; let _: *const std::vec::Vec<std::string::String> = &raw const *a7; } } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Instance) -> (e::warehouse::Domain, &'static str) { <e::warehouse::Instance>::infer_domain(a0) } };
const _: () = { fn f(a0: e::grid::Floor) -> e::warehouse::Instance { <e::warehouse::Instance>::new(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Instance, a1: &e::warehouse::Rules) -> std::result::Result<(), e::warehouse::Fault> { <e::warehouse::Instance>::validate(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Instance, a1: e::warehouse::Object) -> std::string::String { <e::warehouse::Instance>::describe(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Instance) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Line
const _: () = { fn f(it: &e::warehouse::Line) { if let e::warehouse::Line { product: a0, units: a1, .. } = it { let _: *const e::warehouse::ProductId = &raw const *a0; let _: *const std::num::NonZeroU32 = &raw const *a1; } } };
const _: () = { fn f(a0: e::warehouse::ProductId, a1: std::num::NonZeroU32) -> e::warehouse::Line { <e::warehouse::Line>::new(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Line) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Name
const _: () = { fn f(a0: i64) -> e::warehouse::Name { e::warehouse::Name::Number(a0) } };
const _: () = { fn f(a0: std::boxed::Box<str>) -> e::warehouse::Name { e::warehouse::Name::Text(a0) } };
const _: () = { fn f(it: e::warehouse::Name) { match it { e::warehouse::Name::Number { .. } | e::warehouse::Name::Text { .. } => {} } } };
const _: () = { fn f(it: e::warehouse::Name) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::Name) -> impl std::convert::From<usize> { it } };
const _: () = { fn f<'this>(it: e::warehouse::Name) -> impl std::convert::From<&'this str> { it } };
const _: () = { fn f<'de>(it: e::warehouse::Name) -> impl serde::Deserialize<'de> { it } };

// warehouse::Object
const _: () = { fn f(a0: e::warehouse::RobotId) -> e::warehouse::Object { e::warehouse::Object::Robot(a0) } };
const _: () = { fn f(a0: e::warehouse::ShelfId) -> e::warehouse::Object { e::warehouse::Object::Shelf(a0) } };
const _: () = { fn f(a0: e::warehouse::StationId) -> e::warehouse::Object { e::warehouse::Object::Station(a0) } };
const _: () = { fn f(a0: e::warehouse::DestinationId) -> e::warehouse::Object { e::warehouse::Object::Destination(a0) } };
const _: () = { fn f(a0: e::warehouse::ProductId) -> e::warehouse::Object { e::warehouse::Object::Product(a0) } };
const _: () = { fn f(a0: e::warehouse::OrderId) -> e::warehouse::Object { e::warehouse::Object::Order(a0) } };
const _: () = { fn f(it: e::warehouse::Object) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Objective
const _: () = { fn f(it: e::warehouse::Objective) -> e::mapf::Objective { it } };

// warehouse::Occurrence
const _: () = { fn f(it: &e::warehouse::Occurrence) { if let e::warehouse::Occurrence { step: a0, robot: a1, action: a2, .. } = it { let _: *const e::warehouse::Step = &raw const *a0; let _: *const e::warehouse::RobotId = &raw const *a1; let _: *const e::warehouse::Action = &raw const *a2; } } };
const _: () = { fn f(a0: e::warehouse::Step, a1: e::warehouse::RobotId, a2: e::warehouse::Action) -> e::warehouse::Occurrence { <e::warehouse::Occurrence>::new(a0, a1, a2) } };
const _: () = { fn f(it: e::warehouse::Occurrence) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::Plan) -> impl std::iter::FromIterator<e::warehouse::Occurrence> { it } };

// warehouse::Options
const _: () = { fn f(it: e::warehouse::Options) -> e::mapf::Options { it } };

// warehouse::Order
const _: () = { fn f(it: &e::warehouse::Order) { if let e::warehouse::Order { name: a0, station: a1, lines: a2, .. } = it { let _: *const e::warehouse::Name = &raw const *a0; let _: *const std::option::Option<e::warehouse::StationId> = &raw const *a1; let _: *const std::vec::Vec<e::warehouse::Line> = &raw const *a2; } } };
const _: () = { fn f(a0: impl std::convert::Into<e::warehouse::Name>, a1: std::option::Option<e::warehouse::StationId>) -> e::warehouse::Order { <e::warehouse::Order>::new(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Order) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::OrderId
const _: () = { const fn f(a0: usize) -> e::warehouse::OrderId { <e::warehouse::OrderId>::new(a0) } };
const _: () = { const fn f(a0: e::warehouse::OrderId) -> usize { <e::warehouse::OrderId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::warehouse::OrderId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::warehouse::OrderId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::warehouse::OrderId, &T)> + std::clone::Clone { <e::warehouse::OrderId>::enumerate(a0) } };
const _: () = { fn f(it: e::warehouse::OrderId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::warehouse::OrderId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::warehouse::OrderId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::warehouse::OrderId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::warehouse::OrderId> { it } };

// warehouse::Plan
const _: () = { fn f<'this>(a0: &'this e::warehouse::Plan) -> &'this [e::warehouse::Occurrence] { <e::warehouse::Plan>::occurrences(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Plan) -> impl std::iter::Iterator<Item = (e::warehouse::Step, &'this [e::warehouse::Occurrence])> { <e::warehouse::Plan>::steps(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Plan) -> e::warehouse::Step { <e::warehouse::Plan>::makespan(a0) } };
const _: () = { fn f(it: e::warehouse::Plan) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::Plan) -> impl std::convert::From<std::vec::Vec<e::warehouse::Occurrence>> { it } };
const _: () = { fn f(it: e::warehouse::Plan) -> impl std::iter::FromIterator<e::warehouse::Occurrence> { it } };

// warehouse::Product
const _: () = { fn f(it: &e::warehouse::Product) { if let e::warehouse::Product { name: a0, .. } = it { let _: *const e::warehouse::Name = &raw const *a0; } } };
const _: () = { fn f(a0: impl std::convert::Into<e::warehouse::Name>) -> e::warehouse::Product { <e::warehouse::Product>::new(a0) } };
const _: () = { fn f(it: e::warehouse::Product) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::ProductId
const _: () = { const fn f(a0: usize) -> e::warehouse::ProductId { <e::warehouse::ProductId>::new(a0) } };
const _: () = { const fn f(a0: e::warehouse::ProductId) -> usize { <e::warehouse::ProductId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::warehouse::ProductId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::warehouse::ProductId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::warehouse::ProductId, &T)> + std::clone::Clone { <e::warehouse::ProductId>::enumerate(a0) } };
const _: () = { fn f(it: e::warehouse::ProductId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::warehouse::ProductId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::warehouse::ProductId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::warehouse::ProductId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::warehouse::ProductId> { it } };

// warehouse::Report
const _: () = { fn f(it: &e::warehouse::Report) { if let e::warehouse::Report { violations: a0, omitted: a1, makespan: a2, sum_of_costs: a3, implicit_deliveries: a4, .. } = it { let _: *const std::vec::Vec<e::warehouse::Violation> = &raw const *a0; let _: *const usize = &raw const *a1; let _: *const e::warehouse::Step = &raw const *a2; let _: *const u64 = &raw const *a3; let _: *const bool = &raw const *a4; } } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Report) -> bool { <e::warehouse::Report>::is_valid(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Report, a1: e::mapf::Objective) -> u64 { <e::warehouse::Report>::cost(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Report) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Robot
const _: () = { fn f(it: &e::warehouse::Robot) { if let e::warehouse::Robot { name: a0, at: a1, carries: a2, assigned_shelf: a3, assigned_station: a4, .. } = it { let _: *const e::warehouse::Name = &raw const *a0; let _: *const e::grid::Point = &raw const *a1; let _: *const std::option::Option<e::warehouse::ShelfId> = &raw const *a2; let _: *const std::option::Option<e::warehouse::ShelfId> = &raw const *a3; let _: *const std::option::Option<e::warehouse::Name> = &raw const *a4; } } };
const _: () = { fn f(a0: impl std::convert::Into<e::warehouse::Name>, a1: e::grid::Point) -> e::warehouse::Robot { <e::warehouse::Robot>::new(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Robot) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::RobotId
const _: () = { const fn f(a0: usize) -> e::warehouse::RobotId { <e::warehouse::RobotId>::new(a0) } };
const _: () = { const fn f(a0: e::warehouse::RobotId) -> usize { <e::warehouse::RobotId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::warehouse::RobotId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::warehouse::RobotId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::warehouse::RobotId, &T)> + std::clone::Clone { <e::warehouse::RobotId>::enumerate(a0) } };
const _: () = { fn f(it: e::warehouse::RobotId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::warehouse::RobotId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::warehouse::RobotId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::warehouse::RobotId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::warehouse::RobotId> { it } };

// warehouse::Rules
const _: () = { fn f(it: &e::warehouse::Rules) { if let e::warehouse::Rules { domain: a0, assignment: a1, park: a2, implicit_deliveries: a3, .. } = it { let _: *const e::warehouse::Domain = &raw const *a0; let _: *const e::warehouse::Assignment = &raw const *a1; let _: *const bool = &raw const *a2; let _: *const bool = &raw const *a3; } } };
const _: () = { fn f(a0: e::warehouse::Domain) -> e::warehouse::Rules { <e::warehouse::Rules>::new(a0) } };
const _: () = { fn f(it: e::warehouse::Rules) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Shelf
const _: () = { fn f(it: &e::warehouse::Shelf) { if let e::warehouse::Shelf { name: a0, at: a1, stock: a2, .. } = it { let _: *const e::warehouse::Name = &raw const *a0; let _: *const e::grid::Point = &raw const *a1; let _: *const std::vec::Vec<e::warehouse::Stock> = &raw const *a2; } } };
const _: () = { fn f(a0: impl std::convert::Into<e::warehouse::Name>, a1: e::grid::Point) -> e::warehouse::Shelf { <e::warehouse::Shelf>::new(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Shelf) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::ShelfId
const _: () = { const fn f(a0: usize) -> e::warehouse::ShelfId { <e::warehouse::ShelfId>::new(a0) } };
const _: () = { const fn f(a0: e::warehouse::ShelfId) -> usize { <e::warehouse::ShelfId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::warehouse::ShelfId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::warehouse::ShelfId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::warehouse::ShelfId, &T)> + std::clone::Clone { <e::warehouse::ShelfId>::enumerate(a0) } };
const _: () = { fn f(it: e::warehouse::ShelfId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::warehouse::ShelfId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::warehouse::ShelfId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::warehouse::ShelfId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::warehouse::ShelfId> { it } };

// warehouse::SolveError
const _: () = { fn f(a0: e::warehouse::Fault) -> e::warehouse::SolveError { e::warehouse::SolveError::Instance(a0) } };
const _: () = { fn f(a0: std::string::String) -> e::warehouse::SolveError { e::warehouse::SolveError::Options(a0) } };
const _: () = { fn f(a0: std::string::String) -> e::warehouse::SolveError { e::warehouse::SolveError::Unsolvable(a0) } };
const _: () = { fn f(a0: std::string::String) -> e::warehouse::SolveError { e::warehouse::SolveError::SelfCheck(a0) } };
const _: () = { fn f(it: e::warehouse::SolveError) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::SolveError) -> impl std::convert::From<e::warehouse::Fault> { it } };
const _: () = { fn f(it: e::warehouse::SolveError) -> impl std::convert::From<e::mapf::Error> { it } };

// warehouse::Solver
const _: () = { fn f(it: e::warehouse::Solver) -> e::mapf::Solver { it } };

// warehouse::Station
const _: () = { fn f(it: &e::warehouse::Station) { if let e::warehouse::Station { name: a0, at: a1, .. } = it { let _: *const e::warehouse::Name = &raw const *a0; let _: *const e::grid::Point = &raw const *a1; } } };
const _: () = { fn f(a0: impl std::convert::Into<e::warehouse::Name>, a1: e::grid::Point) -> e::warehouse::Station { <e::warehouse::Station>::new(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Station) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::StationId
const _: () = { const fn f(a0: usize) -> e::warehouse::StationId { <e::warehouse::StationId>::new(a0) } };
const _: () = { const fn f(a0: e::warehouse::StationId) -> usize { <e::warehouse::StationId>::index(a0) } };
const _: () = { fn f(a0: usize) -> impl std::iter::DoubleEndedIterator<Item = e::warehouse::StationId> + std::iter::ExactSizeIterator + std::clone::Clone { <e::warehouse::StationId>::all(a0) } };
const _: () = { fn f<T>(a0: &[T]) -> impl std::iter::DoubleEndedIterator<Item = (e::warehouse::StationId, &T)> + std::clone::Clone { <e::warehouse::StationId>::enumerate(a0) } };
const _: () = { fn f(it: e::warehouse::StationId) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::Index<e::warehouse::StationId, Output = T>> { it } };
const _: () = { fn f<T>(it: Box<[T]>) -> Box<impl ?Sized + std::ops::IndexMut<e::warehouse::StationId>> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::Index<e::warehouse::StationId, Output = T> { it } };
const _: () = { fn f<T>(it: std::vec::Vec<T>) -> impl std::ops::IndexMut<e::warehouse::StationId> { it } };

// warehouse::Step
const _: () = { fn f(it: e::warehouse::Step) -> u32 { it } };

// warehouse::Stock
const _: () = { fn f(it: &e::warehouse::Stock) { if let e::warehouse::Stock { product: a0, units: a1, .. } = it { let _: *const e::warehouse::ProductId = &raw const *a0; let _: *const std::option::Option<std::num::NonZeroU32> = &raw const *a1; } } };
const _: () = { fn f(a0: e::warehouse::ProductId, a1: std::option::Option<std::num::NonZeroU32>) -> e::warehouse::Stock { <e::warehouse::Stock>::new(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Stock) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Trace
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules, a2: &e::warehouse::Plan) -> std::result::Result<e::warehouse::Trace, e::warehouse::Fault> { <e::warehouse::Trace>::new(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace) -> &'this e::warehouse::Report { <e::warehouse::Trace>::report(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace, a1: e::warehouse::RobotId, a2: e::warehouse::Step) -> e::grid::Point { <e::warehouse::Trace>::robot_at(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace, a1: e::warehouse::RobotId) -> &'this [(e::warehouse::Step, e::grid::Point)] { <e::warehouse::Trace>::route(a0, a1) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace, a1: e::warehouse::RobotId, a2: e::warehouse::Step) -> std::option::Option<e::warehouse::ShelfId> { <e::warehouse::Trace>::carried(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace, a1: e::warehouse::ShelfId, a2: e::warehouse::Step) -> std::option::Option<e::warehouse::RobotId> { <e::warehouse::Trace>::carrier(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace, a1: e::warehouse::ShelfId, a2: e::warehouse::Step) -> e::grid::Point { <e::warehouse::Trace>::shelf_at(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace) -> &'this [e::warehouse::Delivery] { <e::warehouse::Trace>::deliveries(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::Trace, a1: e::warehouse::OrderId) -> std::option::Option<e::warehouse::Step> { <e::warehouse::Trace>::finished(a0, a1) } };
const _: () = { fn f(it: e::warehouse::Trace) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::Violation
const _: () = { fn f(it: &e::warehouse::Violation) { if let e::warehouse::Violation { step: a0, robots: a1, kind: a2, message: a3, .. } = it { let _: *const e::warehouse::Step = &raw const *a0; let _: *const std::vec::Vec<e::warehouse::RobotId> = &raw const *a1; let _: *const e::warehouse::ViolationKind = &raw const *a2; let _: *const std::string::String = &raw const *a3; } } };
const _: () = { fn f(it: e::warehouse::Violation) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::ViolationKind
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::SeveralActions } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::IllegalAction } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::IllegalMove } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::RobotCollision } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::Swap } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::ShelfCollision } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::IllegalPickup } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::IllegalPutdown } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::IllegalDelivery } };
const _: () = { fn f() -> e::warehouse::ViolationKind { e::warehouse::ViolationKind::GoalUnmet } };
const _: () = { fn f(it: e::warehouse::ViolationKind) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::assigned_goals
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules) -> std::result::Result<std::vec::Vec<std::option::Option<e::grid::Point>>, e::warehouse::Fault> { e::warehouse::assigned_goals(a0, a1) } };

// warehouse::characteristics::Characteristics
const _: () = { fn f(it: &e::warehouse::characteristics::Characteristics) { if let e::warehouse::characteristics::Characteristics { width: a0, height: a1, nodes: a2, components: a3, zones: a4, highway_nodes: a5, storage_nodes: a6, robots: a7, shelves: a8, shelf_coverage: a9, reachable_shelves: a10, stations: a11, destinations: a12, products: a13, units: a14, orders: a15, lines: a16, .. } = it { let _: *const u32 = &raw const *a0; let _: *const u32 = &raw const *a1; let _: *const usize = &raw const *a2; let _: *const usize = &raw const *a3; let _: *const std::option::Option<e::warehouse::characteristics::Zones> = &raw const *a4; let _: *const usize = &raw const *a5; let _: *const usize = &raw const *a6; let _: *const usize = &raw const *a7; let _: *const usize = &raw const *a8; let _: *const std::option::Option<usize> = &raw const *a9; let _: *const std::option::Option<usize> = &raw const *a10; let _: *const usize = &raw const *a11; let _: *const usize = &raw const *a12; let _: *const usize = &raw const *a13; let _: *const std::option::Option<u64> = &raw const *a14; let _: *const usize = &raw const *a15; let _: *const std::option::Option<e::warehouse::characteristics::Lines> = &raw const *a16; } } };
const _: () = { fn f(a0: &e::warehouse::Instance) -> e::warehouse::characteristics::Characteristics { <e::warehouse::characteristics::Characteristics>::of(a0) } };
const _: () = { fn f(it: e::warehouse::characteristics::Characteristics) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::characteristics::Lines
const _: () = { fn f(it: &e::warehouse::characteristics::Lines) { if let e::warehouse::characteristics::Lines { min: a0, max: a1, average: a2, .. } = it { let _: *const usize = &raw const *a0; let _: *const usize = &raw const *a1; let _: *const usize = &raw const *a2; } } };
const _: () = { fn f(it: e::warehouse::characteristics::Lines) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::characteristics::Zones
const _: () = { fn f(it: &e::warehouse::characteristics::Zones) { if let e::warehouse::characteristics::Zones { columns: a0, rows: a1, width: a2, height: a3, .. } = it { let _: *const usize = &raw const *a0; let _: *const usize = &raw const *a1; let _: *const usize = &raw const *a2; let _: *const usize = &raw const *a3; } } };
const _: () = { fn f(it: e::warehouse::characteristics::Zones) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::characteristics::misfit
const _: () = { fn f(a0: &e::warehouse::Instance, a1: e::warehouse::Domain) -> std::option::Option<std::string::String> { e::warehouse::characteristics::misfit(a0, a1) } };

// warehouse::check
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules, a2: &e::warehouse::Plan) -> std::result::Result<e::warehouse::Report, e::warehouse::Fault> { e::warehouse::check(a0, a1, a2) } };

// warehouse::convert::Converted
const _: () = { fn f(it: &e::warehouse::convert::Converted) { if let e::warehouse::convert::Converted { instance: a0, rules: a1, losses: a2, .. } = it { let _: *const e::warehouse::Instance = &raw const *a0; let _: *const e::warehouse::Rules = &raw const *a1; let _: *const std::vec::Vec<std::string::String> = &raw const *a2; } } };
const _: () = { fn f(it: e::warehouse::convert::Converted) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::convert::Mode
const _: () = { fn f() -> e::warehouse::convert::Mode { e::warehouse::convert::Mode::Replace } };
const _: () = { fn f() -> e::warehouse::convert::Mode { e::warehouse::convert::Mode::Augment } };
const _: () = { fn f(it: e::warehouse::convert::Mode) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::convert::to_m
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules, a2: e::warehouse::convert::Mode) -> std::result::Result<e::warehouse::convert::Converted, e::warehouse::Fault> { e::warehouse::convert::to_m(a0, a1, a2) } };

// warehouse::convert::to_md
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules, a2: e::warehouse::convert::Mode) -> std::result::Result<e::warehouse::convert::Converted, e::warehouse::Fault> { e::warehouse::convert::to_md(a0, a1, a2) } };

// warehouse::convert::to_scenario
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules) -> std::result::Result<e::warehouse::convert::Converted, e::warehouse::Fault> { e::warehouse::convert::to_scenario(a0, a1) } };

// warehouse::convert::with_origin
const _: () = { fn f(a0: &e::warehouse::Instance, a1: e::grid::Point) -> std::result::Result<e::warehouse::Instance, e::warehouse::Fault> { e::warehouse::convert::with_origin(a0, a1) } };

// warehouse::generate::Impossible
const _: () = { fn f(it: e::warehouse::generate::Impossible) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
const _: () = { fn f(it: e::warehouse::generate::Impossible) -> impl std::convert::From<e::grid::FloorTooLarge> { it } };

// warehouse::generate::Layout
const _: () = { fn f(a0: u32, a1: u32) -> e::warehouse::generate::Layout { e::warehouse::generate::Layout::Structured { zone_width: a0, zone_height: a1 } } };
const _: () = { fn f(a0: e::warehouse::generate::Shape, a1: std::option::Option<usize>, a2: usize) -> e::warehouse::generate::Layout { e::warehouse::generate::Layout::Random { shape: a0, nodes: a1, highways: a2 } } };
const _: () = { fn f(it: e::warehouse::generate::Layout) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::generate::Request
const _: () = { fn f(it: &e::warehouse::generate::Request) { if let e::warehouse::generate::Request { domain: a0, width: a1, height: a2, layout: a3, robots: a4, stations: a5, shelves: a6, reachable_shelves: a7, products: a8, units: a9, spread: a10, orders: a11, lines: a12, order_all_products: a13, .. } = it { let _: *const e::warehouse::Domain = &raw const *a0; let _: *const u32 = &raw const *a1; let _: *const u32 = &raw const *a2; let _: *const e::warehouse::generate::Layout = &raw const *a3; let _: *const usize = &raw const *a4; let _: *const std::option::Option<usize> = &raw const *a5; let _: *const e::warehouse::generate::Shelves = &raw const *a6; let _: *const bool = &raw const *a7; let _: *const std::option::Option<usize> = &raw const *a8; let _: *const std::option::Option<u32> = &raw const *a9; let _: *const e::warehouse::generate::Spread = &raw const *a10; let _: *const std::option::Option<usize> = &raw const *a11; let _: *const std::ops::RangeInclusive<usize> = &raw const *a12; let _: *const bool = &raw const *a13; } } };
const _: () = { fn f(a0: e::warehouse::Domain, a1: u32, a2: u32) -> e::warehouse::generate::Request { <e::warehouse::generate::Request>::new(a0, a1, a2) } };
const _: () = { fn f(it: e::warehouse::generate::Request) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::generate::Shape
const _: () = { fn f() -> e::warehouse::generate::Shape { e::warehouse::generate::Shape::Rectangle } };
const _: () = { fn f() -> e::warehouse::generate::Shape { e::warehouse::generate::Shape::Cross } };
const _: () = { fn f() -> e::warehouse::generate::Shape { e::warehouse::generate::Shape::T } };
const _: () = { fn f() -> e::warehouse::generate::Shape { e::warehouse::generate::Shape::Rooms } };
const _: () = { fn f(it: e::warehouse::generate::Shape) -> impl clap::ValueEnum + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::generate::Shelves
const _: () = { fn f() -> e::warehouse::generate::Shelves { e::warehouse::generate::Shelves::Auto } };
const _: () = { fn f(a0: usize) -> e::warehouse::generate::Shelves { e::warehouse::generate::Shelves::Count(a0) } };
const _: () = { fn f(a0: u32) -> e::warehouse::generate::Shelves { e::warehouse::generate::Shelves::Coverage(a0) } };
const _: () = { fn f(it: e::warehouse::generate::Shelves) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::generate::Spread
const _: () = { fn f() -> e::warehouse::generate::Spread { e::warehouse::generate::Spread::Auto } };
const _: () = { fn f(a0: usize) -> e::warehouse::generate::Spread { e::warehouse::generate::Spread::ShelvesPerProduct(a0) } };
const _: () = { fn f(a0: usize) -> e::warehouse::generate::Spread { e::warehouse::generate::Spread::ProductsPerShelf(a0) } };
const _: () = { fn f(it: e::warehouse::generate::Spread) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::generate::instance
const _: () = { fn f(a0: &e::warehouse::generate::Request, a1: u64) -> std::result::Result<e::warehouse::Instance, e::warehouse::generate::Impossible> { e::warehouse::generate::instance(a0, a1) } };

// warehouse::generate::scenario
const _: () = { fn f(a0: &e::grid::Floor, a1: usize, a2: u64) -> std::result::Result<e::warehouse::Instance, e::warehouse::generate::Impossible> { e::warehouse::generate::scenario(a0, a1, a2) } };

// warehouse::lower_bound
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules, a2: e::mapf::Objective, a3: &e::Budget) -> std::result::Result<e::Cost, e::warehouse::SolveError> { e::warehouse::lower_bound(a0, a1, a2, a3) } };

// warehouse::solve
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Rules, a2: &e::mapf::Options, a3: &e::Budget, a4: impl std::ops::Fn(e::Progress) + std::marker::Sync) -> std::result::Result<e::Outcome<e::warehouse::Plan>, e::warehouse::SolveError> { e::warehouse::solve(a0, a1, a2, a3, a4) } };

// warehouse::usage::RobotUsage
const _: () = { fn f(it: &e::warehouse::usage::RobotUsage) { if let e::warehouse::usage::RobotUsage { distance: a0, loaded_distance: a1, busy_steps: a2, utilisation: a3, .. } = it { let _: *const u32 = &raw const *a0; let _: *const u32 = &raw const *a1; let _: *const u32 = &raw const *a2; let _: *const f64 = &raw const *a3; } } };
const _: () = { fn f(it: e::warehouse::usage::RobotUsage) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::usage::StationUsage
const _: () = { fn f(it: &e::warehouse::usage::StationUsage) { if let e::warehouse::usage::StationUsage { visits: a0, deliveries: a1, busy_steps: a2, utilisation: a3, .. } = it { let _: *const u32 = &raw const *a0; let _: *const u32 = &raw const *a1; let _: *const u32 = &raw const *a2; let _: *const f64 = &raw const *a3; } } };
const _: () = { fn f(it: e::warehouse::usage::StationUsage) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };

// warehouse::usage::Usage
const _: () = { fn f(it: &e::warehouse::usage::Usage) { if let e::warehouse::usage::Usage { robots: a0, stations: a1, shelves: a2, orders: a3, .. } = it { let _: *const std::vec::Vec<e::warehouse::usage::RobotUsage> = &raw const *a0; let _: *const std::vec::Vec<e::warehouse::usage::StationUsage> = &raw const *a1; let _: *const std::vec::Vec<u32> = &raw const *a2; let _: *const std::vec::Vec<std::option::Option<e::warehouse::Step>> = &raw const *a3; } } };
const _: () = { fn f(a0: &e::warehouse::Instance, a1: &e::warehouse::Plan, a2: &e::warehouse::Trace) -> e::warehouse::usage::Usage { <e::warehouse::usage::Usage>::new(a0, a1, a2) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::usage::Usage) -> u64 { <e::warehouse::usage::Usage>::distance(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::usage::Usage) -> u64 { <e::warehouse::usage::Usage>::loaded_distance(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::usage::Usage) -> u64 { <e::warehouse::usage::Usage>::visits(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::usage::Usage) -> f64 { <e::warehouse::usage::Usage>::robot_utilisation(a0) } };
const _: () = { fn f<'this>(a0: &'this e::warehouse::usage::Usage) -> f64 { <e::warehouse::usage::Usage>::station_utilisation(a0) } };
const _: () = { fn f(it: e::warehouse::usage::Usage) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { it } };
