//! Sorts a program's facts into those of the instance and those of a plan.

use super::facts::Program;
use super::instance::Declarations;
use super::plan::add_occurrence;
use super::statement::Vocabulary;
use crate::formats::Error;
use crate::formats::named_plan::NamedPlan;

pub(in crate::formats) struct Contents<'p> {
    pub declarations: Declarations<'p>,
    pub plan: NamedPlan<'p>,
    /// The warning that names what is neither.
    pub skipped: Option<String>,
}

impl<'p> Contents<'p> {
    pub fn of(program: &'p Program, with_plan: bool) -> Result<Self, Error> {
        let (mut declarations, mut plan) = (Declarations::default(), NamedPlan::default());
        let unread = program.for_each_fact(Vocabulary::ASPRILO, |fact, place| match fact.occurrence() {
            Some(arguments) if with_plan => add_occurrence(&mut plan, arguments, place),
            Some(_) => Ok(()),
            None => declarations.add(fact, place),
        })?;
        Ok(Self { skipped: unread.warning(&declarations.skipped), declarations, plan })
    }
}
