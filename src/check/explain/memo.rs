//! [`Memo`]: the results of a pure function.

use std::borrow::Borrow;
use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use foldhash::HashMap;

/// The results of a pure function, by its argument.
pub(super) struct Memo<K, V>(RefCell<HashMap<K, Rc<V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    /// Returns the result for `key`, and calls `compute` only the first time.
    pub(super) fn get<Q>(&self, key: &Q, compute: impl FnOnce() -> V) -> Rc<V>
    where
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        if let Some(known) = self.0.borrow().get(key) {
            return Rc::clone(known);
        }
        let result = Rc::new(compute());
        self.0.borrow_mut().insert(key.to_owned(), Rc::clone(&result));
        result
    }
}
