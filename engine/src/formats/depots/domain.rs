//! Recognises a PDDL domain as Depots by what its actions do, and takes its numbers.

use std::collections::{BTreeMap, BTreeSet};

use super::forms::{self, LIMIT, LOAD, WEIGHT};
use crate::Cost;
use crate::depots::{ActionKind, PerAction, Timing};
use crate::formats::pddl::{
    Action, Arithmetic, Atom, Change, Comparison, Condition, Domain, Effect, Expression, Moment, Name,
};
use crate::formats::{Error, ErrorKind};
use crate::limits;

/// The types of Depots. An untyped domain has them as predicates.
pub(super) const TYPES: [&str; 9] =
    ["depot", "distributor", "place", "truck", "hoist", "pallet", "crate", "surface", "locatable"];

/// What sets one Depots domain apart from another.
#[derive(Default)]
pub(super) struct Numbers<'s> {
    pub durations: Option<PerAction<Timing>>,
    /// The function that counts fuel, and what each action adds to it.
    pub fuel: Option<(Name<'s>, PerAction<Cost>)>,
    pub has_load_limits: bool,
}

pub(super) fn recognise<'s>(domain: &Domain<'s>) -> Result<Numbers<'s>, Error> {
    let refuse = |name: Name, why: String| {
        let message = format!("this is not the Depots domain: {why}");
        domain.source.error(domain.source.offset_of(name.as_str()), ErrorKind::Unsupported, message)
    };
    if let Some(extra) = domain.actions.iter().find(|action| kind_of(action.name).is_none()) {
        return Err(refuse(extra.name, format!("Depots has no action `{}`", extra.name)));
    }
    let named = |kind| domain.actions.iter().find(|action| kind_of(action.name) == Some(kind));
    let is_comparison = |(_, condition): &(Moment, Condition)| matches!(condition, Condition::Compare(..));
    let mut numbers = Numbers {
        durations: domain.actions.iter().any(|action| action.duration.is_some()).then(PerAction::default),
        fuel: None,
        has_load_limits: named(ActionKind::Load).is_some_and(|load| load.conditions.iter().any(is_comparison)),
    };
    for kind in ActionKind::ALL {
        let action = named(kind).ok_or_else(|| refuse(domain.name, format!("it has no action `{kind}`")))?;
        let differs = |how| refuse(action.name, format!("the action `{}` {how}", action.name));
        Comparer { kind, action }.compare(&mut numbers).map_err(differs)?;
    }
    for kind in ["pallet", "crate"].map(Name::new) {
        let declared = domain.types.iter().find(|typed| typed.name == kind);
        if let Some(typed) = declared.filter(|_| !ancestors(domain, kind).any(|ancestor| ancestor == "surface")) {
            return Err(refuse(typed.name, format!("a `{kind}` is not a `surface`")));
        }
    }
    Ok(numbers)
}

pub(super) fn kind_of(name: Name) -> Option<ActionKind> {
    name.as_str().to_ascii_lowercase().parse().ok()
}

/// A type, its parent, and so on.
pub(super) fn ancestors<'s>(domain: &Domain<'s>, kind: Name<'s>) -> impl Iterator<Item = Name<'s>> {
    let parent = |kind: &Name| domain.types.iter().find(|typed| typed.name == *kind).map(|typed| typed.kind);
    std::iter::successors(Some(kind), parent).take(limits::NESTING)
}

/// A sum of terms with their factors. The term of the constant is empty.
type Linear = BTreeMap<String, f64>;

/// Compares one action with its form. An error says how it differs.
struct Comparer<'a, 's> {
    kind: ActionKind,
    action: &'a Action<'s>,
}

impl<'s> Comparer<'_, 's> {
    fn compare(&self, numbers: &mut Numbers<'s>) -> Result<(), String> {
        self.compare_parameters()?;
        if let Some(durations) = &mut numbers.durations {
            *durations.of_mut(self.kind) = self.timing()?;
        }
        let form = forms::form(self.kind);
        let texts = |parts: &[(Moment, &str)]| -> BTreeSet<_> {
            parts.iter().map(|&(moment, text)| self.timed(moment, text)).collect()
        };
        let (mut conditions, mut effects) = (texts(form.conditions), texts(form.effects));
        if numbers.has_load_limits && numbers.durations.is_none() {
            conditions.extend((self.kind == ActionKind::Load).then(forms::limit_condition));
            effects.extend(forms::load_effect(self.kind));
        }
        differences("condition", &self.conditions(), &conditions)?;
        differences("effect", &self.effects(&mut numbers.fuel)?, &effects)
    }

    fn compare_parameters(&self) -> Result<(), String> {
        let expected = forms::form(self.kind).parameters;
        let is_typed_by_condition = |name, kind: &str| {
            let says_so = |atom: &Atom| atom.name == kind && atom.arguments == [name];
            self.action.conditions.iter().any(|(_, it)| matches!(it, Condition::Holds(atom) if says_so(atom)))
        };
        let fits = self.action.parameters.len() == expected.len()
            && self.action.parameters.iter().zip(expected).all(|(typed, &(_, kind))| {
                typed.kind == kind || (typed.kind == Name::OBJECT && is_typed_by_condition(typed.name, kind))
            });
        let kinds: Vec<_> = expected.iter().map(|&(_, kind)| kind).collect();
        if fits { Ok(()) } else { Err(format!("should have parameters of the types {}", kinds.join(", "))) }
    }

    fn timing(&self) -> Result<Timing, String> {
        let duration = self.action.duration.as_ref().ok_or("has no duration, though others have")?;
        let ratio = forms::ratio(self.kind);
        let odd = || format!("lasts `{duration}`, which is neither a constant nor made from `{ratio}`");
        let mut terms = self.linear(duration).ok_or_else(odd)?;
        let [fixed, rated] = ["", ratio].map(|term| terms.remove(term).unwrap_or_default());
        if terms.is_empty() { Ok(Timing { fixed, rated }) } else { Err(odd()) }
    }

    fn conditions(&self) -> BTreeSet<String> {
        let parameters = forms::form(self.kind).parameters;
        let only_types = |text: &String| parameters.iter().any(|(name, kind)| *text == format!("({kind} {name})"));
        let text = |(moment, condition): &(Moment, Condition)| {
            let text = if self.is_limit(condition) { forms::limit_condition() } else { self.rename(condition) };
            (!only_types(&text)).then(|| self.timed(*moment, &text))
        };
        self.action.conditions.iter().filter_map(text).collect()
    }

    /// Whether `condition` says, in any arrangement, that load and weight together stay within the limit.
    fn is_limit(&self, condition: &Condition) -> bool {
        let (small, large) = match condition {
            Condition::Compare(Comparison::AtMost, small, large) => (small, large),
            Condition::Compare(Comparison::AtLeast, large, small) => (small, large),
            _ => return false,
        };
        let excess = Expression::Apply(Arithmetic::Subtract, vec![small.clone(), large.clone()]);
        let expected = [(LOAD, 1.0), (WEIGHT, 1.0), (LIMIT, -1.0)].map(|(term, factor)| (term.to_owned(), factor));
        self.linear(&excess) == Some(expected.into())
    }

    /// The effects, but for those that burn fuel, which go to `fuel`.
    fn effects(&self, fuel: &mut Option<(Name<'s>, PerAction<Cost>)>) -> Result<BTreeSet<String>, String> {
        let mut texts = BTreeSet::new();
        for (moment, effect) in &self.action.effects {
            let text = match effect {
                Effect::Change(Change::Increase, counter, Expression::Number(amount))
                    if counter.arguments.is_empty() && fuel.is_none_or(|(name, _)| name == counter.name) =>
                {
                    let rate = fuel.get_or_insert((counter.name, PerAction::default())).1.of_mut(self.kind);
                    let burnt = exact_cost(rate.as_f64() + amount);
                    *rate = burnt.ok_or_else(|| format!("burns {amount}, which is negative or finer than 0.001"))?;
                    continue;
                }
                Effect::Add(atom) => self.rename(atom),
                Effect::Delete(atom) => format!("(not {})", self.rename(atom)),
                Effect::Change(change, fluent, value) => self.rename(format!("({change} {fluent} {value})")),
                _ => return Err("has a conditional or quantified effect".to_owned()),
            };
            if !texts.insert(self.timed(*moment, &text)) && matches!(effect, Effect::Change(..)) {
                return Err(format!("has the effect `{text}` twice"));
            }
        }
        Ok(texts)
    }

    fn linear(&self, expression: &Expression) -> Option<Linear> {
        let scaled = |terms: Linear, by: f64| terms.into_iter().map(move |(term, factor)| (term, factor * by));
        let constant = |terms: &Linear| terms.keys().all(String::is_empty).then(|| terms.values().sum::<f64>());
        let term = || Some([(self.rename(expression), 1.0)].into());
        let (operator, operands) = match expression {
            Expression::Number(number) => return Some([(String::new(), *number)].into()),
            Expression::Apply(operator, operands) => (operator, operands),
            _ => return term(),
        };
        let mut operands = operands.iter().map(|operand| self.linear(operand));
        let mut result = operands.next()??;
        for operand in operands {
            let operand = operand?;
            result = match (operator, constant(&result), constant(&operand)) {
                (Arithmetic::Add | Arithmetic::Subtract, ..) => {
                    let sign = if *operator == Arithmetic::Add { 1.0 } else { -1.0 };
                    scaled(operand, sign).for_each(|(term, factor)| *result.entry(term).or_default() += factor);
                    result
                }
                (Arithmetic::Multiply, _, Some(by)) => scaled(result, by).collect(),
                (Arithmetic::Multiply, Some(by), _) => scaled(operand, by).collect(),
                (Arithmetic::Divide, _, Some(by)) => scaled(result, by.recip()).collect(),
                _ => return term(),
            };
        }
        Some(result)
    }

    /// A formula in lower case, with the form's names for the parameters.
    fn rename(&self, formula: impl ToString) -> String {
        let parameters = self.action.parameters.iter().zip(forms::form(self.kind).parameters);
        let rename = |piece: &str| {
            let word = piece.trim_end_matches([' ', ')']);
            let known = parameters.clone().find(|(typed, _)| typed.name == word);
            known.map_or(word, |(_, &(name, _))| name).to_ascii_lowercase() + &piece[word.len()..]
        };
        formula.to_string().split_inclusive(' ').map(rename).collect()
    }

    fn timed(&self, moment: Moment, text: &str) -> String {
        forms::timed(moment, text, self.action.duration.is_some())
    }
}

fn differences(what: &str, found: &BTreeSet<String>, expected: &BTreeSet<String>) -> Result<(), String> {
    match (found.difference(expected).next(), expected.difference(found).next()) {
        (None, None) => Ok(()),
        (Some(extra), None) => Err(format!("has the extra {what} `{extra}`")),
        (None, Some(missing)) => Err(format!("lacks the {what} `{missing}`")),
        (Some(extra), Some(missing)) => Err(format!("has the {what} `{extra}` and lacks `{missing}`")),
    }
}

/// `value` as a cost, if it is one without rounding.
pub(super) fn exact_cost(value: f64) -> Option<Cost> {
    let thousandths = (value * 1e3).round();
    (value >= 0.0 && (value * 1e3 - thousandths).abs() < 1e-3).then(|| Cost::from_thousandths(thousandths as u64))
}
