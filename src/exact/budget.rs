//! A limit on work.

use std::cell::Cell;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

/// How much work a proof may take, counted in steps so that the outcome is the same on every
/// machine. A step is about one multiplication of long numbers; a million take about a second.
pub struct Budget {
    limit: u64,
    spent: Cell<u64>,
    observer: Option<Observer>,
    canceller: Canceller,
}

type Observer = Arc<Mutex<dyn Fn(&str) + Send>>;

/// Ends the work of a [`Budget`] from any thread. The work then ends as if the budget had run out.
///
/// ```
/// use counterpoise::exact::Budget;
///
/// let budget = Budget::default();
/// let canceller = budget.canceller();
/// std::thread::spawn(move || canceller.cancel()).join().unwrap();
/// assert!(budget.is_cancelled());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Leaves the budget no more steps.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The budget has run out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spent;

impl Budget {
    /// The limit of [`Budget::default`].
    pub const DEFAULT_STEPS: u64 = 30_000_000;

    /// A budget of this many steps.
    pub fn new(steps: u64) -> Self {
        Self { limit: steps, spent: Cell::new(0), observer: None, canceller: Canceller::default() }
    }

    /// The budget with a function that is told, in a few words, each time a stage of work begins.
    #[must_use]
    pub fn observed(self, observer: impl Fn(&str) + Send + 'static) -> Self {
        Self { observer: Some(Arc::new(Mutex::new(observer))), ..self }
    }

    /// The steps taken so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// A handle with which another thread can end the work.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Whether a [`Canceller`] has ended the work.
    pub fn is_cancelled(&self) -> bool {
        self.canceller.is_cancelled()
    }

    /// A budget of the same size, observer and canceller, with nothing spent.
    pub(crate) fn renewed(&self) -> Self {
        let (observer, canceller) = (self.observer.clone(), self.canceller());
        Self { observer, canceller, ..Self::new(self.limit) }
    }

    /// A budget for work that has a fixed limit of its own. Only the canceller is shared.
    pub(crate) fn apart(&self, steps: u64) -> Self {
        Self { canceller: self.canceller(), ..Self::new(steps) }
    }

    /// Does `work` within a ration of the budget. `None` if that is too little, and more is left.
    pub(crate) fn rationed<T>(
        &self,
        steps: u64,
        work: impl FnOnce(&Self) -> Result<T, Spent>,
    ) -> Result<Option<T>, Spent> {
        if steps >= self.limit.saturating_sub(self.spent()) {
            return work(self).map(Some);
        }
        let ration = self.apart(steps);
        let outcome = work(&ration);
        self.spent.set(self.spent() + ration.spent().min(steps));
        self.spend(0).map(|()| outcome.ok())
    }

    /// Accounts for work before it is done.
    pub(crate) fn spend(&self, steps: usize) -> Result<(), Spent> {
        self.spent.set(self.spent().saturating_add(steps as u64));
        if self.spent() <= self.limit && !self.is_cancelled() { Ok(()) } else { Err(Spent) }
    }

    /// Accounts for multiplications of numbers that are `bits` long.
    pub(crate) fn spend_on(&self, products: usize, bits: usize) -> Result<(), Spent> {
        let weight = 0.25 + (bits as f64 / 2048.0).powf(1.6);
        self.spend((products as f64 * weight).ceil() as usize)
    }

    pub(crate) fn announce(&self, stage: &str) {
        if let Some(Ok(observer)) = self.observer.as_ref().map(|observer| observer.lock()) {
            observer(stage);
        }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Self::DEFAULT_STEPS)
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Budget({} of {})", self.spent(), self.limit)
    }
}
