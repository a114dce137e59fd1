//! The state of the generator, and how it chooses among forms and backs out of them.
//!
//! A form gives `None` if it cannot be finished: its type has no name here, say, or no value.

use super::edit::Edit;
use super::scope::Binding;
use super::types::Declaration;
use crate::generator::Generator;
use crate::term::Term;
use fastrand::Rng;
use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

/// A function that calls another spends fuel first, so every program ends, edited or not.
const PRELUDE: &str = "\
let fuel = ref 200
let tick () = decr fuel; if !fuel < 0 then raise Exit
let run f = (try f () with _ -> print_char '!'); fuel := 200; print_char '\\n'
";

/// The most expressions that one item of the program may try.
const STEPS: usize = 1500;
const USUAL_BYTES: Range<usize> = 1800..3500;
const MOST_BYTES: usize = 6000;

/// A weight, the name of the feature if it is one to count, and a way to make the thing.
pub type Form<'a, T> = (u32, &'static str, &'a dyn Fn(&mut Builder) -> Option<T>);

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Position {
    #[default]
    Structure,
    Signature,
    Expression,
}

/// What surrounds the thing that is being made.
#[derive(Clone, Copy, Default)]
pub struct Context {
    /// What the next item belongs to.
    pub place: Position,
    /// Where in the scope its earlier items begin.
    pub start: usize,
    /// Whether the expression must be non-expansive, so that its type is generalised.
    pub wants_value: bool,
    pub in_expression: bool,
    pub in_function: bool,
    pub in_functor: bool,
    /// Here a generative functor may not be applied.
    pub in_applicative_body: bool,
    pub indent: usize,
}

/// Counts of what has been made. A form compares them to learn what its parts hold.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub effects: usize,
    pub calls: usize,
    pub functor_applications: usize,
}

pub struct Builder {
    /// Gives random choices, fresh names, and expressions of the core language.
    pub core: Generator,
    pub declarations: Vec<Declaration>,
    pub scope: Vec<Rc<Binding>>,
    /// How much of the scope is the library's.
    pub library: usize,
    /// The type variables in scope. One without a name can only be written `_`.
    pub variables: Vec<(usize, Option<String>)>,
    /// The type variables that stand only for types whose values can be compared.
    pub comparable: HashSet<usize>,
    /// The places in the scope of recursive names whose values do not exist yet.
    pub unborn: Vec<usize>,
    /// The declarations of each `open struct`, which the enclosing structure may not export.
    pub opened: Vec<Range<usize>>,
    /// References with weak types, through which an edit lets a type escape.
    pub leaks: Vec<String>,
    pub context: Context,
    pub tally: Tally,
    /// The kind of edit that the program offers.
    pub edit: Option<Edit>,
    pub features: Vec<&'static str>,
    /// How many more expressions this item may try.
    pub steps: usize,
    /// How many expressions surround the one that is being made.
    pub depth: usize,
    /// Decides which features this program favours, and which it lacks.
    taste: u64,
}

impl Builder {
    pub fn new(mut rng: Rng, edit: Option<Edit>) -> Self {
        let mut builder = Self {
            taste: rng.u64(..),
            core: Generator::pure(rng),
            declarations: Vec::new(),
            scope: Vec::new(),
            library: 0,
            variables: Vec::new(),
            comparable: HashSet::new(),
            unborn: Vec::new(),
            opened: Vec::new(),
            leaks: Vec::new(),
            context: Context::default(),
            tally: Tally::default(),
            edit,
            features: Vec::new(),
            steps: 0,
            depth: 0,
        };
        builder.open_library();
        builder
    }

    pub fn program(&mut self) -> Term {
        let (mut items, mut bytes) = (Vec::new(), 0);
        let wanted = self.core.rng.usize(USUAL_BYTES);
        while bytes < wanted {
            self.steps = STEPS;
            let fits = |item: &Term| bytes + item.to_string().len() <= MOST_BYTES;
            if let Some(item) = self.attempt(|b| b.items(12).filter(fits)) {
                bytes += item.to_string().len();
                items.push(item);
            }
        }
        let items = self.series(Edit::Item, items, "");
        term![PRELUDE, self.core.inputs().optional(), items, "\n"]
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.core.chance(percent)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.core.pick(choices)
    }

    pub fn name(&mut self, prefix: &str) -> String {
        self.core.name(prefix)
    }

    pub fn note(&mut self, feature: &'static str) {
        self.features.push(feature);
    }

    pub fn newline(&self) -> String {
        format!("\n{}", "  ".repeat(self.context.indent))
    }

    /// Tries forms, in an order that their weights decide, until one is finished.
    pub fn choose<T>(&mut self, tries: usize, forms: &[Form<T>]) -> Option<T> {
        let mut weights: Vec<_> = forms.iter().map(|form| form.0 * self.liking(form.1)).collect();
        for _ in 0..tries {
            let mut roll = self.core.rng.choice(0..weights.iter().sum())?;
            let passes = |weight: &u32| roll.checked_sub(*weight).map(|rest| roll = rest).is_none();
            let index = weights.iter().position(passes)?;
            let (_, feature, make) = forms[index];
            weights[index] = 0;
            if let Some(made) = self.attempt(make) {
                self.features.extend((!feature.is_empty()).then_some(feature));
                return Some(made);
            }
        }
        None
    }

    /// A short program with much of a few features finds more than one with a little of each.
    fn liking(&self, feature: &str) -> u32 {
        if feature.is_empty() {
            return 4;
        }
        let seed =
            feature.bytes().fold(self.taste, |seed, byte| seed.rotate_left(5) ^ u64::from(byte));
        [1, 1, 3, 3, 12][usize::from(Rng::with_seed(seed).u8(..5))]
    }

    /// Undoes what `action` did if it fails.
    pub fn attempt<T>(&mut self, action: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (mark, tally) = (self.mark(), self.tally);
        let (declarations, features) = (self.declarations.len(), self.features.len());
        let result = action(self);
        if result.is_none() {
            self.leave(mark);
            self.tally = tally;
            self.declarations.truncate(declarations);
            self.features.truncate(features);
        }
        result
    }

    /// The first of a few attempts that succeeds.
    pub fn retry<T>(&mut self, tries: usize, action: impl Fn(&mut Self) -> Option<T>) -> Option<T> {
        (0..tries).find_map(|_| self.attempt(&action))
    }

    /// Now and then makes an attempt.
    pub fn maybe<T>(
        &mut self,
        percent: u8,
        action: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.chance(percent) { self.attempt(action) } else { None }
    }

    /// Forgets what `action` brings into scope, and how it changes the context.
    pub fn scoped<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = action(self);
        self.leave(mark);
        result
    }

    fn mark(&self) -> (Context, [usize; 4]) {
        let lengths = [self.scope.len(), self.variables.len(), self.opened.len(), self.leaks.len()];
        (self.context, lengths)
    }

    fn leave(&mut self, (context, [scope, variables, opened, leaks]): (Context, [usize; 4])) {
        self.context = context;
        self.scope.truncate(scope);
        self.variables.truncate(variables);
        self.opened.truncate(opened);
        self.leaks.truncate(leaks);
    }
}

/// `Some` if the condition holds, for use with `?`.
pub fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// The weight of a form that needs the condition.
pub fn when(condition: bool, weight: u32) -> u32 {
    if condition { weight } else { 0 }
}
